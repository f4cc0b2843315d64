// Tells JavaScript which descriptors are ready.
#pragma once

#include <napi.h>

#include <optional>

#include "arguments.h"

namespace sockstate {

// Bits of interest and of readiness; `Readiness` in the TypeScript has the same values.
constexpr int kReadable = 1;
constexpr int kWritable = 2;
// The peer finished, an error is pending or urgent data came: a short read no longer means "drained".
constexpr int kExceptional = 4;

// JavaScript's side: `callback(count)`, with `count` pairs of descriptor and readiness in the Int32Array
// `events`.
class Listener {
 public:
  // `is_entered` says that the runtime itself will have entered JavaScript when it is told.
  void Keep(Napi::Int32Array events, Napi::Function callback, bool is_entered);
  // Only while the runtime can still be called. Otherwise the references end with it.
  void Release();

  Napi::Env Env() const { return events_.Env(); }

  // `fill(pairs, capacity)` gives the count. Returns false if the array is of no use any more.
  template <typename Fill>
  bool Tell(Fill fill) const {
    const Napi::HandleScope scope(Env());
    // Looked up each time, since JavaScript could have detached or resized the array.
    const Napi::Object array = events_.Value();
    Ints pairs;
    const bool is_usable = Read(Env(), array, pairs) == nullptr && pairs.size >= 2;
    if (is_usable) Call(array, fill(pairs.data, pairs.size / 2));
    return is_usable;
  }

 private:
  void Call(Napi::Object array, int count) const;

  Napi::ObjectReference events_;
  Napi::FunctionReference callback_;
  std::optional<Napi::AsyncContext> context_;
};

class Reactor {
 public:
  // Returns zero or a negated errno.
  virtual int Watch(int fd, bool was_watched, int interest) = 0;
  virtual void Unwatch(int fd) = 0;
  // Has the reactor keep the event loop alive, or not. Returns false if it has no means to.
  virtual bool Hold(bool) { return false; }
  // The thread is ending, and the reactor is not used again.
  virtual void Stop() {}

 protected:
  ~Reactor() = default;
};

}  // namespace sockstate
