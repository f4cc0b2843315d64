// Sending and receiving one buffer, and moving bytes inside the kernel.
#include <fcntl.h>
#include <signal.h>
#include <sys/sendfile.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>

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

// Each row of the plan is a descriptor and a length, which its result replaces. The bytes lie end to end.
template <bool kSends>
Result TransferEach(Environment& environment, Ints plan, Natural rows, Bytes bytes) {
  if (!plan.Window(0, 2 * static_cast<size_t>(rows))) return -EFAULT;
  size_t offset = 0;
  int made = 0;
  for (int32_t* row = plan.data; made < rows; row += 2, made++) {
    const auto window = bytes.Window(offset, static_cast<uint32_t>(row[1]));
    if (!window) break;
    const int fd = row[0];
    const auto transfer = [&] {
      return kSends ? send(fd, window->data, window->size, SendFlags(0))
                    : recv(fd, window->data, window->size, ReceiveFlags(0));
    };
    const Result result = environment.Owns(fd) ? Call(transfer) : -EBADF;
    row[1] = static_cast<int32_t>(result);
    offset += kSends ? window->size : std::max<Result>(result, 0);
  }
  return made;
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

// sendfile(2) and splice(2) have no MSG_NOSIGNAL, so SIGPIPE is blocked for the call and then taken. Even a
// call that sent some bytes can have raised it.
template <typename Write>
Result WithoutSigpipe(Result length, Write write) {
  sigset_t pipe, previous;
  sigemptyset(&pipe);
  sigaddset(&pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &pipe, &previous);
  const Result result = Call(write);
  const timespec now{};
  if (result != length) sigtimedwait(&pipe, nullptr, &now);
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
  return result;
}

Result SendFile(Environment& environment, Fd fd, Fd file, Position position, Natural length) {
  if (!environment.Owns(fd)) return -EBADF;
  EnsureNonBlocking(fd);
  off_t offset = position.value;
  return WithoutSigpipe(length, [&] { return sendfile(fd, file, &offset, length); });
}

Result Pipe(Environment& environment, Ints into, Natural size) {
  int ends[2];
  if (into.size < 2) return -EFAULT;
  if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) < 0) return -errno;
  fcntl(ends[1], F_SETPIPE_SZ, static_cast<int>(size));
  for (int index : {0, 1}) into.data[index] = environment.Own(ends[index]);
  return 0;
}

Result Splice(Environment& environment, Fd from, Fd to, Fd read_end, Fd write_end, Bytes spill, Ints report) {
  for (int fd : {from, to, read_end, write_end}) {
    if (!environment.Owns(fd)) return -EBADF;
  }
  if (report.size < 1) return -EFAULT;
  const Result taken =
      Call([&] { return splice(from, nullptr, write_end, nullptr, spill.size, SPLICE_F_NONBLOCK); });
  if (taken <= 0) return taken;
  const Result written =
      WithoutSigpipe(taken, [&] { return splice(read_end, nullptr, to, nullptr, taken, SPLICE_F_NONBLOCK); });
  report.data[0] = written;
  // One call takes all that a pipe holds.
  iovec rest{spill.data, static_cast<size_t>(written < 0 ? taken : taken - written)};
  const Result spilt =
      rest.iov_len == 0 ? 0 : Call([&] { return vmsplice(read_end, &rest, 1, SPLICE_F_NONBLOCK); });
  return spilt < 0 ? spilt : taken;
}

}  // namespace

void ExportTransfers(Exports& exports) {
  exports.Add<Send>("send");
  exports.Add<Receive>("recv");
  exports.Add<TransferEach<true>>("sendEach");
  exports.Add<TransferEach<false>>("recvEach");
  exports.Add<SendFile>("sendfile");
  exports.Add<Pipe>("pipe");
  exports.Add<Splice>("splice");
  exports.Add<SendTo>("sendto");
  exports.Add<ReceiveFrom>("recvfrom");
}

}  // namespace sockstate
