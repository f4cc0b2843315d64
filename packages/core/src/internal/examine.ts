// Asks the kernel what a descriptor is.
import { Addr } from "@sockstate/addr"
import type { Family, Kind, State } from "../socket/types.js"
import { addressLanding, fromSockaddr } from "./address.js"
import { maxInt } from "./arguments.js"
import { boolean, integer } from "./codecs.js"
import { Endpoint } from "./Endpoint.js"
import { familyOf, isPlainTcp, kindOf } from "./families.js"
import { check, refuse } from "./Fault.js"
import type { Host } from "./Host.js"
import { constant, sockopt, type Target } from "./option.js"

const number = (target: Target, name: string): number =>
  sockopt("SOL_SOCKET", name, integer(0, maxInt)).get(target)

const isSet = (address: Addr.Addr, kind: Kind): boolean => {
  if (address._tag === "Other") return address.data.some((byte) => byte !== 0)
  if (address.family === "unix") return address._tag !== "UnixUnnamed"
  // A raw socket reports its protocol as its port.
  return !Addr.isUnspecified(address) || (address.port !== 0 && kind !== "raw")
}

const peerBytes = (
  target: Target,
  kind: Kind,
  family: Family,
  localLength: number
): Uint8Array | undefined => {
  const { fd, host } = target
  const bytes = new Uint8Array(family === "unix" || family === "other" ? addressLanding.length : localLength)
  // On IP, SO_PEERNAME also answers for a connection that has been reset, and on a raw socket.
  const length =
    bytes.length === localLength
      ? host.driver.getsockopt(fd, constant(target, "SOL_SOCKET"), constant(target, "SO_PEERNAME"), bytes)
      : host.driver.getpeername(fd, bytes)
  // Netlink names the kernel as the peer of a socket that never connected.
  if (length < 0 || (family === "other" && !isSet(fromSockaddr(bytes, 0, length), kind))) return undefined
  return bytes.subarray(0, length)
}

export const examine = (host: Host, fd: number): Endpoint => {
  const { constants } = host.driver
  const target = { host, fd }
  const type = number(target, "SO_TYPE")
  const kind = kindOf(constants, type)
  if (kind === undefined) throw refuse("Unsupported", `socket type ${type} is none of the four kinds`)
  const family = familyOf(constants, number(target, "SO_DOMAIN"))
  const localLength = host.driver.getsockname(fd, addressLanding)
  // Some families have no names at all.
  if (family !== "other") check(localLength, { syscall: "getsockname" })
  const bound = localLength > 0 && isSet(fromSockaddr(addressLanding, 0, localLength), kind)
  const listening = number(target, "SO_ACCEPTCONN") !== 0
  const peer = listening ? undefined : peerBytes(target, kind, family, localLength)
  const state: State = listening
    ? "Listening"
    : peer !== undefined
      ? "Connected"
      : bound
        ? "Bound"
        : "Unbound"

  const endpoint = new Endpoint(host, state, kind, family)
  endpoint.peer = peer
  endpoint.shortReadDrains = isPlainTcp(constants, kind, family, number(target, "SO_PROTOCOL"))
  endpoint.passesCredentials = family === "unix" && sockopt("SOL_SOCKET", "SO_PASSCRED", boolean).get(target)
  return endpoint
}
