// Levels IPPROTO_IP, IPPROTO_IPV6 and IPPROTO_UDP, for unicast.
import { Addr } from "@sockstate/addr"
import { fromSockaddr } from "../abi/address.js"
import { peerOf } from "../engine/peer.js"
import { ipFamilies } from "../model/allowed.js"
import { maxInt } from "../model/arguments.js"
import { codeOf } from "../model/errno.js"
import { Fault } from "../model/Fault.js"
import type { Codec } from "../model/optionTypes.js"
import { type Access, bothLevels, byFamily, hasConstant, sockopt } from "./access.js"
import { boolean, enumeration, integer } from "./codecs.js"
import { coalesces, mirrored } from "./mirrors.js"
import { readOnly, readWrite } from "./OptionEntry.js"

const ip = { families: ipFamilies } as const
const v6 = { families: ["ipv6"] } as const
const packets = { ...ip, kinds: ["datagram", "raw"] } as const

const ttl = sockopt("IPPROTO_IP", "IP_TTL", integer(1, 255))
const hops = sockopt("IPPROTO_IPV6", "IPV6_UNICAST_HOPS", integer(0, 255))

/** The time to live, or hop limit, of outgoing unicast packets of both families, 1 to 255. */
export const Ttl = readWrite("Ttl", bothLevels(ttl, hops, true), ip)

/** The hop limit of outgoing unicast packets, 0 to 255. It is also the time to live of IPv4 ones, which is at least 1. */
export const UnicastHops = readWrite(
  "UnicastHops",
  bothLevels({ ...ttl, set: (target, value: number) => ttl.set(target, Math.max(value, 1)) }, hops),
  v6
)

const tos = sockopt("IPPROTO_IP", "IP_TOS", integer(0, 255))
const trafficClass = sockopt("IPPROTO_IPV6", "IPV6_TCLASS", integer(0, 255))
const priority = sockopt("SOL_SOCKET", "SO_PRIORITY", integer(0, 0xffff_ffff))

/** The kernel derives a priority from `IP_TOS`, which must not replace one that an IPv6 socket was given. */
const tosBesideClass: typeof tos = {
  ...tos,
  set: (target, value) => {
    if (!hasConstant(target, "SO_PRIORITY")) return tos.set(target, value)
    const before = priority.get(target)
    tos.set(target, value)
    if (priority.get(target) !== before) priority.set(target, before)
  }
}

/** The type of service, or traffic class, of outgoing packets of both families. TCP keeps the two ECN bits for itself. It resets `Priority`. */
export const Tos = readWrite("Tos", bothLevels(tos, trafficClass, true), ip)

/** The traffic class of outgoing packets, and the type of service of IPv4 ones. TCP keeps the two ECN bits for itself. */
export const TrafficClass = readWrite("TrafficClass", bothLevels(tosBesideClass, trafficClass), v6)

/** Keeps an IPv6 socket from also carrying IPv4, as mapped addresses. */
export const OnlyV6 = readWrite("OnlyV6", sockopt("IPPROTO_IPV6", "IPV6_V6ONLY", boolean), {
  ...v6,
  states: ["Unbound"],
  kinds: ["stream", "datagram"]
})

/** Allows binding to an address that the host does not have yet. */
export const FreeBind = readWrite("FreeBind", byFamily("IP_FREEBIND", "IPV6_FREEBIND", boolean), {
  ...ip,
  states: ["Unbound"]
})

/** Allows using any address as the local one, for a transparent proxy. */
export const Transparent = readWrite("Transparent", byFamily("IP_TRANSPARENT", "IPV6_TRANSPARENT", boolean), {
  ...ip,
  capability: "CAP_NET_ADMIN"
})

/** Has a bind to port 0 leave the choice of port to the connect, so that connections can share ports. */
export const BindAddressNoPort = readWrite(
  "BindAddressNoPort",
  sockopt("IPPROTO_IP", "IP_BIND_ADDRESS_NO_PORT", boolean),
  {
    ...ip,
    states: ["Unbound"],
    kinds: ["stream"]
  }
)

const sockaddr = (size: number): Parameters<typeof sockopt<never, Addr.IpSocket>>[2] => ({
  size,
  encode: Addr.toSockaddr,
  decode: (bytes) => fromSockaddr(bytes, 0, bytes.length) as Addr.IpSocket
})
const originalV4 = sockopt("IPPROTO_IP", "SO_ORIGINAL_DST", sockaddr(16))
const originalV6 = sockopt("IPPROTO_IPV6", "IP6T_SO_ORIGINAL_DST", sockaddr(28))

const original: Access<never, Addr.IpSocket> = {
  ...originalV4,
  keys: [...originalV4.keys, ...originalV6.keys],
  get: (descriptor) => {
    if (descriptor.endpoint.family === "ipv4") return originalV4.get(descriptor)
    const isMapped = Addr.isMapped(peerOf(descriptor) as Addr.IpSocket)
    return isMapped ? Addr.toMapped(originalV4.get(descriptor)) : originalV6.get(descriptor)
  }
}

/** Where a connection was going before the firewall redirected it. It needs connection tracking. */
export const OriginalDestination = readOnly("OriginalDestination", original, {
  ...ip,
  states: ["Connected"],
  kinds: ["stream"]
})

/** Says that what is sent begins with its own IP header. */
export const HeaderIncluded = readWrite("HeaderIncluded", byFamily("IP_HDRINCL", "IPV6_HDRINCL", boolean), {
  ...ip,
  kinds: ["raw"]
})

/** The known MTU of the path to the peer. */
export const Mtu = readOnly("Mtu", byFamily("IP_MTU", "IPV6_MTU", integer(0, maxInt)), {
  ...ip,
  states: ["Connected"]
})

const forBoth = <A>(v4Name: string, v6Name: string, codec: Codec<A>): Access<A, A> =>
  bothLevels(sockopt("IPPROTO_IP", v4Name, codec), sockopt("IPPROTO_IPV6", v6Name, codec))

// In the order of the kernel's IP_PMTUDISC_… values.
const discovery = enumeration(["dont", "want", "do", "probe", "interface", "omit"])

/** Path MTU discovery. With `"do"` a datagram that is too large fails rather than be fragmented. */
export const MtuDiscovery = readWrite(
  "MtuDiscovery",
  forBoth("IP_MTU_DISCOVER", "IPV6_MTU_DISCOVER", discovery),
  ip
)

/** Has `recvMsg` and `recvBatch` report each packet's `destination` and `interface`. */
export const ReceivePacketInfo = readWrite(
  "ReceivePacketInfo",
  byFamily("IP_PKTINFO", "IPV6_RECVPKTINFO", boolean),
  packets
)

/** Has `recvMsg` and `recvBatch` report each packet's `tos` and `ecn`. */
export const ReceiveTos = readWrite("ReceiveTos", forBoth("IP_RECVTOS", "IPV6_RECVTCLASS", boolean), packets)

/** Has `recvMsg` and `recvBatch` report each packet's `hopLimit`. */
export const ReceiveHopLimit = readWrite(
  "ReceiveHopLimit",
  forBoth("IP_RECVTTL", "IPV6_RECVHOPLIMIT", boolean),
  packets
)

const gro = mirrored(sockopt("IPPROTO_UDP", "UDP_GRO", boolean), coalesces)

const offload: Access<boolean, boolean> = {
  ...gro,
  set: (descriptor, on) => {
    try {
      if (hasConstant(descriptor, "UDP_GRO")) gro.set(descriptor, on)
    } catch (thrown) {
      const errno = thrown instanceof Fault && typeof thrown.why === "number" ? thrown.why : 0
      if (codeOf(descriptor.kernel.driver.constants, errno) !== "ENOPROTOOPT") throw thrown
    }
  },
  get: ({ endpoint }) => coalesces.get(endpoint) ?? false
}

/** Lets the kernel hand over many datagrams at once; every receive still gives them singly. It stays off where the kernel refuses. */
export const ReceiveOffload = readWrite("ReceiveOffload", offload, {
  ...ip,
  states: ["Unbound"],
  kinds: ["datagram"]
})
