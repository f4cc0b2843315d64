// A UDP packet, and the control messages that set and report its header.
import { Addr } from "@sockstate/addr"
import { type ControlMessage, in6_pktinfo, in_pktinfo, intBytes, intOf } from "@sockstate/core/siblings"
import { Errno, linux, Unmodelled } from "../model/linux.js"
import { isGroup, isLinkLocal, isV6, type Place } from "../model/places.js"
import type { Delivery } from "../record/entries.js"
import { timestampsFor } from "../sockets/messages.js"
import { isOn, valueOf } from "../sockets/options.js"
import type { Sock } from "../sockets/Sock.js"
import { isInterface } from "../world/Machine.js"
import { addressIn } from "./Groups.js"
import { bindsFreely, hasOn, type Wishes } from "./routes.js"

export interface Packet {
  readonly data: Uint8Array
  readonly from: Place
  readonly to: Place
  /** The index of the interface that it leaves by, and so comes in on. */
  readonly device: number
  readonly tos: number
  readonly hops: number
}

export interface Arrival extends Packet {
  /** In milliseconds. */
  readonly time: number
  readonly delivery: Delivery
}

const { IPPROTO_IP, IPPROTO_IPV6 } = linux

export const isPacketInfo = ({ level, type }: ControlMessage): boolean =>
  level === IPPROTO_IP ? type === linux.IP_PKTINFO : level === IPPROTO_IPV6 && type === linux.IPV6_PKTINFO

const wishesV6 = (sock: Sock, usual: Wishes, source: string | undefined, index: number): Wishes => {
  if (index !== 0 && usual.device !== 0 && index !== usual.device) throw new Errno("EINVAL")
  const device = index || usual.device
  if (device !== 0 && !isInterface(device)) throw new Errno("ENODEV")
  if (source === undefined) return { source: usual.source, device }
  if (isLinkLocal(source) && device === 0) throw new Errno("EINVAL")
  if (!bindsFreely(sock) && !hasOn(sock, source, device)) throw new Errno("EINVAL")
  return { source, device }
}

/** The socket's wishes for a packet's route, with those of its packet info. */
export const wishesWith = (sock: Sock, usual: Wishes, control: ReadonlyArray<ControlMessage>): Wishes =>
  control.filter(isPacketInfo).reduce((wishes, { data, level }) => {
    if (level === IPPROTO_IP) {
      const { index, local } = in_pktinfo.decode(data)
      return { source: addressIn(local), device: index || wishes.device }
    }
    const { address, index } = in6_pktinfo.decode(data)
    return wishesV6(sock, wishes, addressIn(address), index)
  }, usual)

/** The packet that a socket sends: with its options, and then with what the control messages say. */
export const packetOf = (
  sock: Sock,
  ends: Omit<Packet, "tos" | "hops">,
  control: ReadonlyArray<ControlMessage>
): Packet => {
  const v6 = isV6(ends.to.ip)
  const groupHops = v6 ? "IPV6_MULTICAST_HOPS" : "IP_MULTICAST_TTL"
  let hops = valueOf(sock, isGroup(ends.to.ip) ? groupHops : v6 ? "IPV6_UNICAST_HOPS" : "IP_TTL")
  let tos = valueOf(sock, v6 ? "IPV6_TCLASS" : "IP_TOS")
  for (const { data, level, type } of control) {
    const is = (v4Type: number, v6Type: number): boolean =>
      v6 ? level === IPPROTO_IPV6 && type === v6Type : level === IPPROTO_IP && type === v4Type
    if (is(linux.IP_TOS, linux.IPV6_TCLASS)) {
      tos = intOf(data)
    } else if (is(linux.IP_TTL, linux.IPV6_HOPLIMIT)) {
      hops = intOf(data)
    } else if (!is(linux.IP_PKTINFO, linux.IPV6_PKTINFO)) {
      throw new Unmodelled(`the control message of level ${level} and type ${type}`)
    }
  }
  return { ...ends, tos, hops }
}

/** What the receiver's options ask to be told. */
export const reportsFor = (
  sock: Sock,
  { device: index, hops, time, to, tos }: Arrival
): Array<ControlMessage> => {
  const control = timestampsFor(sock, time)
  const add = (level: number, type: number, data: Uint8Array): void =>
    void control.push({ level, type, data })
  const ip = Addr.unsafeParseIp(to.ip)
  if (isOn(sock, "IPV6_RECVPKTINFO"))
    add(
      IPPROTO_IPV6,
      linux.IPV6_PKTINFO,
      in6_pktinfo.encode({ address: Addr.ipToBytes(Addr.toMapped(ip)), index })
    )
  if (isV6(to.ip)) {
    if (isOn(sock, "IPV6_RECVHOPLIMIT")) add(IPPROTO_IPV6, linux.IPV6_HOPLIMIT, intBytes(hops))
    if (isOn(sock, "IPV6_RECVTCLASS")) add(IPPROTO_IPV6, linux.IPV6_TCLASS, intBytes(tos))
    return control
  }
  const destination = Addr.ipToBytes(ip)
  if (isOn(sock, "IP_PKTINFO"))
    add(IPPROTO_IP, linux.IP_PKTINFO, in_pktinfo.encode({ index, local: destination, destination }))
  if (isOn(sock, "IP_RECVTTL")) add(IPPROTO_IP, linux.IP_TTL, intBytes(hops))
  if (isOn(sock, "IP_RECVTOS")) add(IPPROTO_IP, linux.IP_TOS, Uint8Array.of(tos))
  return control
}
