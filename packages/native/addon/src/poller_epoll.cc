#include <sys/epoll.h>

#include <algorithm>
#include <cerrno>

#include "poller.h"

namespace sockstate::poller {

int Create() {
  const int set = epoll_create1(EPOLL_CLOEXEC);
  return set < 0 ? -errno : set;
}

int Watch(int set, int fd, int previous_interest, int interest) {
  epoll_event event{};
  event.data.fd = fd;
  event.events = EPOLLET;
  if (interest & kReadable) event.events |= EPOLLIN | EPOLLRDHUP | EPOLLPRI;
  if (interest & kWritable) event.events |= EPOLLOUT;
  return epoll_ctl(set, previous_interest == 0 ? EPOLL_CTL_ADD : EPOLL_CTL_MOD, fd, &event) < 0 ? -errno : 0;
}

void Unwatch(int set, int fd) { epoll_ctl(set, EPOLL_CTL_DEL, fd, nullptr); }

int Collect(int set, int32_t* pairs, size_t capacity) {
  epoll_event events[kMaxEvents];
  const int count = epoll_wait(set, events, static_cast<int>(std::min(capacity, kMaxEvents)), 0);
  if (count < 0) return -errno;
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
  return count;
}

}  // namespace sockstate::poller
