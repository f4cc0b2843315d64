// IP addresses as the in-memory kernel holds them: canonical text, with mapped ones as plain IPv4.
import { Addr } from "@sockstate/addr"
import { socketAddress } from "@sockstate/addr/siblings"

export interface Place {
  readonly ip: string
  readonly port: number
}

export const isV6 = (ip: string): boolean => ip.includes(":")
export const isWildcard = (ip: string): boolean => ip === "0.0.0.0" || ip === "::"
export const isLoopback = (ip: string): boolean => ip.startsWith("127.") || ip === "::1"
export const isGroup = (ip: string): boolean => /^(22[4-9]\.|23\d\.|ff[\da-f]{2}:)/.test(ip)
export const broadcast = "255.255.255.255"
export const isBroadcast = (ip: string): boolean => ip === broadcast || ip === "127.255.255.255"
export const isForMany = (ip: string): boolean => isGroup(ip) || isBroadcast(ip)
export const isLinkLocal = (ip: string): boolean => /^fe[89ab][\da-f]:/.test(ip)
/** A group that never leaves its host. */
export const isInterfaceLocal = (ip: string): boolean => /^ff[\da-f]1:/.test(ip)
export const needsZone = (ip: string): boolean => isLinkLocal(ip) || /^ff[\da-f][12]:/.test(ip)
export const loopbackLike = (ip: string): string => (isV6(ip) ? "::1" : "127.0.0.1")

export const samePlace = (a: Place | undefined, b: Place): boolean => a?.ip === b.ip && a.port === b.port

export const ipText = (ip: Addr.Ip): string => String(Addr.fromMapped(ip))

export const placeOf = ({ ip, port }: Addr.IpSocket): Place => ({ ip: ipText(ip), port })

/** The index of the interface that an address names, or 0. Linux ignores a zone that is not needed. */
export const zoneOf = (address: Addr.IpSocket): number =>
  address.family === "ipv6" && needsZone(ipText(address.ip)) ? address.scopeId : 0

/** The address as a socket of the given family sees it, on the interface `device`. */
export const addressOf = ({ ip, port }: Place, v6: boolean, device: number): Addr.IpSocket => {
  if (device !== 0 && needsZone(ip)) return Addr.unsafeParse(`[${ip}%${device}]:${port}`) as Addr.IpSocket
  const address = socketAddress(Addr.unsafeParseIp(ip), port)
  return v6 ? Addr.toMapped(address) : address
}
