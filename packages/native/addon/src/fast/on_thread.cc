// A thread waits until the epoll set has events, and wakes JavaScript through Node-API alone. It is safe in
// any runtime. JavaScript collects the events itself, and the thread sleeps until it has. So a busy process
// switches threads once for a batch, and not for each event.
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <cerrno>

#include "epoll.h"
#include "threads.h"

namespace sockstate {
namespace {

class ThreadReactor final : public EpollReactor {
 public:
  ThreadReactor(int set, Listener& listener) : EpollReactor(set, listener) {}

  // After a failure the object is gone, or will be.
  int Start() {
    const bool is_ready = (outer_ = epoll_create1(EPOLL_CLOEXEC)) >= 0 &&
                          (stop_ = eventfd(0, EFD_CLOEXEC)) >= 0 && Arm(EPOLL_CTL_ADD, stop_) &&
                          Arm(EPOLL_CTL_ADD, set_);
    if (!is_ready) {
      const int error = errno;
      delete this;
      return -error;
    }
    const Napi::Env env = listener_.Env();
    const auto finalize = [](Napi::Env, void*, ThreadReactor* self) { self->Stop(); };
    wake_ = Waker::New(env, "sockstate", 0, 1, this, finalize, static_cast<void*>(nullptr));
    if (env.IsExceptionPending()) {
      delete this;
      return -EINVAL;
    }
    wake_.Unref(env);
    const int result = -StartThread(thread_, Run, this);
    is_running_ = result == 0;
    holders_ += is_running_;
    if (!is_running_) wake_.Abort();
    return result;
  }

  // Both the environment and the wake function call this as they end, in an order that differs between
  // runtimes.
  void Stop() override {
    if (is_running_) {
      is_running_ = false;
      eventfd_write(stop_, 1);
      pthread_join(thread_, nullptr);
      CloseOwn();
      close(set_);
    }
    if (--holders_ == 0) delete this;
  }

  void Unwatch(int fd) override {
    if (is_running_) EpollReactor::Unwatch(fd);
  }

 private:
  ~ThreadReactor() { CloseOwn(); }

  void CloseOwn() {
    if (outer_ >= 0) close(outer_);
    if (stop_ >= 0) close(stop_);
    outer_ = stop_ = -1;
  }

  // Has the thread hear once that `fd` is readable.
  bool Arm(int operation, int fd) const {
    epoll_event event{};
    event.events = EPOLLIN | EPOLLONESHOT;
    event.data.fd = fd;
    return epoll_ctl(outer_, operation, fd, &event) == 0;
  }

  static void* Run(void* data) {
    auto* self = static_cast<ThreadReactor*>(data);
    for (;;) {
      epoll_event event;
      const int count = epoll_wait(self->outer_, &event, 1, -1);
      if (count < 0 && errno == EINTR) continue;
      if (count < 0 || event.data.fd == self->stop_ || self->wake_.NonBlockingCall() != napi_ok)
        return nullptr;
    }
  }

  static void Deliver(Napi::Env env, Napi::Function, ThreadReactor* self, void*) {
    if (env == nullptr || !self->is_running_) return;
    self->listener_.Tell([self](int32_t* pairs, size_t capacity) {
      const int count = self->Collect(pairs, capacity);
      // Before the callback, which may run the event loop itself.
      self->Arm(EPOLL_CTL_MOD, self->set_);
      return count;
    });
  }

  using Waker = Napi::TypedThreadSafeFunction<ThreadReactor, void, Deliver>;

  // What the thread waits on: it holds `set_`, and the eventfd `stop_`.
  int outer_ = -1;
  int stop_ = -1;
  Waker wake_;
  pthread_t thread_{};
  bool is_running_ = false;
  int holders_ = 1;
};

}  // namespace

int StartOnThread(Environment& environment, int set) {
  auto* reactor = new ThreadReactor(set, environment.listener);
  const int result = reactor->Start();
  if (result == 0) environment.reactor = reactor;
  return result;
}

}  // namespace sockstate
