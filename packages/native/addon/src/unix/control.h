// Receiving control data, which may carry descriptors.
#pragma once

#include <cstddef>
#include <cstdint>

#include "environment.h"
#include "headers.h"

namespace sockstate {

constexpr size_t kMaxControl = 64 * 1024;

// Owns the descriptors in a message's control data, and copies that data to `into`.
// The kernel must have written to private memory: JavaScript's could be shared, or overlap the payload,
// and so come to name descriptors that are not ours.
void DeliverControl(Environment& environment, const msghdr& message, int flags, uint8_t* into);

}  // namespace sockstate
