// The types that the one-step constructors of TCP, UDP and TLS share.
import type { Addr } from "@sockstate/addr"
import type { IfLeftOut, Refuse } from "../model/inference.js"
import type { AddressInput, IpFamily, IpFamilyOf } from "../model/types.js"
import type { HostAndPort } from "../names/spelled.js"

/** An address to dial. */
export type Remote = AddressInput | HostAndPort

/** An address to bind, or a port alone. */
export type Local = Remote | number

type IsNoIp<A> = A extends string
  ? Addr.Parsed<A> extends Addr.Unix
    ? true
    : false
  : A extends Addr.Unix | Addr.Other
    ? true
    : false

/** Refuses an address whose type shows that it is no IP one. */
export type OnlyIp<A> = Refuse<
  IsNoIp<A>,
  "this is no IP address; a path needs Unix.listen, Unix.bind or Unix.connect"
>

/** One `A` or a list. The conditional keeps the union whole, so that `A` may be inferred as a union too. */
export type OneOrMore<A> = [A] extends [never] ? A | ReadonlyArray<A> : A | ReadonlyArray<A>

/** The family of the socket: the address's, or else that of the `family` option where that is sure to be given. */
export type FamilyMade<A, F, Given = []> = NoInfer<
  IpFamilyOf<A> & (IpFamily extends IpFamilyOf<A> ? F | IfLeftOut<Given, "family", IpFamily> : IpFamily)
>
