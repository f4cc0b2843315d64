// Asks the kernel what a descriptor is.
import { Addr } from "@sockstate/addr"
import { addressLanding, fromSockaddr } from "../abi/address.js"
import { familyOf, isPlainTcp, kindOf } from "../abi/families.js"
import { Endpoint } from "../engine/Endpoint.js"
import type { Kernel } from "../engine/Kernel.js"
import { maxInt } from "../model/arguments.js"
import { check, Fault, refuse } from "../model/Fault.js"
import type { Family, Kind, State } from "../model/types.js"
import { constant, hasConstant, probeInt, sockopt, type Target } from "../options/access.js"
import { integer } from "../options/codecs.js"
import { coalesces, passesCredentials } from "../options/mirrors.js"

const number = (target: Target, name: string): number =>
  sockopt("SOL_SOCKET", name, integer(0, maxInt)).get(target)

const isSet = (address: Addr.Addr, kind: Kind): boolean => {
  if (address._tag === "Other") return address.data.some((byte) => byte !== 0)
  if (address.family === "unix") return address._tag !== "UnixUnnamed"
  // A raw socket reports its protocol as its port, and UDP keeps its address after losing its port.
  return (kind !== "datagram" && !Addr.isUnspecified(address)) || (kind !== "raw" && address.port !== 0)
}

export const isBound = ({ fd, kernel }: Target, kind: Kind, family: Family): boolean => {
  const length = kernel.driver.getsockname(fd, addressLanding)
  // Some families have no names at all.
  if (family !== "other") check(length, { syscall: "getsockname" })
  return length > 0 && isSet(fromSockaddr(addressLanding, 0, length), kind)
}

const peerBytes = (target: Target, kind: Kind, family: Family): Uint8Array | undefined => {
  const { fd, kernel } = target
  const isIp = family === "ipv4" || family === "ipv6"
  const bytes = new Uint8Array(isIp ? kernel.driver.getsockname(fd, addressLanding) : addressLanding.length)
  // On IP, SO_PEERNAME also answers for a connection that has been reset. It needs the exact length.
  const named =
    isIp && hasConstant(target, "SO_PEERNAME")
      ? kernel.driver.getsockopt(fd, constant(target, "SOL_SOCKET"), constant(target, "SO_PEERNAME"), bytes)
      : -1
  // An emulator such as qemu lacks that option.
  const length = named < 0 ? kernel.driver.getpeername(fd, bytes) : named
  // Netlink names the kernel as the peer of a socket that never connected.
  if (length < 0 || (family === "other" && !isSet(fromSockaddr(bytes, 0, length), kind))) return undefined
  return bytes.subarray(0, length)
}

const typeOf = (target: Target): number => {
  try {
    return number(target, "SO_TYPE")
  } catch (thrown) {
    const { driver } = target.kernel
    // An O_PATH descriptor is open, yet getsockopt(2) says that it is not.
    const copy =
      thrown instanceof Fault && thrown.why === driver.constants["EBADF"] ? driver.dup(target.fd) : -1
    if (copy < 0) throw thrown
    driver.close(copy)
    throw new Fault(driver.constants["ENOTSOCK"]!)
  }
}

export const examine = (kernel: Kernel, fd: number): Endpoint => {
  const { constants } = kernel.driver
  const target = { kernel, fd }
  const type = typeOf(target)
  const kind = kindOf(constants, type)
  if (kind === undefined) throw refuse("Unsupported", `socket type ${type} is none of the four kinds`)
  const family = familyOf(constants, number(target, "SO_DOMAIN"))
  const bound = isBound(target, kind, family)
  const listening = number(target, "SO_ACCEPTCONN") !== 0
  const peer = listening ? undefined : peerBytes(target, kind, family)
  const unconnected: State = listening ? "Listening" : bound ? "Bound" : "Unbound"

  const endpoint = new Endpoint(kernel, peer === undefined ? unconnected : "Connected", kind, family)
  endpoint.peer = peer
  endpoint.isShared = true
  // Only a listener's connections are new, and so known to hold no urgent mark.
  endpoint.shortReadDrains = listening && isPlainTcp(constants, kind, family, number(target, "SO_PROTOCOL"))
  if (family === "unix" && hasConstant(target, "SO_PASSCRED") && number(target, "SO_PASSCRED") !== 0)
    passesCredentials.set(endpoint, true)
  if (endpoint.isIp && kind === "datagram" && probeInt(target, "IPPROTO_UDP", "UDP_GRO"))
    coalesces.set(endpoint, true)
  return endpoint
}
