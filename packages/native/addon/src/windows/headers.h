// Winsock, with its failures as errno values.
#pragma once

#include <winsock2.h>
// After it, as they require.
#include <errno.h>
#include <ws2tcpip.h>

// The C runtime has no numbers for these.
#define EHOSTDOWN WSAEHOSTDOWN
#define ESHUTDOWN WSAESHUTDOWN
#define ESOCKTNOSUPPORT WSAESOCKTNOSUPPORT

// clang-format off
// Each has a namesake that begins with WSA.
#define SOCKSTATE_ERRORS(X) \
  X(EACCES) X(EADDRINUSE) X(EADDRNOTAVAIL) X(EAFNOSUPPORT) X(EALREADY) X(EBADF) X(ECONNABORTED) \
  X(ECONNREFUSED) X(ECONNRESET) X(EDESTADDRREQ) X(EFAULT) X(EHOSTDOWN) X(EHOSTUNREACH) X(EINPROGRESS) \
  X(EINVAL) X(EISCONN) X(EMFILE) X(EMSGSIZE) X(ENETDOWN) X(ENETRESET) X(ENETUNREACH) X(ENOBUFS) \
  X(ENOPROTOOPT) X(ENOTCONN) X(ENOTSOCK) X(EOPNOTSUPP) X(EPROTONOSUPPORT) X(EPROTOTYPE) X(ESHUTDOWN) \
  X(ESOCKTNOSUPPORT) X(ETIMEDOUT)
// clang-format on

inline int ErrnoOf(int code) {
#define SOCKSTATE_MATCH(name) \
  if (code == WSA##name) return name;
  SOCKSTATE_ERRORS(SOCKSTATE_MATCH)
  return code == WSAEWOULDBLOCK ? EAGAIN : code;
}

using IoVector = WSABUF;
// No call moves more than this anyway.
inline IoVector MakeVector(void* data, size_t size) {
  return {static_cast<ULONG>(size < 0x7fffffff ? size : 0x7fffffff), static_cast<char*>(data)};
}
