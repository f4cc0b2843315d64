// POSIX's calls, which leave a descriptor's flags to be set afterwards.
#include <fcntl.h>
#include <unistd.h>

#include "flags.h"
#include "os.h"

namespace sockstate::os {

const int kCloseReceivedOnExec = 0;

int Admit(int fd) {
  // MSG_DONTWAIT does not keep every system from blocking in a send.
  struct stat status;
  if (fstat(fd, &status) == 0 && S_ISSOCK(status.st_mode)) EnsureNonBlocking(fd);
#ifdef SO_NOSIGPIPE
  // It fails on a connection that was reset already, and each send has MSG_NOSIGNAL as well.
  const int on = 1;
  setsockopt(fd, SOL_SOCKET, SO_NOSIGPIPE, &on, sizeof on);
#endif
  return fcntl(fd, F_SETFD, FD_CLOEXEC);
}

static int Made(int fd) {
  if (fd >= 0) Admit(fd);
  return fd;
}

int Socket(int domain, int type, int protocol) { return Made(socket(domain, type, protocol)); }

int Pair(int domain, int type, int protocol, int fds[2]) {
  if (socketpair(domain, type, protocol, fds) < 0) return -1;
  for (int end : {0, 1}) Admit(fds[end]);
  return 0;
}

int Accept(int fd, sockaddr* address, socklen_t* size) { return Made(accept(fd, address, size)); }

int Pipe(int fds[2]) {
  if (pipe(fds) < 0) return -1;
  for (int end : {0, 1}) EnsureNonBlocking(Made(fds[end]));
  return 0;
}

void ExportCalls(Exports&) {}

}  // namespace sockstate::os
