// An IPv6 socket that carries IPv4 too, as mapped addresses.
import { Addr } from "@sockstate/addr"
import { toAddress, toSockaddr } from "../abi/address.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Slot } from "../engine/Slot.js"
import { type Fault, refuse } from "../model/Fault.js"
import type { IpFamily } from "../model/types.js"
import { type Access, sockopt } from "./access.js"
import { boolean } from "./codecs.js"

const onlyV6 = sockopt("IPPROTO_IPV6", "IPV6_V6ONLY", boolean)
const carriesIpv4 = new Slot<boolean>()

/** The kernel also turns only-v6 on when a socket binds to one IPv6 address. After the bind it cannot change. */
export const isDualStack = (descriptor: Descriptor): boolean => {
  const { endpoint } = descriptor
  if (endpoint.family !== "ipv6" || endpoint.kind === "raw") return false
  if (endpoint.state === "Unbound") return !onlyV6.get(descriptor)
  return carriesIpv4.get(endpoint) ?? carriesIpv4.set(endpoint, !onlyV6.get(descriptor))
}

const carriesNoIpv4 = (): Fault =>
  refuse("WrongFamily", "it is for IPv4, and the socket carries only IPv6", {
    cure: "A dual-stack socket is a TCP or UDP one on a port alone or on [::], with OnlyV6 off."
  })

/** An option about IPv4 alone. An IPv6 socket that carries none refuses it, though the kernel would not. */
export const forIpv4 = <In, Out>(access: Access<In, Out>): Access<In, Out> => ({
  ...access,
  set: (descriptor, value) => {
    if (descriptor.endpoint.family === "ipv6" && !isDualStack(descriptor)) throw carriesNoIpv4()
    access.set(descriptor, value)
  }
})

const chosen = new Slot<Set<Access<never, unknown>>>()

/**
 * An option that has a twin for the other family. On a dual-stack socket its value is the twin's too, where it
 * `suits` that, until the twin is given one of its own.
 */
export const withTwin = <In, Out>(
  own: Access<In, Out>,
  twin: Access<never, unknown>,
  suits: (value: In) => boolean = () => true
): Access<In, Out> => ({
  ...own,
  set: (descriptor, value) => {
    own.set(descriptor, value)
    if (!isDualStack(descriptor)) return
    const given = chosen.get(descriptor.endpoint) ?? new Set()
    chosen.set(descriptor.endpoint, given.add(own))
    if (!given.has(twin) && suits(value)) twin.set(descriptor, value as never)
  }
})

const mapped = new WeakMap<Addr.Addr, Addr.Addr>()

/** The bytes of an address to send to. A dual-stack datagram socket takes a plain IPv4 one. */
export const toDestination = (input: unknown, descriptor: Descriptor): Uint8Array => {
  const { family, kind } = descriptor.endpoint
  if (family !== "ipv6" || kind !== "datagram") return toSockaddr(input, family)
  const address = toAddress(input, family)
  if (address.family !== "ipv4") return toSockaddr(address, family)
  if (!isDualStack(descriptor)) throw carriesNoIpv4()
  if (!mapped.has(address)) mapped.set(address, Addr.toMapped(address))
  return toSockaddr(mapped.get(address), family)
}

/** The families that a socket can send to. */
export const reachOf = (descriptor: Descriptor): IpFamily | "both" =>
  descriptor.endpoint.kind === "datagram" && isDualStack(descriptor)
    ? "both"
    : (descriptor.endpoint.family as IpFamily)
