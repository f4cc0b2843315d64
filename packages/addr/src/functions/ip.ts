import { isIp } from "../model/guards.js"
import { Ipv4Value, Ipv6Value, mappedIpv4, mappedIpv6, octetsOf, socketAddress } from "../model/ipValues.js"
import type { Ip, IpSocket, Ipv4, Ipv6, SocketV6 } from "../model/types.js"

/** `127.0.0.1` */
export const loopbackV4: Ipv4 = new Ipv4Value([127, 0, 0, 1])
/** `::1` */
export const loopbackV6: Ipv6 = new Ipv6Value([0, 0, 0, 0, 0, 0, 0, 1])
/** `0.0.0.0` */
export const unspecifiedV4: Ipv4 = new Ipv4Value([0, 0, 0, 0])
/** `::` */
export const unspecifiedV6: Ipv6 = new Ipv6Value([0, 0, 0, 0, 0, 0, 0, 0])

/** The form `::ffff:a.b.c.d` by which a dual-stack socket knows an IPv4 address. IPv6 is returned as it is. */
export function toMapped(address: Ip): Ipv6
export function toMapped(address: IpSocket): SocketV6
export function toMapped(address: Ip | IpSocket): Ip | IpSocket {
  if (address.family === "ipv6") return address
  return isIp(address) ? mappedIpv6(address) : socketAddress(mappedIpv6(address.ip), address.port)
}

/** The IPv4 address inside an IPv4-mapped one. Any other address is returned as it is. */
export function fromMapped(address: Ip): Ip
export function fromMapped(address: IpSocket): IpSocket
export function fromMapped(address: Ip | IpSocket): Ip | IpSocket {
  if (address.family === "ipv4") return address
  if (isIp(address)) return mappedIpv4(address) ?? address
  const ip = mappedIpv4(address.ip)
  return ip === undefined ? address : socketAddress(ip, address.port)
}

const ipOf = (address: Ip | IpSocket): Ip => (isIp(address) ? address : address.ip)

/** Whether an address is in `::ffff:0:0/96`. */
export const isMapped = (address: Ip | IpSocket): boolean =>
  fromMapped(ipOf(address)).family !== address.family

/** Whether an address is `::1` or in `127.0.0.0/8`, mapped or not. */
export const isLoopback = (address: Ip | IpSocket): boolean => {
  const ip = fromMapped(ipOf(address))
  return ip.family === "ipv4" ? ip.octets[0] === 127 : ip.toString() === "::1"
}

/** Whether an address is `::` or `0.0.0.0`, mapped or not. */
export const isUnspecified = (address: Ip | IpSocket): boolean =>
  octetsOf(fromMapped(ipOf(address))).every((octet) => octet === 0)

/** Whether an address is in `ff00::/8` or `224.0.0.0/4`, mapped or not. */
export const isMulticast = (address: Ip | IpSocket): boolean => {
  const ip = fromMapped(ipOf(address))
  return ip.family === "ipv4" ? ip.octets[0]! >> 4 === 0xe : ip.segments[0]! >> 8 === 0xff
}
