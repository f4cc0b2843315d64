// All of the C++ that only a Mac runs.
#include <fcntl.h>
#include <libproc.h>
#include <sys/ucred.h>
#include <unistd.h>

#include <cstring>

#include "os.h"

namespace sockstate::os {

// The layouts that `systems/bsd.ts` translates.
static_assert(AF_UNIX == 1 && AF_INET == 2 && AF_INET6 == 30 && offsetof(sockaddr, sa_family) == 1);
static_assert(sizeof(sockaddr_in) == 16 && sizeof(sockaddr_in6) == 28 &&
              offsetof(sockaddr_in6, sin6_scope_id) == 24);
static_assert(offsetof(sockaddr_un, sun_path) == 2 && sizeof(sockaddr_storage) == 128);
static_assert(sizeof(cmsghdr) == 12 && offsetof(cmsghdr, cmsg_level) == 4 && __DARWIN_ALIGNBYTES32 == 3);
static_assert(offsetof(xucred, cr_uid) == 4 && offsetof(xucred, cr_ngroups) == 8 &&
              offsetof(xucred, cr_groups) == 12 && sizeof(xucred) == 76);
static_assert(sizeof(group_req) == 132 && sizeof(group_source_req) == 260 && sizeof(ip_mreqn) == 12);
static_assert(offsetof(ip_mreq_source, imr_sourceaddr) == 4 && sizeof(in_pktinfo) == 12 &&
              sizeof(in6_pktinfo) == 20);

ssize_t SendMessage(int fd, const msghdr& message, int flags) { return sendmsg(fd, &message, flags); }

// A peek shows the message, and installs no descriptor.
bool HasDescriptors(const cmsghdr& header, int flags) {
  return header.cmsg_level == SOL_SOCKET && header.cmsg_type == SCM_RIGHTS && (flags & MSG_PEEK) == 0;
}

int SetOption(int fd, int level, int name, Bytes value) {
  return setsockopt(fd, level, name, value.data, value.size);
}

int GetOption(int fd, int level, int name, void* into, socklen_t* size) {
  if (level != SOL_SOCKET || (name != SO_DOMAIN && name != SO_PROTOCOL && name != SO_ACCEPTCONN))
    return getsockopt(fd, level, name, into, size);
  socket_fdinfo info;
  if (proc_pidfdinfo(getpid(), fd, PROC_PIDFDSOCKETINFO, &info, sizeof info) <= 0) return -1;
  const int value = name == SO_DOMAIN     ? info.psi.soi_family
                    : name == SO_PROTOCOL ? info.psi.soi_protocol
                                          : (info.psi.soi_options & SO_ACCEPTCONN) != 0;
  memcpy(into, &value, *size = sizeof value);
  return 0;
}

Result Write(int fd, const uint8_t* data, size_t size) {
  fcntl(fd, F_SETNOSIGPIPE, 1);
  return Call([&] { return write(fd, data, size); });
}

int Unacknowledged(int fd, int* count) {
  socklen_t size = sizeof *count;
  return getsockopt(fd, SOL_SOCKET, SO_NWRITE, count, &size);
}

int LinkStatus(const char* path, struct stat* status) { return lstat(path, status); }

}  // namespace sockstate::os
