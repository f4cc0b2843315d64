// Sending and receiving one buffer.
#include "address.h"
#include "exports.h"
#include "flags.h"

namespace sockstate {
namespace {

Result Send(Environment&, Fd fd, Bytes bytes, Natural offset, Natural length, int flags) {
  const auto window = bytes.Window(offset, length);
  if (!window) return -EFAULT;
  return Call([&] { return send(fd, window->data, window->size, SendFlags(flags)); });
}

Result Receive(Environment&, Fd fd, Bytes bytes, Natural offset, Natural length, int flags) {
  const auto window = bytes.Window(offset, length);
  if (!window) return -EFAULT;
  return Call([&] { return recv(fd, window->data, window->size, ReceiveFlags(flags)); });
}

Result SendTo(Environment&, Fd fd, Bytes bytes, int flags, Bytes address) {
  if (!FitsSockaddr(address)) return -EINVAL;
  return Call([&] {
    return sendto(fd, bytes.data, bytes.size, SendFlags(flags), AsSockaddr(address), address.size);
  });
}

// recvmsg(2) rather than recvfrom(2), since only it reports truncation for every protocol.
Result ReceiveFrom(Environment&, Fd fd, Bytes bytes, Natural length, int flags, Bytes address, Ints report) {
  if (!bytes.Window(0, length) || report.size < kReportSize) return -EFAULT;
  iovec vector{bytes.data, static_cast<size_t>(length)};
  msghdr message{};
  message.msg_name = AsSockaddr(address);
  message.msg_namelen = SockaddrRoom(address);
  message.msg_iov = &vector;
  message.msg_iovlen = 1;
  const Result result = Call([&] { return recvmsg(fd, &message, ReceiveFlags(flags)); });
  if (result >= 0) Report(message, report.data);
  return result;
}

}  // namespace

void ExportTransfers(Exports& exports) {
  exports.Add<Send>("send");
  exports.Add<Receive>("recv");
  exports.Add<SendTo>("sendto");
  exports.Add<ReceiveFrom>("recvfrom");
}

}  // namespace sockstate
