// The local address that goes into a packet's control message.
import { Addr } from "@sockstate/addr"
import { socketAddress } from "@sockstate/addr/siblings"
import { addressLanding, fromSockaddr, toSockaddr } from "../abi/address.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Endpoint } from "../engine/Endpoint.js"
import type { Kernel } from "../engine/Kernel.js"
import { check } from "../model/Fault.js"
import type { IpFamily } from "../model/types.js"
import { anyIp, ipOf } from "../names/interfaces.js"

/** Only the routing table knows a subnet's broadcast address: it refuses a plain socket. Connecting sends nothing. */
const probeBroadcast = ({ driver }: Kernel, ip: Addr.Ip): boolean => {
  const { AF_INET, EACCES, SOCK_DGRAM } = driver.constants
  const probe = check(driver.socket(AF_INET, SOCK_DGRAM, 0), { syscall: "socket" })
  const result = driver.connect(probe, toSockaddr(socketAddress(ip, 9), "ipv4"))
  driver.close(probe)
  return result === -EACCES!
}

const probed = new WeakMap<Endpoint, Map<string, boolean>>()
const mostProbed = 256

const isBroadcast = (endpoint: Endpoint, ip: Addr.Ip): boolean => {
  // It ends in at least two ones.
  if (ip.family !== "ipv4" || (Addr.ipToBytes(ip)[3]! & 3) !== 3) return false
  const text = String(ip)
  if (text === "255.255.255.255") return true
  let known = probed.get(endpoint)
  if (known === undefined || known.size === mostProbed) probed.set(endpoint, (known = new Map()))
  if (!known.has(text)) known.set(text, probeBroadcast(endpoint.kernel, ip))
  return known.get(text)!
}

const boundIp = ({ fd, kernel }: Descriptor): Addr.Ip => {
  const length = check(kernel.driver.getsockname(fd, addressLanding), { syscall: "getsockname" })
  return Addr.fromMapped((fromSockaddr(addressLanding, 0, length) as Addr.IpSocket).ip)
}

/**
 * The address that a packet of `family` leaves from: the given one, or else the socket's own, which an empty field
 * would override. The unspecified address leaves the choice to the routing table.
 */
export const sourceFor = (descriptor: Descriptor, source: unknown, family: IpFamily): Addr.Ip => {
  const canSend = (ip: Addr.Ip): boolean =>
    !Addr.isUnspecified(ip) && !Addr.isMulticast(ip) && !isBroadcast(descriptor.endpoint, ip)
  const given = source === undefined ? undefined : Addr.fromMapped(anyIp(source))
  if (given !== undefined && canSend(given)) return ipOf(given, family)
  const bound = boundIp(descriptor)
  if (bound.family === family && canSend(bound)) return bound
  return family === "ipv4" ? Addr.unspecifiedV4 : Addr.unspecifiedV6
}
