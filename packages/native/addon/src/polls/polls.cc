// One uv_poll for each descriptor. It reports levels and not edges, and an interest of zero silences it.
#include <fcntl.h>

#include <cerrno>
#include <memory>
#include <vector>

#include "environment.h"
#include "libuv.h"
#include "system.h"

namespace sockstate {
namespace {

// libuv makes what it polls non-blocking, which the other holders of a pipe would notice.
int Init(uv_loop_t* loop, uv_poll_t* handle, int fd) {
#ifdef _WIN32
  // libuv's codes are negated errnos only on Unix. Here it fails only for want of resources.
  return uv_poll_init_socket(loop, handle, fd) == 0 ? 0 : -ENOMEM;
#else
  const int flags = fcntl(fd, F_GETFL);
  const int result = uv_poll_init_socket(loop, handle, fd);
  if (flags >= 0 && (flags & O_NONBLOCK) == 0) fcntl(fd, F_SETFL, flags);
  return result;
#endif
}

class PollReactor final : public Reactor {
 public:
  PollReactor(Environment& environment, uv_loop_t* loop)
      : environment_(environment), loop_(loop), listener_(environment.listener) {
    // Added after the environment's own hook, so it runs first.
    napi_add_async_cleanup_hook(listener_.Env(), Close, this, &hook_);
  }

  int Watch(int fd, bool was_watched, int interest) override {
    if (!was_watched) {
      auto poll = std::make_unique<Poll>(Poll{{}, this, fd});
      if (const int error = Init(loop_, &poll->handle, fd)) return error;
      poll->handle.data = poll.get();
      uv_unref(AsHandle(&poll->handle));
      if (static_cast<size_t>(fd) >= polls_.size()) polls_.resize(fd + 1);
      polls_[fd] = poll.release();
      holders_++;
    }
    const int events = (interest & kReadable ? UV_READABLE : 0) | (interest & kWritable ? UV_WRITABLE : 0);
    uv_poll_t* handle = &polls_[fd]->handle;
    events == 0 ? uv_poll_stop(handle) : uv_poll_start(handle, events, OnReady);
    return 0;
  }

  void Unwatch(int fd) override {
    uv_close(AsHandle(&polls_[fd]->handle), [](uv_handle_t* handle) {
      const std::unique_ptr<Poll> closed(static_cast<Poll*>(handle->data));
      closed->reactor->LetGo();
    });
    polls_[fd] = nullptr;
  }

 private:
  struct Poll {
    uv_poll_t handle;
    PollReactor* reactor;
    int fd;
  };

  static void OnReady(uv_poll_t* handle, int status, int events) {
    const auto* poll = static_cast<Poll*>(handle->data);
    int readiness = (events & UV_READABLE ? kReadable : 0) | (events & UV_WRITABLE ? kWritable : 0);
    if (status < 0 || readiness == 0) {
      uv_poll_stop(handle);
      readiness = kReadable | kWritable | kExceptional;
    }
    const auto fill = [&](int32_t* pairs, size_t) {
      pairs[0] = poll->fd;
      pairs[1] = readiness;
      return 1;
    };
    if (!poll->reactor->listener_.Tell(fill)) uv_poll_stop(handle);
  }

  static void Close(napi_async_cleanup_hook_handle, void* data) {
    auto* self = static_cast<PollReactor*>(data);
    self->environment_.reactor = nullptr;
    self->listener_.Release();
    for (const Poll* poll : self->polls_) {
      if (poll != nullptr) self->Unwatch(poll->fd);
    }
    self->LetGo();
  }

  void LetGo() {
    if (--holders_ > 0) return;
    napi_remove_async_cleanup_hook(hook_);
    delete this;
  }

  Environment& environment_;
  uv_loop_t* const loop_;
  Listener& listener_;
  napi_async_cleanup_hook_handle hook_ = nullptr;
  std::vector<Poll*> polls_;
  // The environment, and each handle that libuv still has.
  size_t holders_ = 1;
};

}  // namespace

int sys::StartReactor(Environment& environment, bool has_libuv) {
  uv_loop_t* loop = nullptr;
  if (!has_libuv || napi_get_uv_event_loop(environment.listener.Env(), &loop) != napi_ok) return -ENOSYS;
  environment.reactor = new PollReactor(environment, loop);
  return 0;
}

}  // namespace sockstate
