// Joins one readiness set to Node's event loop, and enters JavaScript once for each batch of events.
#pragma once

#include <napi.h>
#include <uv.h>

#include <functional>

namespace sockstate {

class Reactor {
 public:
  explicit Reactor(napi_env env) : env_(env) {}

  // `callback(count)` is called with `count` pairs of descriptor and readiness in the Int32Array `events`.
  int Start(napi_value events, napi_value callback);
  int Watch(int fd, int previous_interest, int interest);
  void Unwatch(int fd);
  // Whether the reactor keeps the event loop alive.
  void Hold(bool held);
  // Calls `done` once the event loop has let go of this object.
  void Stop(std::function<void()> done);

 private:
  void Dispatch();

  napi_env env_;
  int set_ = -1;
  uv_poll_t poll_{};
  napi_ref events_ = nullptr;
  napi_ref callback_ = nullptr;
  napi_async_context context_ = nullptr;
  std::function<void()> done_;
};

}  // namespace sockstate
