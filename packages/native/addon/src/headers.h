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

// After the C library's, whose definitions these then leave alone.
#include <linux/filter.h>
#include <linux/netfilter_ipv4.h>

// Its own header, ip6_tables.h, is not valid C++.
#define IP6T_SO_ORIGINAL_DST 80

// From Linux 6.5, so older headers lack them. The values hold on every architecture that the addon builds
// for.
#ifndef SO_PEERPIDFD
#define SO_PEERPIDFD 77
#endif
#ifndef SCM_PIDFD
#define SCM_PIDFD 4
#endif
