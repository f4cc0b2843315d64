// What holds for Linux whichever calls the addon is built on.
#include <fcntl.h>
#include <linux/sockios.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cstddef>

#include "os.h"
#include "sigpipe.h"

namespace sockstate::os {
namespace {

// The address package runs without the addon, so it has these layouts written out.
static_assert(AF_INET == 2 && sizeof(sa_family_t) == 2 && offsetof(sockaddr, sa_family) == 0);
static_assert(sizeof(sockaddr_in) == 16 && offsetof(sockaddr_in, sin_port) == 2 &&
              offsetof(sockaddr_in, sin_addr) == 4);
static_assert(AF_INET6 == 10 && sizeof(sockaddr_in6) == 28 && offsetof(sockaddr_in6, sin6_flowinfo) == 4 &&
              offsetof(sockaddr_in6, sin6_addr) == 8 && offsetof(sockaddr_in6, sin6_scope_id) == 24);
static_assert(sizeof(sockaddr_storage) == 128 && sizeof(int) == 4);
static_assert(AF_UNIX == 1 && offsetof(sockaddr_un, sun_path) == 2 && sizeof(sockaddr_un::sun_path) == 108);

// Control messages and C structs are laid out for LP64, on which these hold.
static_assert(sizeof(long) == 8 && alignof(int64_t) == 8, "sockstate needs a 64-bit system");
static_assert(CMSG_LEN(0) == 16 && CMSG_SPACE(1) == 24 && offsetof(cmsghdr, cmsg_level) == 8);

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

int Refuse(int error) {
  errno = error;
  return -1;
}

}  // namespace

int SetOption(int fd, int level, int name, Bytes value) {
  if (IsAmong({level, name}, kUnsafeToSet)) return Refuse(EOPNOTSUPP);
  if (!IsAmong({level, name}, kPrograms)) return setsockopt(fd, level, name, value.data, value.size);
  const size_t count = value.size / sizeof(sock_filter);
  if (count > BPF_MAXINSNS || value.size % sizeof(sock_filter) != 0) return Refuse(EINVAL);
  const sock_fprog program{static_cast<unsigned short>(count), reinterpret_cast<sock_filter*>(value.data)};
  return setsockopt(fd, level, name, &program, sizeof program);
}

int GetOption(int fd, int level, int name, void* into, socklen_t* size) {
  return IsAmong({level, name}, kUnsafeToGet) ? Refuse(EOPNOTSUPP) : getsockopt(fd, level, name, into, size);
}

// Not libc's, which on musl takes only a kilobyte of control data.
ssize_t SendMessage(int fd, const msghdr& message, int flags) {
  return syscall(SYS_sendmsg, fd, &message, flags);
}

bool HasDescriptors(const cmsghdr& header, int) {
  return header.cmsg_level == SOL_SOCKET && (header.cmsg_type == SCM_RIGHTS || header.cmsg_type == SCM_PIDFD);
}

Result Write(int fd, const uint8_t* data, size_t size) {
  return WithoutSigpipe(size, [&] { return write(fd, data, size); });
}

int Unacknowledged(int fd, int* count) { return ioctl(fd, SIOCOUTQ, count); }

// glibc has the symbol lstat only from 2.33 on.
int LinkStatus(const char* path, struct stat* status) {
  return syscall(SYS_newfstatat, AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW);
}

}  // namespace sockstate::os
