// An option is left out if Windows ignores it, or gives it another meaning.
#include <cstddef>

#include "exports.h"

namespace sockstate {
namespace {

// The layouts that `systems/windows.ts` translates.
static_assert(AF_INET == 2 && AF_INET6 == 23 && sizeof(sockaddr_in) == 16 && sizeof(sockaddr_in6) == 28);
static_assert(sizeof(linger) == 4 && sizeof(ip_mreq) == 8 && sizeof(ipv6_mreq) == 20);
static_assert(offsetof(ip_mreq_source, imr_sourceaddr) == 4 && sizeof(group_source_req) == 264);

#define NAMED(name) {#name, name},
// clang-format off
const Constant kConstants[] = {
    SOCKSTATE_ERRORS(NAMED)
    NAMED(EAGAIN) NAMED(EEXIST) NAMED(ENODEV) NAMED(ENOMEM) NAMED(ENOSYS) NAMED(EPIPE) NAMED(ERANGE)
    NAMED(AF_UNSPEC) NAMED(AF_UNIX) NAMED(AF_INET) NAMED(AF_INET6)
    NAMED(SOCK_STREAM) NAMED(SOCK_DGRAM) NAMED(SOCK_RAW) NAMED(SOCK_SEQPACKET) NAMED(SOMAXCONN)
    NAMED(IPPROTO_IP) NAMED(IPPROTO_IPV6) NAMED(IPPROTO_TCP) NAMED(IPPROTO_UDP) NAMED(IPPROTO_ICMP) NAMED(IPPROTO_ICMPV6)
    {"SHUT_RD", SD_RECEIVE}, {"SHUT_WR", SD_SEND}, {"SHUT_RDWR", SD_BOTH},
    NAMED(MSG_PEEK) {"MSG_TRUNC", 0x100}, {"MSG_CTRUNC", 0x200},
    {"POLLIN", POLLRDNORM}, {"POLLOUT", POLLWRNORM}, NAMED(POLLERR) NAMED(POLLHUP)
    NAMED(SOL_SOCKET) NAMED(SO_ACCEPTCONN) NAMED(SO_BROADCAST) NAMED(SO_ERROR) NAMED(SO_EXCLUSIVEADDRUSE)
    NAMED(SO_KEEPALIVE) NAMED(SO_LINGER) NAMED(SO_RCVBUF) NAMED(SO_REUSEADDR) NAMED(SO_SNDBUF) NAMED(SO_TYPE)
    NAMED(TCP_NODELAY)
    // From Windows 10 1709 on, so not every set of headers has them.
    {"TCP_KEEPIDLE", 3}, {"TCP_KEEPCNT", 16}, {"TCP_KEEPINTVL", 17},
    NAMED(IP_TTL) NAMED(IP_MULTICAST_IF) NAMED(IP_MULTICAST_LOOP) NAMED(IP_MULTICAST_TTL)
    NAMED(IP_ADD_MEMBERSHIP) NAMED(IP_DROP_MEMBERSHIP) NAMED(IP_ADD_SOURCE_MEMBERSHIP) NAMED(IP_DROP_SOURCE_MEMBERSHIP)
    NAMED(IPV6_V6ONLY) NAMED(IPV6_UNICAST_HOPS) NAMED(IPV6_MULTICAST_HOPS) NAMED(IPV6_MULTICAST_IF)
    NAMED(IPV6_MULTICAST_LOOP) NAMED(IPV6_ADD_MEMBERSHIP) NAMED(IPV6_DROP_MEMBERSHIP)
    {"MCAST_JOIN_SOURCE_GROUP", 45}, {"MCAST_LEAVE_SOURCE_GROUP", 46}};
// clang-format on

}  // namespace

void ExportConstants(Exports& exports) { exports.AddConstants(kConstants); }

}  // namespace sockstate
