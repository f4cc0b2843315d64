// The structs that name a multicast group, a source and an interface.
import { Addr } from "@sockstate/addr"
import { socketAddress } from "@sockstate/addr/siblings"
import { maxAddressBytes } from "@sockstate/native"
import { group_source_req, ip_mreq_source, ip_mreqn, ipv6_mreq } from "../abi/structs.js"
import type { Kernel } from "../engine/Kernel.js"
import { refuse } from "../model/Fault.js"
import { indexOf, type Interface, ipOf } from "../names/interfaces.js"

/** An IPv4 group, and where to hear it. */
export interface MembershipV4 {
  readonly group: Addr.Ipv4 | string
  /** An interface's index, name or address. By default the routing table chooses. */
  readonly interface?: Interface | Addr.Ipv4 | undefined
}

/** An IPv6 group, and where to hear it. */
export interface MembershipV6 {
  readonly group: Addr.Ipv6 | string
  /** By default the routing table chooses. */
  readonly interface?: Interface | undefined
}

/** A group, the one sender to hear it from, and where. */
export interface SourceMembership<Ip extends Addr.Ip> {
  readonly group: Ip | string
  readonly source: Ip | string
  /** An interface's index or name, or for IPv4 its address. By default the routing table chooses. */
  readonly interface?: Interface | Extract<Ip, Addr.Ipv4> | undefined
}

export const isAddress = (allowed: unknown): boolean =>
  Addr.isIp(allowed) || (typeof allowed === "string" && /^[\d.]+$/.test(allowed))

const groupOf = (input: unknown, family: "ipv4" | "ipv6"): Addr.Ip => {
  const group = ipOf(input, family)
  if (!Addr.isMulticast(group)) throw refuse("InvalidAddress", `${group} is not a multicast address`)
  return group
}

export const interfaceV4 = (
  allowed: Interface | Addr.Ipv4,
  kernel: Kernel,
  group: Addr.Ip = Addr.unspecifiedV4
): Uint8Array =>
  ip_mreqn.encode({
    group: Addr.ipToBytes(group),
    address: Addr.ipToBytes(isAddress(allowed) ? ipOf(allowed, "ipv4") : Addr.unspecifiedV4),
    index: isAddress(allowed) ? 0 : indexOf(kernel, allowed)
  })

export const membershipV4 = (value: MembershipV4, kernel: Kernel): Uint8Array =>
  interfaceV4(value?.interface ?? 0, kernel, groupOf(value?.group, "ipv4"))

export const membershipV6 = (value: MembershipV6, kernel: Kernel): Uint8Array =>
  ipv6_mreq.encode({
    group: Addr.ipToBytes(groupOf(value?.group, "ipv6")),
    index: indexOf(kernel, value?.interface ?? 0)
  })

const storage = (ip: Addr.Ip): Uint8Array => {
  const bytes = new Uint8Array(maxAddressBytes)
  bytes.set(Addr.toSockaddr(socketAddress(ip, 0)))
  return bytes
}

export const sourceMembership =
  <Ip extends Addr.Ip>(family: Ip["family"]) =>
  (value: SourceMembership<Ip>, kernel: Kernel): Uint8Array =>
    group_source_req.encode({
      index: indexOf(kernel, value?.interface ?? 0),
      padding: 0,
      group: storage(groupOf(value?.group, family)),
      source: storage(ipOf(value?.source, family))
    })

export const sourceMembershipAt = (value: SourceMembership<Addr.Ipv4>): Uint8Array =>
  ip_mreq_source.encode({
    group: Addr.ipToBytes(groupOf(value.group, "ipv4")),
    address: Addr.ipToBytes(ipOf(value.interface, "ipv4")),
    source: Addr.ipToBytes(ipOf(value.source, "ipv4"))
  })
