#include "epoll.h"

#include <sys/epoll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "system.h"

namespace sockstate {

int sys::StartReactor(Environment& environment, bool has_libuv) {
  const int set = epoll_create1(EPOLL_CLOEXEC);
  if (set < 0) return -errno;
  const int result = (has_libuv ? StartOnLoop : StartOnThread)(environment, set);
  if (result < 0) close(set);
  return result;
}

int EpollReactor::Watch(int fd, bool was_watched, int interest) {
  epoll_event event{};
  event.data.fd = fd;
  event.events = EPOLLET;
  if (interest & kReadable) event.events |= EPOLLIN | EPOLLRDHUP | EPOLLPRI;
  if (interest & kWritable) event.events |= EPOLLOUT;
  return epoll_ctl(set_, was_watched ? EPOLL_CTL_MOD : EPOLL_CTL_ADD, fd, &event) < 0 ? -errno : 0;
}

void EpollReactor::Unwatch(int fd) { epoll_ctl(set_, EPOLL_CTL_DEL, fd, nullptr); }

int EpollReactor::Collect(int32_t* pairs, size_t capacity) const {
  epoll_event events[kMaxEvents];
  const int count = epoll_wait(set_, events, static_cast<int>(std::min(capacity, kMaxEvents)), 0);
  for (int i = 0; i < count; i++) {
    const uint32_t flags = events[i].events;
    int readiness = 0;
    if (flags & EPOLLIN) readiness |= kReadable;
    if (flags & EPOLLOUT) readiness |= kWritable;
    if (flags & (EPOLLRDHUP | EPOLLPRI)) readiness |= kReadable | kExceptional;
    // An error wakes both directions; the retried syscall finds out what it is.
    if (flags & (EPOLLERR | EPOLLHUP)) readiness |= kReadable | kWritable | kExceptional;
    pairs[2 * i] = events[i].data.fd;
    pairs[2 * i + 1] = readiness;
  }
  return std::max(count, 0);
}

}  // namespace sockstate
