// The system headers whose constants the addon exports. The build defines __APPLE_USE_RFC_3542.
#pragma once

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <netinet/udp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <sys/un.h>

// Linux's options, for what macOS tells only through libproc. No option of its own has these numbers.
#define SO_DOMAIN 0x7001
#define SO_PROTOCOL 0x7002

#define SOCKSTATE_SIZES
#define SOCKSTATE_REFUSED_SEND_FLAGS 0

using IoVector = iovec;
inline IoVector MakeVector(void* data, size_t size) { return {data, size}; }
