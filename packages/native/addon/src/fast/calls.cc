// Linux's own calls, which set their flags as they make a descriptor.
#include <fcntl.h>
#include <unistd.h>

#include "os.h"

namespace sockstate {

void ExportBatches(Exports& exports);
void ExportInKernel(Exports& exports);

namespace os {

constexpr int kFlags = SOCK_NONBLOCK | SOCK_CLOEXEC;
const int kCloseReceivedOnExec = MSG_CMSG_CLOEXEC;

int Socket(int domain, int type, int protocol) { return socket(domain, type | kFlags, protocol); }

int Pair(int domain, int type, int protocol, int fds[2]) {
  return socketpair(domain, type | kFlags, protocol, fds);
}

int Accept(int fd, sockaddr* address, socklen_t* size) { return accept4(fd, address, size, kFlags); }

int Pipe(int fds[2]) { return pipe2(fds, O_CLOEXEC | O_NONBLOCK); }

int Admit(int fd) { return fcntl(fd, F_SETFD, FD_CLOEXEC); }

void ExportCalls(Exports& exports) {
  ExportBatches(exports);
  ExportInKernel(exports);
}

}  // namespace os
}  // namespace sockstate
