// The further ways that a one-step constructor takes an address.
import type { Addr } from "@sockstate/addr"
import { clean, type Use } from "@sockstate/addr/siblings"
import { valid } from "../abi/address.js"

/** A host and a port apart, as Node takes them. An IPv6 host needs no brackets. */
export interface HostAndPort {
  /** To listen on every interface, leave it out. */
  readonly host?: Addr.Ip | string | undefined
  readonly port: number | string
}

/** A Unix socket's path, as Node takes it. */
export interface Path {
  readonly path: string
}

export const uses = {
  tcpLocal: { schemes: ["tcp"], isLocal: true },
  tcpPeer: { schemes: ["tcp"], isLocal: false },
  tlsPeer: { schemes: ["tls", "tcp", "ssl"], isLocal: false },
  udpLocal: { schemes: ["udp"], isLocal: true },
  unix: { schemes: ["unix"], isLocal: false }
} as const satisfies Record<string, Use>

/** An address in its one spelling, or a port alone as a number. It throws a fault for one that is ambiguous. */
export const respelled = (input: unknown, use: Use): unknown => valid(clean(input, use))
