// The sockets that can exchange messages with any address: as types, and for the check at run time.
// The members of each union overlap, because a type parameter must fit one of them whole.
import { type Allowed, ipFamilies } from "./allowed.js"
import type { Bound, Connected, IpFamily, Socket, Unbound } from "./types.js"

/** The sockets that may receive from any address. */
export type CanRecvFrom =
  Socket<Bound | Connected, "datagram" | "raw"> | Socket<Unbound | Bound | Connected, "raw", IpFamily>

/** The sockets that may send to any address. The kernel would bind an Unbound IP datagram socket silently. */
export type CanSendTo = CanRecvFrom | Socket<Unbound | Bound | Connected, "datagram", "unix">

/** A raw IP socket needs no address of its own. Any other would be bound silently, unless it is a Unix one. */
export const canRecvFrom: ReadonlyArray<Allowed> = [
  { states: ["Bound", "Connected"], kinds: ["datagram", "raw"] },
  { states: ["Unbound"], kinds: ["raw"], families: ipFamilies }
]

export const canSendTo: ReadonlyArray<Allowed> = [
  ...canRecvFrom,
  { states: ["Unbound"], kinds: ["datagram"], families: ["unix"] }
]

/** The sockets that exchange messages with one peer. */
export const hasMessagePeer = { states: ["Connected"], kinds: ["datagram", "seqpacket", "raw"] } as const
