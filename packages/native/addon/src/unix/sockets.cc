// The calls that make a socket and move it between states.
#include "address.h"
#include "exports.h"
#include "flags.h"

namespace sockstate {
namespace {

Result Socket(Environment& environment, int domain, int type, int protocol) {
  return environment.Own(Call([&] { return os::Socket(domain, type, protocol); }));
}

Result Pair(Environment& environment, int domain, int type, int protocol, Ints into) {
  if (into.size < 2) return -EFAULT;
  int fds[2];
  const Result result = Call([&] { return os::Pair(domain, type, protocol, fds); });
  for (int i = 0; i < 2 && result == 0; i++) into.data[i] = static_cast<int32_t>(environment.Own(fds[i]));
  return result;
}

Result Bind(Environment&, Fd fd, Bytes address) {
  if (!FitsSockaddr(address)) return -EINVAL;
  return Call([&] { return bind(fd, AsSockaddr(address), address.size); });
}

Result Connect(Environment&, Fd fd, Bytes address) {
  if (!FitsSockaddr(address)) return -EINVAL;
  EnsureNonBlocking(fd);
  return Call([&] { return connect(fd, AsSockaddr(address), address.size); });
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
  EnsureNonBlocking(fd);
  msghdr peer{};
  peer.msg_namelen = SockaddrRoom(address);
  const Result result = Call([&] { return os::Accept(fd, AsSockaddr(address), &peer.msg_namelen); });
  if (result >= 0) Report(peer, report.data);
  return environment.Own(result);
}

Result Shutdown(Environment&, Fd fd, int how) {
  return Call([&] { return shutdown(fd, how); });
}

}  // namespace

void ExportSockets(Exports& exports) {
  exports.Add<Socket>("socket");
  exports.Add<Pair>("socketpair");
  exports.Add<Bind>("bind");
  exports.Add<Listen>("listen");
  exports.Add<Connect>("connect");
  exports.Add<Accept>("accept");
  exports.Add<Shutdown>("shutdown");
  exports.Add<Name<getsockname>>("getsockname");
  exports.Add<Name<getpeername>>("getpeername");
}

}  // namespace sockstate
