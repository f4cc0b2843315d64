// What there are generators of, whichever library's generators they are.
import type { Addr } from "@sockstate/addr"
import type { Opt } from "@sockstate/core"
import type { Kind, TypeLambda } from "effect/HKT"
import type { Call, Protocol } from "../model/callTypes.js"
import type { Plan, SeedOptions } from "../model/planTypes.js"

type Of<F extends TypeLambda, A> = Kind<F, never, never, never, A>

/** Options of the call sequences. */
export interface CallOptions {
  /** By default each sequence keeps to one protocol or a few, so that its sockets meet. */
  readonly protocols?: ReadonlyArray<Protocol> | undefined
  /** Default 60. */
  readonly maxLength?: number | undefined
}

/** The generators, each as an `F` of its values. */
export interface Catalog<F extends TypeLambda> {
  readonly ipv4: Of<F, Addr.Ipv4>
  /** With runs of zeros, link-local, multicast and IPv4-mapped addresses. */
  readonly ipv6: Of<F, Addr.Ipv6>
  readonly ip: Of<F, Addr.Ip>
  readonly socketV4: Of<F, Addr.SocketV4>
  /** With scope ids and flow info. */
  readonly socketV6: Of<F, Addr.SocketV6>
  readonly ipSocket: Of<F, Addr.IpSocket>
  /** With paths of the greatest length, and ones that are not UTF-8. */
  readonly unixPath: Of<F, Addr.UnixPath>
  readonly unixAbstract: Of<F, Addr.UnixAbstract>
  readonly unix: Of<F, Addr.Unix>
  readonly other: Of<F, Addr.Other>
  readonly addr: Of<F, Addr.Addr>
  /** Text that `Addr.parse` accepts. */
  readonly addressText: Of<F, string>
  /** Text that `Addr.parse` refuses, most of it one slip from an address. */
  readonly invalidAddressText: Of<F, string>
  /** Values within the range of a built-in option. It throws for one of your own. */
  readonly optionValue: <A>(option: Opt.Writable<A, never, never, never>) => Of<F, A>
  /** Bytes, most of them short, and some just at a usual boundary. The default `maxLength` is 2,048. */
  readonly payload: (options?: {
    readonly minLength?: number | undefined
    readonly maxLength?: number | undefined
  }) => Of<F, Uint8Array>
  /** Sizes of pieces, for a plan's `readSizes` or `writeSizes`. */
  readonly pieceSizes: Of<F, Array<number>>
  /** These bytes, cut into pieces that are never empty. */
  readonly split: (bytes: Uint8Array) => Of<F, Array<Uint8Array>>
  /**
   * Fault plans. A `lossy` one may also lose datagrams, reset connections and fail calls. With `hosts` it may also
   * have latency, jitter, shuffling, partitions and crashes.
   */
  readonly faults: (options?: SeedOptions) => Of<F, Plan>
  /** Sequences for `Calls.run` in which every call would compile. */
  readonly legalCalls: (options?: CallOptions) => Of<F, Array<Call>>
  /** Sequences for `Calls.run` in which some calls are on the wrong socket, a stale one or a closed one. */
  readonly illegalCalls: (options?: CallOptions) => Of<F, Array<Call>>
}
