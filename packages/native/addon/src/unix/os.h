// What differs between Unix systems. Each call returns as its namesake does, with errno set.
#pragma once

#include <sys/stat.h>

#include "exports.h"
#include "headers.h"

namespace sockstate::os {

// From `fast/` or `plain/`. Each descriptor that these make is non-blocking and close-on-exec.
int Socket(int domain, int type, int protocol);
int Pair(int domain, int type, int protocol, int fds[2]);
int Accept(int fd, sockaddr* address, socklen_t* size);
int Pipe(int fds[2]);
// The flag that has received descriptors close on exec, or zero.
extern const int kCloseReceivedOnExec;
// Makes a descriptor from elsewhere fit for the other calls.
int Admit(int fd);
void ExportCalls(Exports& exports);

// From `linux/` or `darwin/`.
ssize_t SendMessage(int fd, const msghdr& message, int flags);
// Whether a control message holds descriptors that this process now has.
bool HasDescriptors(const cmsghdr& header, int flags);
// These two refuse any option with which the kernel could reach other memory.
int SetOption(int fd, int level, int name, Bytes value);
int GetOption(int fd, int level, int name, void* into, socklen_t* size);
// It raises no SIGPIPE, and gives a negated errno.
Result Write(int fd, const uint8_t* data, size_t size);
int Unacknowledged(int fd, int* count);
int LinkStatus(const char* path, struct stat* status);

}  // namespace sockstate::os
