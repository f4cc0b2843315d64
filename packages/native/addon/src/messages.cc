// sendmsg(2) and recvmsg(2): several buffers, and control data.
#include <cstring>

#include "address.h"
#include "exports.h"
#include "flags.h"

namespace sockstate {
namespace {

constexpr size_t kMaxControl = 64 * 1024;

msghdr Header(Vectors& parts, Bytes address, socklen_t address_size) {
  msghdr message{};
  message.msg_name = AsSockaddr(address);
  message.msg_namelen = address_size;
  message.msg_iov = parts.vectors.data();
  message.msg_iovlen = parts.vectors.size();
  return message;
}

Result SendMessage(Environment&, Fd fd, Vectors& parts, int flags, Bytes address, Bytes control) {
  if (!FitsSockaddr(address) || control.size > kMaxControl) return -EINVAL;
  msghdr message = Header(parts, address, address.size);
  message.msg_control = control.size == 0 ? nullptr : control.data;
  message.msg_controllen = control.size;
  return Call([&] { return sendmsg(fd, &message, SendFlags(flags)); });
}

void OwnDescriptors(Environment& environment, const uint8_t* control, size_t size) {
  for (size_t offset = 0; offset + sizeof(cmsghdr) <= size;) {
    cmsghdr header;
    memcpy(&header, control + offset, sizeof header);
    if (header.cmsg_len < CMSG_LEN(0) || header.cmsg_len > size - offset) return;
    if (header.cmsg_level == SOL_SOCKET &&
        (header.cmsg_type == SCM_RIGHTS || header.cmsg_type == SCM_PIDFD)) {
      for (size_t at = CMSG_LEN(0); at + sizeof(int) <= header.cmsg_len; at += sizeof(int)) {
        int received;
        memcpy(&received, control + offset + at, sizeof received);
        environment.Own(received);
      }
    }
    offset += CMSG_ALIGN(header.cmsg_len);
  }
}

Result ReceiveMessage(Environment& environment, Fd fd, Vectors& parts, int flags, Bytes address,
                      Bytes control, Ints report) {
  if (control.size > kMaxControl) return -EINVAL;
  if (report.size < kReportSize) return -EFAULT;
  // Private memory: JavaScript's could be shared or overlap the data, and so name descriptors that are not
  // ours.
  std::vector<uint8_t> landing(control.size);
  msghdr message = Header(parts, address, SockaddrRoom(address));
  message.msg_control = landing.data();
  message.msg_controllen = landing.size();
  const Result result = Call([&] { return recvmsg(fd, &message, ReceiveFlags(flags)); });
  if (result < 0) return result;
  const size_t size = std::min<size_t>(message.msg_controllen, landing.size());
  OwnDescriptors(environment, landing.data(), size);
  std::copy_n(landing.data(), size, control.data);
  Report(message, report.data);
  return result;
}

}  // namespace

void ExportMessages(Exports& exports) {
  exports.Add<SendMessage>("sendmsg");
  exports.Add<ReceiveMessage>("recvmsg");
}

}  // namespace sockstate
