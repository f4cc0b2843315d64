// What the reactor needs from the kernel: one edge-triggered readiness set that is itself pollable.
// A port to kqueue implements this file again.
#pragma once

#include <cstddef>
#include <cstdint>

namespace sockstate::poller {

// Bits of interest and of readiness; `Readiness` in the TypeScript has the same values.
constexpr int kReadable = 1;
constexpr int kWritable = 2;
// The peer finished, an error is pending or urgent data came: a short read no longer means "drained".
constexpr int kExceptional = 4;

constexpr size_t kMaxEvents = 1024;

// Each returns a negated errno on failure.
int Create();
int Watch(int set, int fd, int previous_interest, int interest);
void Unwatch(int set, int fd);
// Writes up to `capacity` pairs of descriptor and readiness without waiting, and returns how many.
int Collect(int set, int32_t* pairs, size_t capacity);

}  // namespace sockstate::poller
