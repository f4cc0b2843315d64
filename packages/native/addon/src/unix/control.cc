#include "control.h"

#include <algorithm>
#include <cstring>

#include "os.h"

namespace sockstate {

void DeliverControl(Environment& environment, const msghdr& message, int flags, uint8_t* into) {
  const auto* control = static_cast<const uint8_t*>(message.msg_control);
  const size_t size = message.msg_controllen;
  std::copy_n(control, size, into);
  for (size_t offset = 0; offset + sizeof(cmsghdr) <= size;) {
    cmsghdr header;
    memcpy(&header, control + offset, sizeof header);
    if (header.cmsg_len < CMSG_LEN(0) || header.cmsg_len > size - offset) return;
    if (os::HasDescriptors(header, flags)) {
      for (size_t at = CMSG_LEN(0); at + sizeof(int) <= header.cmsg_len; at += sizeof(int)) {
        int received;
        memcpy(&received, control + offset + at, sizeof received);
        if (os::kCloseReceivedOnExec == 0) os::Admit(received);
        environment.Own(received);
      }
    }
    offset += CMSG_SPACE(header.cmsg_len - CMSG_LEN(0));
  }
}

}  // namespace sockstate
