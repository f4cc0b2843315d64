import type { Addr } from "@sockstate/addr"
import type { Pipeable } from "effect/Pipeable"
import type { Encrypted, TypeId } from "./phantom.js"

/** A new socket, with no address. */
export type Unbound = "Unbound"
/** A socket with a local address. */
export type Bound = "Bound"
/** A socket that accepts connections. */
export type Listening = "Listening"
/** A socket with a peer. */
export type Connected = "Connected"

/** The four states. */
export type State = Unbound | Bound | Listening | Connected
/** How a socket carries data. */
export type Kind = "stream" | "datagram" | "seqpacket" | "raw"
/** The two IP families. */
export type IpFamily = "ipv4" | "ipv6"
/** The address family. `"other"` is any that this library has no address type for. */
export type Family = IpFamily | "unix" | "other"

/** A socket's domain: a name, or an `AF_…` number. */
export type Domain = IpFamily | "unix" | "netlink" | "packet" | number
/** A socket's protocol: a name, or a number that its domain understands. */
export type Protocol = "tcp" | "udp" | "icmp" | "icmpv6" | "mptcp" | number

/** A socket or a TLS connection. The calls that take this work alike on both. */
export interface SocketLike<
  out S extends State = State,
  out K extends Kind = Kind,
  out F extends Family = Family
> extends Pipeable {
  readonly [TypeId]: TypeId | Encrypted
  // In this order, the compiler holds a socket against the member of a union that differs only in its state.
  readonly family: F
  readonly kind: K
  /** The state that this handle was made in. */
  readonly state: S
}

/**
 * An opaque handle to a socket in state `S`. A transition returns a new handle and retires the old one,
 * which then fails with reason `"Stale"`.
 */
export interface Socket<
  out S extends State = State,
  out K extends Kind = Kind,
  out F extends Family = Family
> extends SocketLike<S, K, F> {
  readonly [TypeId]: TypeId
}

/** A connection that carries a stream of bytes, in the clear or under TLS. Take this wherever only reading and writing matter. */
export type ByteStream = SocketLike<Connected, "stream">

/** Bytes, a string that is sent as UTF-8, or a list of these that is sent as one. A message has at most 1,024. */
export type Payload = Uint8Array | string | ReadonlyArray<Uint8Array | string>

/** A buffer, or up to 1,024 that are filled in order. */
export type Buffers = Uint8Array | ReadonlyArray<Uint8Array>

/** An address value, its text, or on IP `"host:port"`. */
export type AddressInput = Addr.Addr | string

/** An address `A`: text, or a value whose type does not rule out family `F`. */
export type AddressFor<F, A> = A & NoInfer<Fits<A, F, string | Addr.OfFamily<F>>>

/** Resolves to `Otherwise` when the types show that address `A` is not of family `F`. */
export type Fits<A, F, Otherwise = "The address is of another family than the socket"> = [A] extends [
  Addr.Addr
]
  ? [A["family"] & F] extends [never]
    ? Otherwise
    : unknown
  : unknown

/** The IP family of an address, as far as its type shows. */
export type IpFamilyOf<A> = A extends string
  ? Extract<Addr.Parsed<A>, Addr.IpSocket>["family"]
  : A extends Addr.IpSocket
    ? A["family"]
    : IpFamily
