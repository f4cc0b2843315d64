// Tells JavaScript which descriptors are ready.
#pragma once

#include <node_api.h>

#include "arguments.h"

namespace sockstate {

// Bits of interest and of readiness; `Readiness` in the TypeScript has the same values.
constexpr int kReadable = 1;
constexpr int kWritable = 2;
// The peer finished, an error is pending or urgent data came: a short read no longer means "drained".
constexpr int kExceptional = 4;

// JavaScript's side: `callback(count)`, with `count` pairs of descriptor and readiness in the Int32Array
// `events`.
struct Listener {
  napi_env env = nullptr;
  napi_ref events = nullptr;
  napi_ref callback = nullptr;
  // Null where the runtime itself has entered JavaScript.
  napi_async_context context = nullptr;

  // `fill(pairs, capacity)` gives the count. Returns false if the array is of no use any more.
  template <typename Fill>
  bool Tell(Fill fill) const {
    napi_handle_scope scope = nullptr;
    if (napi_open_handle_scope(env, &scope) != napi_ok) return false;
    napi_value array = nullptr;
    Ints pairs;
    // Looked up each time, since JavaScript could have detached or resized the array.
    napi_get_reference_value(env, events, &array);
    const bool is_usable = Read(env, array, pairs) == nullptr && pairs.size >= 2;
    if (is_usable) Call(array, fill(pairs.data, pairs.size / 2));
    napi_close_handle_scope(env, scope);
    return is_usable;
  }

  void Release() const;

 private:
  void Call(napi_value array, int count) const;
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
