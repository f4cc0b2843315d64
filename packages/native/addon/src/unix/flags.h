// What every send and receive has in common.
#pragma once

#include <fcntl.h>

#include <cstddef>
#include <cstdint>

#include "address.h"
#include "os.h"

namespace sockstate {

// MSG_DONTWAIT, since another holder of the socket can clear O_NONBLOCK.
inline int SendFlags(int flags) {
  return (flags & ~SOCKSTATE_REFUSED_SEND_FLAGS) | MSG_DONTWAIT | MSG_NOSIGNAL;
}

inline int ReceiveFlags(int flags) { return flags | MSG_DONTWAIT | os::kCloseReceivedOnExec; }

// For the calls that have no MSG_DONTWAIT.
inline void EnsureNonBlocking(int fd) {
  const int flags = fcntl(fd, F_GETFL);
  if (flags >= 0 && (flags & O_NONBLOCK) == 0) fcntl(fd, F_SETFL, flags | O_NONBLOCK);
}

inline void Report(const msghdr& message, int32_t* report) {
  report[0] = message.msg_flags;
  report[1] = static_cast<int32_t>(message.msg_namelen);
  report[2] = static_cast<int32_t>(message.msg_controllen);
}

}  // namespace sockstate
