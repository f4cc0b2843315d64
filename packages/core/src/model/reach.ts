// The types that say which addresses a socket may send or connect to.
import type { Addr } from "@sockstate/addr"
import type { IsNever, Refuse } from "./inference.js"
import type { Fits, Socket } from "./types.js"

/** {@link Fits} for a destination. An IPv6 datagram socket may be dual-stack, and so takes an IPv4 address too. */
export type Reaches<A, K, F, Otherwise = "The address is of another family than the socket"> = Fits<
  A,
  F,
  [A, K, F] extends [Addr.SocketV4, "datagram", "ipv6"] ? unknown : Otherwise
>

/** {@link Reaches} for one address or, on a datagram or raw socket, a list. */
export type ReachesAny<
  A,
  K,
  F,
  Otherwise = "The address is of another family than the socket",
  NoList = "A stream socket takes one address; Tcp.connect takes a list"
> = [Extract<A, ReadonlyArray<unknown>>] extends [never]
  ? Reaches<A, K, F, Otherwise>
  : [K & ("stream" | "seqpacket")] extends [never]
    ? Reaches<A extends ReadonlyArray<infer Each> ? Each : A, K, F, Otherwise>
    : NoList

/** What an address of family `F` may be written as. */
export type Written<F> = string | Addr.OfFamily<F>

type Disjoint<A, F> = A extends Addr.Addr ? IsNever<A["family"] & F> : false

type MissesFamily<A, T extends Socket> = A extends Addr.SocketV4
  ? IsNever<
      (T["family"] & "ipv4") | ([T["kind"] & "datagram"] extends [never] ? never : T["family"] & "ipv6")
    >
  : Disjoint<A, T["family"]>

type Destination<M> = M extends { readonly to: infer A } ? Exclude<A, undefined> : never

/** Refuses messages that are all addressed to a family which socket `T` cannot reach. */
export type Addressed<M, T extends Socket> = Refuse<
  [Destination<M>] extends [never] ? false : MissesFamily<Destination<M>, T>,
  "the address is of another family than the socket"
>
