// A thread waits on the epoll set, and wakes JavaScript through Node-API alone. It is safe in any runtime.
#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <vector>

#include "epoll.h"
#include "threads.h"

namespace sockstate {
namespace {

class ThreadReactor final : public EpollReactor {
 public:
  ThreadReactor(int set, int stop, Listener& listener) : EpollReactor(set, listener), stop_(stop) {}

  // After a failure the object is gone, or will be.
  int Start() {
    const Napi::Env env = listener_.Env();
    const auto finalize = [](Napi::Env, void*, ThreadReactor* self) { self->Stop(); };
    wake_ = Waker::New(env, "sockstate", 0, 1, this, finalize, static_cast<void*>(nullptr));
    if (env.IsExceptionPending()) {
      delete this;
      return -EINVAL;
    }
    wake_.Unref(env);
    int result = Watch(stop_, false, kReadable);
    if (result == 0) result = -StartThread(thread_, Run, this);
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
      close(stop_);
      close(set_);
    }
    if (--holders_ == 0) delete this;
  }

  void Unwatch(int fd) override {
    if (is_running_) EpollReactor::Unwatch(fd);
  }

 private:
  static void* Run(void* data) {
    auto* self = static_cast<ThreadReactor*>(data);
    int32_t pairs[2 * kMaxEvents];
    while (self->Note(pairs, self->Collect(pairs, kMaxEvents, -1))) continue;
    return nullptr;
  }

  // Events are merged, so a busy JavaScript thread makes no queue grow. Returns whether to go on.
  bool Note(const int32_t* pairs, int count) {
    bool goes_on = true;
    pthread_mutex_lock(&mutex_);
    const bool was_empty = ready_.empty();
    for (int i = 0; i < count && (goes_on = pairs[2 * i] != stop_); i++) {
      const size_t fd = pairs[2 * i];
      if (fd >= readiness_.size()) readiness_.resize(fd + 1);
      if (readiness_[fd] == 0) ready_.push_back(fd);
      readiness_[fd] |= pairs[2 * i + 1];
    }
    pthread_mutex_unlock(&mutex_);
    return goes_on && (!was_empty || count == 0 || Wake());
  }

  bool Wake() { return wake_.NonBlockingCall() == napi_ok; }

  static void Deliver(Napi::Env env, Napi::Function, ThreadReactor* self, void*) {
    if (env == nullptr || !self->is_running_) return;
    self->listener_.Tell([self](int32_t* pairs, size_t capacity) { return self->Take(pairs, capacity); });
  }

  int Take(int32_t* pairs, size_t capacity) {
    pthread_mutex_lock(&mutex_);
    const size_t count = std::min(capacity, ready_.size());
    for (size_t i = 0; i < count; i++) {
      pairs[2 * i] = ready_[i];
      pairs[2 * i + 1] = readiness_[ready_[i]];
      readiness_[ready_[i]] = 0;
    }
    ready_.erase(ready_.begin(), ready_.begin() + count);
    const bool has_more = !ready_.empty();
    pthread_mutex_unlock(&mutex_);
    if (has_more) Wake();
    return static_cast<int>(count);
  }

  using Waker = Napi::TypedThreadSafeFunction<ThreadReactor, void, Deliver>;

  const int stop_;
  Waker wake_;
  pthread_t thread_{};
  bool is_running_ = false;
  int holders_ = 1;
  pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
  std::vector<int32_t> ready_;
  std::vector<uint8_t> readiness_;
};

}  // namespace

int StartOnThread(Environment& environment, int set) {
  const int stop = eventfd(0, EFD_CLOEXEC);
  if (stop < 0) return -errno;
  auto* reactor = new ThreadReactor(set, stop, environment.listener);
  const int result = reactor->Start();
  if (result == 0) environment.reactor = reactor;
  if (result < 0) close(stop);
  return result;
}

}  // namespace sockstate
