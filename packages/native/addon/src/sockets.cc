// The calls that make a socket and move it between states.
#include "address.h"
#include "exports.h"
#include "flags.h"

namespace sockstate {
namespace {

constexpr int kFlags = SOCK_NONBLOCK | SOCK_CLOEXEC;

Result Socket(Environment& environment, int domain, int type, int protocol) {
  return environment.Own(Call([&] { return socket(domain, type | kFlags, protocol); }));
}

template <int (*Syscall)(int, const sockaddr*, socklen_t)>
Result WithAddress(Environment&, Fd fd, Bytes address) {
  if (!FitsSockaddr(address)) return -EINVAL;
  return Call([&] { return Syscall(fd, AsSockaddr(address), address.size); });
}

template <int (*Syscall)(int, sockaddr*, socklen_t*)>
Result Name(Environment&, Fd fd, Bytes into) {
  socklen_t size = SockaddrRoom(into);
  const Result result = Call([&] { return Syscall(fd, AsSockaddr(into), &size); });
  return result < 0 ? result : size;
}

Result Listen(Environment&, Fd fd, Natural backlog) {
  return Call([&] { return listen(fd, backlog); });
}

Result Accept(Environment& environment, Fd fd, Bytes address, Ints report) {
  if (report.size < kReportSize) return -EFAULT;
  msghdr peer{};
  peer.msg_namelen = SockaddrRoom(address);
  const Result result = Call([&] { return accept4(fd, AsSockaddr(address), &peer.msg_namelen, kFlags); });
  if (result >= 0) Report(peer, report.data);
  return environment.Own(result);
}

Result Shutdown(Environment&, Fd fd, int how) {
  return Call([&] { return shutdown(fd, how); });
}

}  // namespace

void ExportSockets(Exports& exports) {
  exports.Add<Socket>("socket");
  exports.Add<WithAddress<bind>>("bind");
  exports.Add<Listen>("listen");
  exports.Add<WithAddress<connect>>("connect");
  exports.Add<Accept>("accept");
  exports.Add<Shutdown>("shutdown");
  exports.Add<Name<getsockname>>("getsockname");
  exports.Add<Name<getpeername>>("getpeername");
}

}  // namespace sockstate
