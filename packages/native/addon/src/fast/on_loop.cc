// Node's event loop watches the epoll set, and JavaScript is entered once for each batch of events.
#include <unistd.h>

#include <cerrno>
#include <memory>

#include "epoll.h"
#include "libuv.h"

namespace sockstate {
namespace {

class LoopReactor final : public EpollReactor {
 public:
  LoopReactor(Environment& environment, int set)
      : EpollReactor(set, environment.listener), environment_(environment) {}

  int Start() {
    uv_loop_t* loop = nullptr;
    if (napi_get_uv_event_loop(listener_.Env(), &loop) != napi_ok) return -EINVAL;
    if (const int error = uv_poll_init(loop, &poll_, set_)) return error;
    poll_.data = this;
    Hold(false);
    uv_poll_start(&poll_, UV_READABLE, OnReadable);
    // Added after the environment's own hook, so it runs first.
    napi_add_async_cleanup_hook(listener_.Env(), Close, this, &hook_);
    return 0;
  }

  bool Hold(bool held) override {
    (held ? uv_ref : uv_unref)(AsHandle(&poll_));
    return true;
  }

 private:
  static void OnReadable(uv_poll_t* poll, int, int) {
    const auto* self = static_cast<LoopReactor*>(poll->data);
    const auto collect = [self](int32_t* pairs, size_t capacity) { return self->Collect(pairs, capacity); };
    if (!self->listener_.Tell(collect)) uv_poll_stop(poll);
  }

  static void Close(napi_async_cleanup_hook_handle, void* data) {
    auto* self = static_cast<LoopReactor*>(data);
    self->environment_.reactor = nullptr;
    self->listener_.Release();
    uv_close(AsHandle(&self->poll_), [](uv_handle_t* handle) {
      const std::unique_ptr<LoopReactor> closed(static_cast<LoopReactor*>(handle->data));
      close(closed->set_);
      napi_remove_async_cleanup_hook(closed->hook_);
    });
  }

  Environment& environment_;
  uv_poll_t poll_{};
  napi_async_cleanup_hook_handle hook_ = nullptr;
};

}  // namespace

int StartOnLoop(Environment& environment, int set) {
  auto reactor = std::make_unique<LoopReactor>(environment, set);
  const int result = reactor->Start();
  if (result == 0) environment.reactor = reactor.release();
  return result;
}

}  // namespace sockstate
