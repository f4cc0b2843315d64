// Levels IPPROTO_IP and IPPROTO_IPV6, for multicast.
import type { Addr } from "@sockstate/addr"
import { Ipv4Value } from "@sockstate/addr/siblings"
import { intBytes, intOf } from "../abi/scalars.js"
import { ipFamilies } from "../model/allowed.js"
import type { IpFamily } from "../model/types.js"
import { indexOf, type Interface } from "../names/interfaces.js"
import { type Access, bothLevels, sockopt, withInterface } from "./access.js"
import { boolean, integer } from "./codecs.js"
import { forIpv4, withTwin } from "./dualStack.js"
import {
  interfaceV4,
  isAddress,
  type MembershipV4,
  membershipV4,
  type MembershipV6,
  membershipV6,
  type SourceMembership,
  sourceMembership,
  sourceMembershipAt
} from "./membership.js"
import { readWrite, writeOnly } from "./OptionEntry.js"
import type { Values } from "./values.js"

export type { Interface } from "../names/interfaces.js"
export type { MembershipV4, MembershipV6, SourceMembership } from "./membership.js"

// An IPv6 socket takes the options for IPv4 when it is dual-stack.
const v4 = { kinds: ["datagram", "raw"], families: ipFamilies } as const
const v6 = { kinds: ["datagram", "raw"], families: ["ipv6"] } as const

const group = (family: IpFamily, hasSource: boolean): Values => ({ type: "membership", family, hasSource })

const loopV4 = sockopt("IPPROTO_IP", "IP_MULTICAST_LOOP", boolean)
const loopV6 = sockopt("IPPROTO_IPV6", "IPV6_MULTICAST_LOOP", boolean)
// The kernel heeds an IPv6 socket's own switch for its IPv4 traffic too.
const loop = bothLevels(loopV4, loopV6)

/** Whether this host's own members hear the multicast that the socket sends. A dual-stack socket has one switch for both families. */
export const MulticastLoopV4 = readWrite("MulticastLoopV4", forIpv4(loop), v4)

/** Whether this host's own members hear the multicast that the socket sends. A dual-stack socket has one switch for both families. */
export const MulticastLoopV6 = readWrite("MulticastLoopV6", loop, v6)

const ttl = sockopt("IPPROTO_IP", "IP_MULTICAST_TTL", integer(0, 255))
const hops = sockopt("IPPROTO_IPV6", "IPV6_MULTICAST_HOPS", integer(0, 255))

/** The time to live of outgoing multicast, 0 to 255. The default, 1, stays on the local network. */
export const MulticastTtlV4 = readWrite("MulticastTtlV4", forIpv4(withTwin(ttl, hops)), v4)

/** The hop limit of outgoing multicast, 0 to 255. The default, 1, stays on the local network. */
export const MulticastHopsV6 = readWrite("MulticastHopsV6", withTwin(hops, ttl), v6)

const deviceV4 = withInterface(
  "IPPROTO_IP",
  "IP_MULTICAST_IF",
  { type: "interface" },
  (allowed: Interface | Addr.Ipv4, kernel) => interfaceV4(allowed, kernel),
  (bytes): Addr.Ipv4 => new Ipv4Value([...bytes])
)
const deviceV6 = withInterface(
  "IPPROTO_IPV6",
  "IPV6_MULTICAST_IF",
  { type: "interface" },
  (allowed: Interface, kernel) => intBytes(indexOf(kernel, allowed)),
  intOf
)

/** The interface for outgoing multicast, by index, name or address. The kernel reads back only an address. */
export const MulticastInterfaceV4 = readWrite(
  "MulticastInterfaceV4",
  forIpv4(withTwin(deviceV4, deviceV6, (allowed) => !isAddress(allowed))),
  v4
)

/** The interface for outgoing multicast. With 0 the routing table chooses. */
export const MulticastInterfaceV6 = readWrite("MulticastInterfaceV6", withTwin(deviceV6, deviceV4), v6)

const allV4 = sockopt("IPPROTO_IP", "IP_MULTICAST_ALL", boolean)
const allV6 = sockopt("IPPROTO_IPV6", "IPV6_MULTICAST_ALL", boolean)

/** Whether the socket also hears the groups that only other sockets joined. On by default, but not on a dual-stack socket. */
export const MulticastAllV4 = readWrite("MulticastAllV4", forIpv4(withTwin(allV4, allV6)), v4)

/** Whether the socket also hears the groups that only other sockets joined. On by default. */
export const MulticastAllV6 = readWrite("MulticastAllV6", withTwin(allV6, allV4), v6)

const groupV4 = (name: string): Access<MembershipV4, void> =>
  forIpv4(withInterface("IPPROTO_IP", name, group("ipv4", false), membershipV4))
const groupV6 = (name: string): Access<MembershipV6, void> =>
  withInterface("IPPROTO_IPV6", name, group("ipv6", false), membershipV6)

/** Joins a multicast group. */
export const AddMembershipV4 = writeOnly("AddMembershipV4", groupV4("IP_ADD_MEMBERSHIP"), v4)

/** Leaves a multicast group. */
export const DropMembershipV4 = writeOnly("DropMembershipV4", groupV4("IP_DROP_MEMBERSHIP"), v4)

/** Joins a multicast group. */
export const AddMembershipV6 = writeOnly("AddMembershipV6", groupV6("IPV6_ADD_MEMBERSHIP"), v6)

/** Leaves a multicast group. */
export const DropMembershipV6 = writeOnly("DropMembershipV6", groupV6("IPV6_DROP_MEMBERSHIP"), v6)

/** The kernel has one option for an interface's index, and another for its address. */
const sourceV4 = (byIndex: string, byAddress: string): Access<SourceMembership<Addr.Ipv4>, void> => {
  const usual = withInterface("IPPROTO_IP", byIndex, group("ipv4", true), sourceMembership<Addr.Ipv4>("ipv4"))
  const other = withInterface("IPPROTO_IP", byAddress, group("ipv4", true), sourceMembershipAt)
  return {
    ...usual,
    set: (descriptor, value) => (isAddress(value?.interface) ? other : usual).set(descriptor, value)
  }
}
const sourceV6 = sourceMembership<Addr.Ipv6>("ipv6")

/** Joins a multicast group for one sender. */
export const AddSourceMembershipV4 = writeOnly(
  "AddSourceMembershipV4",
  forIpv4(sourceV4("MCAST_JOIN_SOURCE_GROUP", "IP_ADD_SOURCE_MEMBERSHIP")),
  v4
)

/** Stops hearing one sender of a multicast group. */
export const DropSourceMembershipV4 = writeOnly(
  "DropSourceMembershipV4",
  forIpv4(sourceV4("MCAST_LEAVE_SOURCE_GROUP", "IP_DROP_SOURCE_MEMBERSHIP")),
  v4
)

/** Joins a multicast group for one sender. */
export const AddSourceMembershipV6 = writeOnly(
  "AddSourceMembershipV6",
  withInterface("IPPROTO_IPV6", "MCAST_JOIN_SOURCE_GROUP", group("ipv6", true), sourceV6),
  v6
)

/** Stops hearing one sender of a multicast group. */
export const DropSourceMembershipV6 = writeOnly(
  "DropSourceMembershipV6",
  withInterface("IPPROTO_IPV6", "MCAST_LEAVE_SOURCE_GROUP", group("ipv6", true), sourceV6),
  v6
)
