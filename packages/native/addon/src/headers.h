// The system headers whose constants the addon exports.
#pragma once

#ifndef __linux__
#error "sockstate supports only Linux: its reactor is built on epoll."
#endif

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <netinet/udp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

// From Linux 6.5, so older headers lack them. The values hold on every architecture that the addon builds
// for.
#ifndef SO_PEERPIDFD
#define SO_PEERPIDFD 77
#endif
#ifndef SCM_PIDFD
#define SCM_PIDFD 4
#endif
