// Winsock's calls as they are. A descriptor is a SOCKET, whose value is small. `systems/windows.ts` has all
// policy.
#include "headers.h"
// After Winsock's headers, as it requires.
#include <iphlpapi.h>
#include <mstcpip.h>

#include <algorithm>
#include <cstring>

#include "address.h"
#include "exports.h"
#include "system.h"

namespace sockstate {
namespace {

constexpr size_t kMaxValue = 1024 * 1024;

Result Checked(int result) { return result == SOCKET_ERROR ? -ErrnoOf(WSAGetLastError()) : result; }

char* AsChars(uint8_t* data) { return reinterpret_cast<char*>(data); }

Result Made(Environment& environment, SOCKET made) {
  if (made == INVALID_SOCKET) return Checked(SOCKET_ERROR);
  u_long on = 1;
  ioctlsocket(made, FIONBIO, &on);
  SetHandleInformation(reinterpret_cast<HANDLE>(made), HANDLE_FLAG_INHERIT, 0);
  return environment.Own(made);
}

Result Socket(Environment& environment, int domain, int type, int protocol) {
  const DWORD flags = WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT;
  return Made(environment, WSASocketW(domain, type, protocol, nullptr, 0, flags));
}

bool IsLoopback(const sockaddr_storage& address) {
  if (address.ss_family == AF_INET)
    return reinterpret_cast<const sockaddr_in&>(address).sin_addr.s_net == 127;
  const in6_addr& ip = reinterpret_cast<const sockaddr_in6&>(address).sin6_addr;
  return address.ss_family == AF_INET6 &&
         (IN6_IS_ADDR_LOOPBACK(&ip) || (IN6_IS_ADDR_V4MAPPED(&ip) && ip.s6_addr[12] == 127));
}

// Before Windows 10 1709, the value that means "none" is taken for a count.
bool CanSendOneSyn() {
  using GetVersion = LONG(WINAPI*)(OSVERSIONINFOW*);
  void* address = reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "RtlGetVersion"));
  OSVERSIONINFOW version{};
  version.dwOSVersionInfoSize = sizeof version;
  return address != nullptr && reinterpret_cast<GetVersion>(address)(&version) == 0 &&
         version.dwBuildNumber >= 16299;
}

// Windows sends a refused SYN again for two seconds. Loopback loses none, so there the first answer stands.
// On UDP this fails, and does no harm.
void SendOneSyn(Fd fd) {
  TCP_INITIAL_RTO_PARAMETERS parameters{TCP_INITIAL_RTO_UNSPECIFIED_RTT,
                                        TCP_INITIAL_RTO_NO_SYN_RETRANSMISSIONS};
  DWORD size = 0;
  WSAIoctl(fd, SIO_TCP_INITIAL_RTO, &parameters, sizeof parameters, nullptr, 0, &size, nullptr, nullptr);
}

template <bool kBinds>
Result Address(Environment&, Fd fd, Bytes address) {
  if (!FitsSockaddr(address)) return -EINVAL;
  // A whole one, since Winsock reads the family before it looks at the length.
  sockaddr_storage copy{};
  std::copy_n(address.data, address.size, reinterpret_cast<uint8_t*>(&copy));
  if (!kBinds && IsLoopback(copy) && CanSendOneSyn()) SendOneSyn(fd);
  return Checked(
      (kBinds ? bind : connect)(fd, reinterpret_cast<sockaddr*>(&copy), static_cast<int>(address.size)));
}

template <bool kIsOwn>
Result Name(Environment&, Fd fd, Bytes into) {
  int size = SockaddrRoom(into);
  const Result result = Checked((kIsOwn ? getsockname : getpeername)(fd, AsSockaddr(into), &size));
  return result < 0 ? result : size;
}

Result Listen(Environment&, Fd fd, Natural backlog) { return Checked(listen(fd, backlog)); }

Result Accept(Environment& environment, Fd fd, Bytes address, Ints report) {
  if (!environment.Owns(fd)) return -EBADF;
  if (report.size < kReportSize) return -EFAULT;
  int size = SockaddrRoom(address);
  const Result result = Made(environment, accept(fd, AsSockaddr(address), &size));
  report.data[1] = size;
  return result;
}

Result Shutdown(Environment&, Fd fd, int how) { return Checked(shutdown(fd, how)); }

Result Close(Environment& environment, Fd fd) {
  if (!environment.Owns(fd)) return -EBADF;
  environment.Disown(fd);
  return Checked(closesocket(fd));
}

Result Poll(Environment&, Fd fd, Natural events) {
  WSAPOLLFD entry{static_cast<SOCKET>(fd), static_cast<SHORT>(events & (POLLRDNORM | POLLWRNORM)), 0};
  const Result result = Checked(WSAPoll(&entry, 1, 0));
  return result < 0 ? result : entry.revents;
}

// Both go through memory with room to spare, since Winsock does not heed the length of every option.
Result Set(Environment&, Fd fd, int level, int name, Bytes value) {
  if (value.size > kMaxValue) return -EINVAL;
  std::vector<uint8_t> copy(value.size + 1024);
  std::copy_n(value.data, value.size, copy.data());
  return Checked(setsockopt(fd, level, name, AsChars(copy.data()), static_cast<int>(value.size)));
}

Result Get(Environment&, Fd fd, int level, int name, Bytes into) {
  if (into.size > kMaxValue) return -EINVAL;
  std::vector<int> landing(into.size / sizeof(int) + 256);
  int size = static_cast<int>(into.size);
  const Result result = Checked(getsockopt(fd, level, name, reinterpret_cast<char*>(landing.data()), &size));
  if (result < 0) return result;
  if (level == SOL_SOCKET && name == SO_ERROR) landing[0] = ErrnoOf(landing[0]);
  const size_t length = std::min<size_t>(size, into.size);
  std::copy_n(reinterpret_cast<uint8_t*>(landing.data()), length, into.data);
  return length;
}

template <bool kSends>
Result Transfer(Environment& environment, Fd fd, Bytes bytes, Natural offset, Natural length, int flags) {
  const auto window = bytes.Window(offset, length);
  if (!environment.Owns(fd)) return -EBADF;
  if (!window) return -EFAULT;
  char* data = AsChars(window->data);
  return Checked(kSends ? send(fd, data, length, flags) : recv(fd, data, length, flags));
}

// Winsock wants at least one buffer.
DWORD CountOf(Vectors& parts) {
  static char nothing;
  if (parts.vectors.empty()) parts.vectors.push_back(MakeVector(&nothing, 0));
  return static_cast<DWORD>(parts.vectors.size());
}

Result SendParts(Environment& environment, Fd fd, Vectors& parts, int flags, Bytes address, Bytes control) {
  if (!environment.Owns(fd)) return -EBADF;
  if (control.size > 0) return -EOPNOTSUPP;
  if (!FitsSockaddr(address) || (address.size > 0 && address.size < sizeof(sockaddr))) return -EINVAL;
  const DWORD count = CountOf(parts);
  DWORD sent = 0;
  const Result result = Checked(WSASendTo(fd, parts.vectors.data(), count, &sent, flags, AsSockaddr(address),
                                          static_cast<int>(address.size), nullptr, nullptr));
  return result < 0 ? result : sent;
}

// A datagram that does not fit fills the buffers, names its sender, and gives EMSGSIZE.
Result ReceiveParts(Environment& environment, Fd fd, Vectors& parts, int flags, Bytes address, Bytes,
                    Ints report) {
  if (!environment.Owns(fd)) return -EBADF;
  if (report.size < kReportSize) return -EFAULT;
  const DWORD count = CountOf(parts);
  DWORD received = 0, given = flags;
  int size = SockaddrRoom(address);
  const Result result =
      Checked(WSARecvFrom(fd, parts.vectors.data(), count, &received, &given, AsSockaddr(address),
                          size == 0 ? nullptr : &size, nullptr, nullptr));
  report.data[0] = report.data[2] = 0;
  report.data[1] = size;
  return result < 0 ? result : received;
}

// By the name that people see, such as "Ethernet", or the system's own.
Result InterfaceIndex(Environment&, Bytes name) {
  char narrow[IF_MAX_STRING_SIZE + 1] = {};
  wchar_t wide[IF_MAX_STRING_SIZE + 1] = {};
  if (name.size >= sizeof narrow) return -ENODEV;
  std::copy_n(name.data, name.size, narrow);
  MultiByteToWideChar(CP_UTF8, 0, narrow, -1, wide, IF_MAX_STRING_SIZE + 1);
  NET_LUID luid;
  NET_IFINDEX index = 0;
  if (ConvertInterfaceAliasToLuid(wide, &luid) != NO_ERROR ||
      ConvertInterfaceLuidToIndex(&luid, &index) != NO_ERROR)
    index = if_nametoindex(narrow);
  return index == 0 ? Result{-ENODEV} : Result{index};
}

}  // namespace

void ExportConstants(Exports& exports);

void sys::Export(Exports& exports) {
  WSADATA data;
  WSAStartup(MAKEWORD(2, 2), &data);
  ExportConstants(exports);
  exports.Add<Socket>("socket");
  exports.Add<Address<true>>("bind");
  exports.Add<Address<false>>("connect");
  exports.Add<Name<true>>("getsockname");
  exports.Add<Name<false>>("getpeername");
  exports.Add<Listen>("listen");
  exports.Add<Accept>("accept");
  exports.Add<Shutdown>("shutdown");
  exports.Add<Close>("close");
  exports.Add<Poll>("poll");
  exports.Add<Set>("setsockopt");
  exports.Add<Get>("getsockopt");
  exports.Add<Transfer<true>>("send");
  exports.Add<Transfer<false>>("recv");
  exports.Add<SendParts>("sendmsg");
  exports.Add<ReceiveParts>("recvmsg");
  exports.Add<InterfaceIndex>("interfaceIndex");
}

void sys::Abandon(int fd) { closesocket(fd); }

int sys::IdentifySocketFile(const char*, FileId&) { return -ENOTSOCK; }

}  // namespace sockstate
