// The control messages of IP packets, both ways.
import { Addr } from "@sockstate/addr"
import { Ipv4Value, Ipv6Value, segmentsOf } from "@sockstate/addr/siblings"
import type { Constants } from "@sockstate/native"
import * as Option from "effect/Option"
import { fromSockaddr } from "../abi/address.js"
import type { ControlMessage } from "../abi/control.js"
import { intBytes, intOf } from "../abi/scalars.js"
import { in6_pktinfo, in_pktinfo, timespec } from "../abi/structs.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { oneOf, wholeNumber } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import { indexOf, type Interface } from "../names/interfaces.js"
import { constant, sockopt } from "../options/access.js"
import { integer } from "../options/codecs.js"
import { sourceFor } from "./sourceAddress.js"

/** Explicit congestion notification: not capable, capable (two code points), or congestion experienced. */
export type Ecn = "notEct" | "ect1" | "ect0" | "ce"

// In the order of their two bits.
const codePoints: ReadonlyArray<Ecn> = ["notEct", "ect1", "ect0", "ce"]

/** What the kernel knows of a received packet. Each field is None until its option is on. */
export interface PacketInfo {
  /** The address that it was sent to, with `Opt.ReceivePacketInfo`. */
  readonly destination: Option.Option<Addr.Ip>
  /** The index of the interface that it came in on, with `Opt.ReceivePacketInfo`. */
  readonly interface: Option.Option<number>
  /** Its type of service or traffic class, ECN bits included, with `Opt.ReceiveTos`. */
  readonly tos: Option.Option<number>
  /** With `Opt.ReceiveTos`. */
  readonly ecn: Option.Option<Ecn>
  /** Its time to live or hop limit, with `Opt.ReceiveHopLimit`. */
  readonly hopLimit: Option.Option<number>
  /** When the kernel received it, in nanoseconds since 1970, with `Opt.Timestamp`. */
  readonly timestamp: Option.Option<bigint>
}

/** What only an IP datagram or raw socket can set for one packet. */
export interface PacketOutgoing {
  /**
   * The local address to send from, such as the `destination` of the request being answered.
   * For a broadcast or multicast address, from which nothing can come, the host's own towards the peer stands in.
   */
  readonly source?: Addr.Ip | string | undefined
  readonly interface?: Interface | undefined
  /** The type of service or traffic class. */
  readonly tos?: number | undefined
  /** Replaces the low two bits of `tos`, or of the socket's own. */
  readonly ecn?: Ecn | undefined
  readonly hopLimit?: number | undefined
}

const none = Option.none()

export const noPacketInfo: PacketInfo = {
  destination: none,
  interface: none,
  tos: none,
  ecn: none,
  hopLimit: none,
  timestamp: none
}

const arrival = (destination: Addr.Ip, index: number): Partial<PacketInfo> => ({
  destination: Option.some(destination),
  interface: Option.some(index)
})

/** The fields that a control message holds; undefined if it is of another type, or cut short. */
export const packetFields = (
  { data, level, type }: ControlMessage,
  constants: Constants
): Partial<PacketInfo> | undefined => {
  const is = (levelName: string, typeName: string, size: number): boolean =>
    level === constants[levelName] && type === constants[typeName] && data.length >= size
  if (is("IPPROTO_IP", "IP_PKTINFO", in_pktinfo.size)) {
    const { destination, index } = in_pktinfo.decode(data)
    return arrival(new Ipv4Value([...destination]), index)
  }
  if (is("IPPROTO_IPV6", "IPV6_PKTINFO", in6_pktinfo.size)) {
    const { address, index } = in6_pktinfo.decode(data)
    return arrival(new Ipv6Value(segmentsOf(address)), index)
  }
  if (is("IPPROTO_IP", "IP_TOS", 1) || is("IPPROTO_IPV6", "IPV6_TCLASS", 4)) {
    return { tos: Option.some(intOf(data)), ecn: Option.some(codePoints[intOf(data) & 3]!) }
  }
  if (is("IPPROTO_IP", "IP_TTL", 4) || is("IPPROTO_IPV6", "IPV6_HOPLIMIT", 4))
    return { hopLimit: Option.some(intOf(data)) }
  if (is("SOL_SOCKET", "SCM_TIMESTAMPNS", timespec.size)) {
    const { nanos, seconds } = timespec.decode(data)
    return { timestamp: Option.some(seconds * 1_000_000_000n + nanos) }
  }
  return undefined
}

const names = {
  ipv4: { level: "IPPROTO_IP", info: "IP_PKTINFO", tos: "IP_TOS", hops: "IP_TTL", minHops: 1 },
  ipv6: { level: "IPPROTO_IPV6", info: "IPV6_PKTINFO", tos: "IPV6_TCLASS", hops: "IPV6_HOPLIMIT", minHops: 0 }
} as const

export const packetControl = (
  descriptor: Descriptor,
  message: PacketOutgoing,
  target: Uint8Array
): Array<ControlMessage> => {
  const { ecn, hopLimit, interface: device, source, tos } = message
  if ((source ?? device ?? tos ?? ecn ?? hopLimit) === undefined) return []
  const { endpoint, kernel } = descriptor
  if (!endpoint.isIp)
    throw refuse("WrongFamily", "only an IP packet has a source, interface, TOS or hop limit")
  if (endpoint.kind === "stream") throw refuse("WrongKind", "a stream cannot set anything for one packet")

  // To a mapped address a dual-stack socket sends IPv4, and heeds only that level.
  const to = target.length > 0 ? target : endpoint.peer!
  const { family } = Addr.fromMapped(fromSockaddr(to, 0, to.length) as Addr.IpSocket)
  const { hops, info, level, minHops, tos: tosName } = names[family]
  const messages: Array<ControlMessage> = []
  const add = (type: string, data: Uint8Array): void =>
    void messages.push({ level: constant(descriptor, level), type: constant(descriptor, type), data })

  if (source !== undefined || device !== undefined) {
    const index = indexOf(kernel, device ?? 0)
    const address = Addr.ipToBytes(sourceFor(descriptor, source, family))
    add(
      info,
      family === "ipv4"
        ? in_pktinfo.encode({ index, local: address, destination: address })
        : in6_pktinfo.encode({ address, index })
    )
  }
  if (tos !== undefined || ecn !== undefined) {
    const byte =
      tos === undefined
        ? sockopt(level, tosName, integer(0, 255)).get(descriptor)
        : wholeNumber("tos", tos, 0, 255)
    add(
      tosName,
      intBytes(ecn === undefined ? byte : (byte & ~3) | codePoints.indexOf(oneOf("ecn", ecn, codePoints)))
    )
  }
  if (hopLimit !== undefined) add(hops, intBytes(wholeNumber("hopLimit", hopLimit, minHops, 255)))
  return messages
}
