// Preloaded, it answers SO_PEERSEC as a security module would, with the hexadecimal bytes in $LABEL.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

int getsockopt(int fd, int level, int name, void* value, socklen_t* size) {
  if (level != SOL_SOCKET || name != SO_PEERSEC) {
    return ((__typeof__(getsockopt)*)dlsym(RTLD_NEXT, "getsockopt"))(fd, level, name, value, size);
  }
  const char* label = getenv("LABEL");
  const socklen_t room = *size;
  *size = strlen(label) / 2;
  errno = strcmp(label, "none") == 0 ? ENOPROTOOPT : room < *size ? ERANGE : 0;
  if (errno != 0) return -1;
  for (socklen_t i = 0; i < *size; i++) sscanf(label + 2 * i, "%2hhx", (unsigned char*)value + i);
  return 0;
}
