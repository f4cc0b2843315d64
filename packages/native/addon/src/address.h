// Addresses cross the boundary as `sockaddr` bytes. Only the kernel reads them, so alignment is no concern.
#pragma once

#include <algorithm>

#include "arguments.h"
#include "headers.h"

namespace sockstate {

inline sockaddr* AsSockaddr(Bytes bytes) {
  return bytes.size == 0 ? nullptr : reinterpret_cast<sockaddr*>(bytes.data);
}

inline bool FitsSockaddr(Bytes bytes) { return bytes.size <= sizeof(sockaddr_storage); }

// The room that the kernel may use when it writes an address into `bytes`.
inline socklen_t SockaddrRoom(Bytes bytes) {
  return static_cast<socklen_t>(std::min(bytes.size, sizeof(sockaddr_storage)));
}

// What a receive or an accept says beside its result; `Report` in the TypeScript names the slots.
constexpr size_t kReportSize = 3;

}  // namespace sockstate
