// One edge-triggered readiness set, and the two ways to wait on it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "environment.h"

namespace sockstate {

class EpollReactor : public Reactor {
 public:
  int Watch(int fd, bool was_watched, int interest) override;
  void Unwatch(int fd) override;

 protected:
  static constexpr size_t kMaxEvents = 1024;

  EpollReactor(int set, Listener& listener) : set_(set), listener_(listener) {}
  ~EpollReactor() = default;

  // Writes up to `capacity` pairs of descriptor and readiness, and returns how many. It never waits.
  int Collect(int32_t* pairs, size_t capacity) const;

  const int set_;
  // The environment's, which a reactor that has stopped must not use.
  Listener& listener_;
};

// Each takes over `set`, unless it returns a negated errno.
int StartOnLoop(Environment& environment, int set);
int StartOnThread(Environment& environment, int set);

}  // namespace sockstate
