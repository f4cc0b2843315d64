// Levels IPPROTO_IP and IPPROTO_IPV6, for multicast.
import { boolean, integer } from "../internal/codecs.js"
import { membershipV4, membershipV6 } from "../internal/membership.js"
import { readWrite, sockopt, writeOnly } from "../internal/option.js"

export type { MembershipV4, MembershipV6 } from "../internal/membership.js"

const v4 = { kinds: ["datagram", "raw"], families: ["ipv4"] } as const
const v6 = { kinds: ["datagram", "raw"], families: ["ipv6"] } as const

/** Whether this host's own members hear the multicast that the socket sends. */
export const MulticastLoopV4 = readWrite(
  "MulticastLoopV4",
  sockopt("IPPROTO_IP", "IP_MULTICAST_LOOP", boolean),
  v4
)

/** Whether this host's own members hear the multicast that the socket sends. */
export const MulticastLoopV6 = readWrite(
  "MulticastLoopV6",
  sockopt("IPPROTO_IPV6", "IPV6_MULTICAST_LOOP", boolean),
  v6
)

/** The time to live of outgoing multicast, 0 to 255. The default, 1, stays on the local network. */
export const MulticastTtlV4 = readWrite(
  "MulticastTtlV4",
  sockopt("IPPROTO_IP", "IP_MULTICAST_TTL", integer(0, 255)),
  v4
)

/** The hop limit of outgoing multicast, 0 to 255. The default, 1, stays on the local network. */
export const MulticastHopsV6 = readWrite(
  "MulticastHopsV6",
  sockopt("IPPROTO_IPV6", "IPV6_MULTICAST_HOPS", integer(0, 255)),
  v6
)

/** Joins a multicast group. */
export const AddMembershipV4 = writeOnly(
  "AddMembershipV4",
  sockopt("IPPROTO_IP", "IP_ADD_MEMBERSHIP", membershipV4),
  v4
)

/** Leaves a multicast group. */
export const DropMembershipV4 = writeOnly(
  "DropMembershipV4",
  sockopt("IPPROTO_IP", "IP_DROP_MEMBERSHIP", membershipV4),
  v4
)

/** Joins a multicast group. */
export const AddMembershipV6 = writeOnly(
  "AddMembershipV6",
  sockopt("IPPROTO_IPV6", "IPV6_ADD_MEMBERSHIP", membershipV6),
  v6
)

/** Leaves a multicast group. */
export const DropMembershipV6 = writeOnly(
  "DropMembershipV6",
  sockopt("IPPROTO_IPV6", "IPV6_DROP_MEMBERSHIP", membershipV6),
  v6
)
