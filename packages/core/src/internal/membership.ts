// The structs that name a multicast group and an interface.
import { Addr } from "@sockstate/addr"
import { parseIp } from "@sockstate/addr/internal/parse"
import type { Codec } from "../opt/types.js"
import { valid } from "./address.js"
import { maxInt, wholeNumber } from "./arguments.js"
import { refuse } from "./Fault.js"
import { ip_mreqn, ipv6_mreq } from "./structs.js"

/** An IPv4 group, and where to hear it. */
export interface MembershipV4 {
  readonly group: Addr.Ipv4 | string
  /** An interface's address or index. By default the routing table chooses. */
  readonly interface?: Addr.Ipv4 | string | number | undefined
}

/** An IPv6 group, and where to hear it. */
export interface MembershipV6 {
  readonly group: Addr.Ipv6 | string
  /** An interface's index. By default the routing table chooses. */
  readonly interface?: number | undefined
}

const ipOf = (input: unknown, family: "ipv4" | "ipv6"): Addr.Ip => {
  const ip = Addr.isIp(input) ? input : valid(parseIp(input))
  if (ip.family !== family) throw refuse("WrongFamily", `${ip} is not an ${family} address`)
  return ip
}

const groupBytes = (input: unknown, family: "ipv4" | "ipv6"): Uint8Array => {
  const group = ipOf(input, family)
  if (!Addr.isMulticast(group)) throw refuse("InvalidAddress", `${group} is not a multicast address`)
  return Addr.ipToBytes(group)
}

const indexOf = (index: unknown): number => wholeNumber("the interface index", index, 0, maxInt)

const encoder = <A>(encode: (value: A) => Uint8Array): Codec<A, void> => ({
  size: 0,
  encode,
  decode: () => {}
})

export const membershipV4: Codec<MembershipV4, void> = encoder((value: MembershipV4) => {
  const where = value?.interface ?? 0
  return ip_mreqn.encode({
    group: groupBytes(value?.group, "ipv4"),
    address: Addr.ipToBytes(typeof where === "number" ? Addr.unspecifiedV4 : ipOf(where, "ipv4")),
    index: typeof where === "number" ? indexOf(where) : 0
  })
})

export const membershipV6: Codec<MembershipV6, void> = encoder((value: MembershipV6) =>
  ipv6_mreq.encode({ group: groupBytes(value?.group, "ipv6"), index: indexOf(value?.interface ?? 0) })
)
