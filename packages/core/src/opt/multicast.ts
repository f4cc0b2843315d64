// Levels IPPROTO_IP and IPPROTO_IPV6, for multicast.
import type { Addr } from "@sockstate/addr"
import { Ipv4Value } from "@sockstate/addr/internal/ipValues"
import { boolean, intBytes, integer, intOf } from "../internal/codecs.js"
import { indexOf, type Interface } from "../internal/interfaces.js"
import { interfaceV4, membershipV4, membershipV6, sourceMembership } from "../internal/membership.js"
import { onHost, readWrite, sockopt, writeOnly } from "../internal/option.js"
import type { Values } from "../internal/values.js"
import type { IpFamily } from "../socket/types.js"

export type { Interface } from "../internal/interfaces.js"
export type { MembershipV4, MembershipV6, SourceMembership } from "../internal/membership.js"

const v4 = { kinds: ["datagram", "raw"], families: ["ipv4"] } as const
const v6 = { kinds: ["datagram", "raw"], families: ["ipv6"] } as const

const group = (family: IpFamily, hasSource: boolean): Values => ({ type: "membership", family, hasSource })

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

/** The interface for outgoing multicast, by index, name or address. The kernel reads back only an address. */
export const MulticastInterfaceV4 = readWrite(
  "MulticastInterfaceV4",
  onHost(
    "IPPROTO_IP",
    "IP_MULTICAST_IF",
    { type: "interface" },
    (where: Interface | Addr.Ipv4, host) => interfaceV4(where, host),
    (bytes): Addr.Ipv4 => new Ipv4Value([...bytes])
  ),
  v4
)

/** The interface for outgoing multicast. With 0 the routing table chooses. */
export const MulticastInterfaceV6 = readWrite(
  "MulticastInterfaceV6",
  onHost(
    "IPPROTO_IPV6",
    "IPV6_MULTICAST_IF",
    { type: "interface" },
    (where: Interface, host) => intBytes(indexOf(host, where)),
    intOf
  ),
  v6
)

/** Whether the socket also hears the groups that only other sockets joined. On by default. */
export const MulticastAllV4 = readWrite(
  "MulticastAllV4",
  sockopt("IPPROTO_IP", "IP_MULTICAST_ALL", boolean),
  v4
)

/** Whether the socket also hears the groups that only other sockets joined. On by default. */
export const MulticastAllV6 = readWrite(
  "MulticastAllV6",
  sockopt("IPPROTO_IPV6", "IPV6_MULTICAST_ALL", boolean),
  v6
)

/** Joins a multicast group. */
export const AddMembershipV4 = writeOnly(
  "AddMembershipV4",
  onHost("IPPROTO_IP", "IP_ADD_MEMBERSHIP", group("ipv4", false), membershipV4),
  v4
)

/** Leaves a multicast group. */
export const DropMembershipV4 = writeOnly(
  "DropMembershipV4",
  onHost("IPPROTO_IP", "IP_DROP_MEMBERSHIP", group("ipv4", false), membershipV4),
  v4
)

/** Joins a multicast group. */
export const AddMembershipV6 = writeOnly(
  "AddMembershipV6",
  onHost("IPPROTO_IPV6", "IPV6_ADD_MEMBERSHIP", group("ipv6", false), membershipV6),
  v6
)

/** Leaves a multicast group. */
export const DropMembershipV6 = writeOnly(
  "DropMembershipV6",
  onHost("IPPROTO_IPV6", "IPV6_DROP_MEMBERSHIP", group("ipv6", false), membershipV6),
  v6
)

const sourceV4 = sourceMembership<Addr.Ipv4>("ipv4")
const sourceV6 = sourceMembership<Addr.Ipv6>("ipv6")

/** Joins a multicast group for one sender. */
export const AddSourceMembershipV4 = writeOnly(
  "AddSourceMembershipV4",
  onHost("IPPROTO_IP", "MCAST_JOIN_SOURCE_GROUP", group("ipv4", true), sourceV4),
  v4
)

/** Stops hearing one sender of a multicast group. */
export const DropSourceMembershipV4 = writeOnly(
  "DropSourceMembershipV4",
  onHost("IPPROTO_IP", "MCAST_LEAVE_SOURCE_GROUP", group("ipv4", true), sourceV4),
  v4
)

/** Joins a multicast group for one sender. */
export const AddSourceMembershipV6 = writeOnly(
  "AddSourceMembershipV6",
  onHost("IPPROTO_IPV6", "MCAST_JOIN_SOURCE_GROUP", group("ipv6", true), sourceV6),
  v6
)

/** Stops hearing one sender of a multicast group. */
export const DropSourceMembershipV6 = writeOnly(
  "DropSourceMembershipV6",
  onHost("IPPROTO_IPV6", "MCAST_LEAVE_SOURCE_GROUP", group("ipv6", true), sourceV6),
  v6
)
