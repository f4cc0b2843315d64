// Between the names in types and the kernel's numbers.
import type { Constants } from "@sockstate/native"
import type { Family, Kind } from "../socket/types.js"
import { families, kinds } from "./where.js"

const domains = { ipv4: "AF_INET", ipv6: "AF_INET6", unix: "AF_UNIX", other: "AF_UNSPEC" } as const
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
