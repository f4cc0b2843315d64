// The types that say which addresses a socket may send or connect to.
import type { Addr } from "@sockstate/addr"
import type { Fits } from "./types.js"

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
  : [K] extends ["datagram" | "raw"]
    ? Reaches<A extends ReadonlyArray<infer Each> ? Each : A, K, F, Otherwise>
    : NoList

/** What an address of family `F` may be written as. */
export type Written<F> = string | Addr.OfFamily<F>
