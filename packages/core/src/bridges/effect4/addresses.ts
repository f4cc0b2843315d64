import { Addr, type AddressError } from "@sockstate/addr"
import {
  invalid,
  Ipv4Value,
  Ipv6Value,
  SocketV4Value,
  SocketV6Value,
  toEffect
} from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import * as NetAddress from "effect/net/NetAddress"
import * as Result from "effect/Result"
import { Buffer, isUtf8 } from "node:buffer"
import { nodePath } from "../nodePath.js"

/** An IP address as `effect/net` has it. */
export const toNetIp = (ip: Addr.Ip): NetAddress.IpAddress =>
  (ip.family === "ipv4" ? NetAddress.ipv4FromBytesUnsafe : NetAddress.ipv6FromBytesUnsafe)(Addr.ipToBytes(ip))

/** An IP address of `effect/net`. */
export const fromNetIp = (ip: NetAddress.IpAddress): Addr.Ip =>
  NetAddress.isIpv4Address(ip)
    ? new Ipv4Value([...NetAddress.ipv4ToOctets(ip)])
    : new Ipv6Value([...NetAddress.ipv6ToSegments(ip)])

/** An IP address and port as `effect/net` has them. It has no place for IPv6 flow info. */
export const toNetInet = (address: Addr.IpSocket): NetAddress.InetAddress =>
  address.family === "ipv4"
    ? NetAddress.inetAddressUnsafe(toNetIp(address.ip), address.port)
    : Result.getOrThrow(
        NetAddress.inetAddressV6(toNetIp(address.ip) as NetAddress.Ipv6Address, address.port, address)
      )

/** An IP address and port of `effect/net`. */
export const fromNetInet = (address: NetAddress.InetAddress): Addr.IpSocket =>
  address._tag === "InetAddressV4"
    ? new SocketV4Value(fromNetIp(address.address) as Addr.Ipv4, address.port)
    : new SocketV6Value(fromNetIp(address.address) as Addr.Ipv6, address.port, address.scopeId, 0)

/** A socket address as `effect/net` has it. An abstract name gets a leading NUL. One that is not text is an error. */
export const toNetAddress = (address: Addr.Addr): Effect.Effect<NetAddress.SocketAddress, AddressError> =>
  toEffect<NetAddress.SocketAddress>(() => {
    if (Addr.isIpSocket(address)) return toNetInet(address)
    const bytes =
      address._tag === "UnixPath" ? address.path : address._tag === "UnixAbstract" ? address.name : undefined
    return bytes !== undefined && isUtf8(bytes)
      ? NetAddress.unixPathAddress(nodePath(address))
      : invalid(String(address), "effect/net has only IP addresses, and paths that are text")
  })

/** A socket address of `effect/net`. A path that is too long is an error. */
export const fromNetAddress = (address: NetAddress.SocketAddress): Effect.Effect<Addr.Addr, AddressError> => {
  if (NetAddress.isInetAddress(address)) return Effect.succeed(fromNetInet(address))
  const bytes = Buffer.from(address.path)
  return bytes[0] === 0 ? Addr.unixAbstract(bytes.subarray(1)) : Addr.unixPath(bytes)
}
