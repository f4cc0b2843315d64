// Socket options as bytes.
#include <linux/sockios.h>
#include <net/if.h>
#include <sys/ioctl.h>

#include <algorithm>

#include "exports.h"
#include "headers.h"

namespace sockstate {
namespace {

constexpr size_t kMaxValue = 1024 * 1024;

struct Option {
  int level, name;
  bool operator==(const Option& other) const { return level == other.level && name == other.name; }
};

// With these the kernel writes past the given length, or through a pointer inside the value. The numbers are
// written out where only rarely installed headers have them.
const Option kUnsafeToGet[] = {
    {SOL_SOCKET, SO_GET_FILTER},
    {IPPROTO_IP, IP_MSFILTER},
    {IPPROTO_IP, MCAST_MSFILTER},
    {IPPROTO_IPV6, MCAST_MSFILTER},
    {IPPROTO_TCP, 35},    // TCP_ZEROCOPY_RECEIVE
    {IPPROTO_SCTP, 111},  // SCTP_SOCKOPT_CONNECTX3
    {284, 4},             // MPTCP_FULL_INFO
    {IPPROTO_IP, 129},    // EBT_SO_GET_ENTRIES
    {IPPROTO_IP, 131},    // EBT_SO_GET_INIT_ENTRIES
};
const Option kUnsafeToSet[] = {
    {283, 4},            // XDP_UMEM_REG
    {IPPROTO_IP, 64},    // IPT_SO_SET_REPLACE
    {IPPROTO_IPV6, 64},  // IP6T_SO_SET_REPLACE
    {IPPROTO_IP, 96},    // ARPT_SO_SET_REPLACE
    {IPPROTO_IP, 128},   // EBT_SO_SET_ENTRIES
};
// These take a pointer to a program, so JavaScript passes the instructions themselves.
const Option kPrograms[] = {{SOL_SOCKET, SO_ATTACH_FILTER}, {SOL_SOCKET, SO_ATTACH_REUSEPORT_CBPF}};

template <size_t Count>
bool IsAmong(Option option, const Option (&options)[Count]) {
  return std::find(options, options + Count, option) != options + Count;
}

Result SetProgram(Fd fd, int level, int name, Bytes instructions) {
  const size_t count = instructions.size / sizeof(sock_filter);
  if (count > BPF_MAXINSNS || instructions.size % sizeof(sock_filter) != 0) return -EINVAL;
  const sock_fprog program{static_cast<unsigned short>(count),
                           reinterpret_cast<sock_filter*>(instructions.data)};
  return Call([&] { return setsockopt(fd, level, name, &program, sizeof program); });
}

Result Set(Environment&, Fd fd, int level, int name, Bytes value) {
  if (value.size > kMaxValue) return -EINVAL;
  if (IsAmong({level, name}, kUnsafeToSet)) return -EOPNOTSUPP;
  if (IsAmong({level, name}, kPrograms)) return SetProgram(fd, level, name, value);
  return Call([&] { return setsockopt(fd, level, name, value.data, value.size); });
}

Result Get(Environment&, Fd fd, int level, int name, Bytes into) {
  if (into.size > kMaxValue) return -EINVAL;
  if (IsAmong({level, name}, kUnsafeToGet)) return -EOPNOTSUPP;
  // Private and with room to spare, since some protocols write a whole value whatever the length says.
  std::vector<uint8_t> landing(into.size + 1024);
  std::copy_n(into.data, into.size, landing.data());
  socklen_t size = into.size;
  const Result result = Call([&] { return getsockopt(fd, level, name, landing.data(), &size); });
  if (result < 0) return result;
  size = std::min<size_t>(size, into.size);
  std::copy_n(landing.data(), size, into.data);
  return size;
}

Result AtMark(Environment&, Fd fd) {
  return Call([&] { return sockatmark(fd); });
}

Result Unacknowledged(Environment&, Fd fd) {
  int count = 0;
  const Result result = Call([&] { return ioctl(fd, SIOCOUTQ, &count); });
  return result < 0 ? result : count;
}

Result InterfaceIndex(Environment&, Bytes name) {
  char terminated[IF_NAMESIZE] = {};
  if (name.size >= sizeof terminated) return -ENODEV;
  std::copy_n(name.data, name.size, terminated);
  const unsigned index = if_nametoindex(terminated);
  return index == 0 ? Result{-errno} : Result{index};
}

}  // namespace

void ExportOptions(Exports& exports) {
  exports.Add<Set>("setsockopt");
  exports.Add<Get>("getsockopt");
  exports.Add<AtMark>("sockatmark");
  exports.Add<Unacknowledged>("unacknowledged");
  exports.Add<InterfaceIndex>("interfaceIndex");
}

}  // namespace sockstate
