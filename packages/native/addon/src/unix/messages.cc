// sendmsg(2) and recvmsg(2): several buffers, and control data.
#include "address.h"
#include "control.h"
#include "exports.h"
#include "flags.h"

namespace sockstate {
namespace {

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
  return Call([&] { return os::SendMessage(fd, message, SendFlags(flags)); });
}

Result ReceiveMessage(Environment& environment, Fd fd, Vectors& parts, int flags, Bytes address,
                      Bytes control, Ints report) {
  if (control.size > kMaxControl) return -EINVAL;
  if (report.size < kReportSize) return -EFAULT;
  std::vector<uint8_t> landing(control.size);
  msghdr message = Header(parts, address, SockaddrRoom(address));
  message.msg_control = landing.data();
  message.msg_controllen = landing.size();
  const Result result = Call([&] { return recvmsg(fd, &message, ReceiveFlags(flags)); });
  if (result < 0) return result;
  DeliverControl(environment, message, flags, control.data);
  Report(message, report.data);
  return result;
}

}  // namespace

void ExportMessages(Exports& exports) {
  exports.Add<SendMessage>("sendmsg");
  exports.Add<ReceiveMessage>("recvmsg");
}

}  // namespace sockstate
