// The system headers whose constants the addon exports.
#pragma once

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <netinet/udp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/uio.h>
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

// clang-format off
// The TypeScript's struct layouts are tested against the sizes of these.
#define SOCKSTATE_SIZES \
  SIZE(cmsghdr) SIZE(ip_mreqn) SIZE(ip_mreq_source) SIZE(ipv6_mreq) SIZE(ucred) SIZE(group_source_req) \
  SIZE(in_pktinfo) SIZE(in6_pktinfo) SIZE(linger) SIZE(sock_filter) SIZE(timespec)
// clang-format on

// With this the kernel would go on reading memory that JavaScript may free.
#define SOCKSTATE_REFUSED_SEND_FLAGS MSG_ZEROCOPY

using IoVector = iovec;
inline IoVector MakeVector(void* data, size_t size) { return {data, size}; }
