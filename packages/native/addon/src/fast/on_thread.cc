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
  ThreadReactor(int set, int stop, const Listener& listener) : EpollReactor(set, listener), stop_(stop) {}

  // After a failure the object is gone, or will be.
  int Start() {
    const napi_env env = listener_.env;
    napi_value name = nullptr;
    napi_create_string_utf8(env, "sockstate", NAPI_AUTO_LENGTH, &name);
    const auto finalize = [](napi_env, void* self, void*) { static_cast<ThreadReactor*>(self)->Stop(); };
    if (napi_create_threadsafe_function(env, nullptr, nullptr, name, 0, 1, this, finalize, this, Deliver,
                                        &wake_) != napi_ok) {
      delete this;
      return -EINVAL;
    }
    napi_unref_threadsafe_function(env, wake_);
    int result = Watch(stop_, false, kReadable);
    if (result == 0) result = -StartThread(thread_, Run, this);
    is_running_ = result == 0;
    holders_ += is_running_;
    if (!is_running_) napi_release_threadsafe_function(wake_, napi_tsfn_abort);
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

  bool Wake() { return napi_call_threadsafe_function(wake_, nullptr, napi_tsfn_nonblocking) == napi_ok; }

  static void Deliver(napi_env env, napi_value, void* data, void*) {
    auto* self = static_cast<ThreadReactor*>(data);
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

  const int stop_;
  napi_threadsafe_function wake_ = nullptr;
  pthread_t thread_{};
  bool is_running_ = false;
  int holders_ = 1;
  pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
  std::vector<int32_t> ready_;
  std::vector<uint8_t> readiness_;
};

}  // namespace

int StartOnThread(Environment& environment, int set, const Listener& listener) {
  const int stop = eventfd(0, EFD_CLOEXEC);
  if (stop < 0) return -errno;
  auto* reactor = new ThreadReactor(set, stop, listener);
  const int result = reactor->Start();
  if (result == 0) environment.reactor = reactor;
  if (result < 0) close(stop);
  return result;
}

}  // namespace sockstate
