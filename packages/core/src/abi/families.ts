// Between the names in types and the kernel's numbers.
import { type Constants, host } from "@sockstate/native"
import { families, kinds } from "../model/allowed.js"
import { maxInt, oneOf, wholeNumber } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import type { Domain, Family, Kind, Protocol } from "../model/types.js"

const typedDomains = { ipv4: "AF_INET", ipv6: "AF_INET6", unix: "AF_UNIX" } as const
const domains = { ...typedDomains, other: "AF_UNSPEC" } as const
const types = {
  stream: "SOCK_STREAM",
  datagram: "SOCK_DGRAM",
  seqpacket: "SOCK_SEQPACKET",
  raw: "SOCK_RAW"
} as const

export const domainOf = (constants: Constants, family: Family): number => constants[domains[family]]
export const typeOf = (constants: Constants, kind: Kind): number => constants[types[kind]]

export const familyOf = (constants: Constants, domain: number): Family =>
  families.find((family) => domainOf(constants, family) === domain) ?? "other"

export const kindOf = (constants: Constants, type: number): Kind | undefined =>
  kinds.find((kind) => typeOf(constants, kind) === type)

export const isPlainTcp = (constants: Constants, kind: Kind, family: Family, protocol: number): boolean =>
  kind === "stream" &&
  (family === "ipv4" || family === "ipv6") &&
  (protocol === 0 || protocol === constants["IPPROTO_TCP"])

type Names<A> = { readonly [Name in Extract<A, string>]: string }

const domainNames: Names<Domain> = { ...typedDomains, netlink: "AF_NETLINK", packet: "AF_PACKET" }
const protocolNames: Names<Protocol> = {
  tcp: "IPPROTO_TCP",
  udp: "IPPROTO_UDP",
  icmp: "IPPROTO_ICMP",
  icmpv6: "IPPROTO_ICMPV6",
  mptcp: "IPPROTO_MPTCP"
}

const numberBy =
  (what: string, names: Record<string, string>) =>
  (constants: Constants, value: unknown): number => {
    if (typeof value !== "string") return wholeNumber(what, value, 0, maxInt)
    const number = constants[names[oneOf(what, value, Object.keys(names))]!]
    if (number === undefined) throw refuse("Unsupported", `${host.system} has no ${value}`)
    return number
  }

const nameBy =
  <A>(names: Names<A>) =>
  (constants: Constants, number: number): A =>
    (Object.entries<string>(names).find(([, name]) => constants[name] === number)?.[0] ?? number) as A

export const domainNumber = numberBy("the domain", domainNames)
export const protocolNumber = numberBy("the protocol", protocolNames)
export const domainName = nameBy<Domain>(domainNames)
export const protocolName = nameBy<Protocol>(protocolNames)

export const flagNames = {
  confirm: "MSG_CONFIRM",
  dontRoute: "MSG_DONTROUTE",
  endOfRecord: "MSG_EOR",
  errorQueue: "MSG_ERRQUEUE",
  more: "MSG_MORE",
  outOfBand: "MSG_OOB"
} as const
