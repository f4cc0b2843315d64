import type { Addr } from "@sockstate/addr"
import { arbitraries as addresses } from "@sockstate/addr/siblings"
import type { Opt } from "@sockstate/core"
import { type OptionEntry, phantom } from "@sockstate/core/siblings"
import type { Arbitrary } from "fast-check"
import { Buffer } from "node:buffer"
import type { SeedOptions } from "./Faults.js"
import { callSequences } from "./generators/callArbitraries.js"
import type { FastCheck } from "./generators/FastCheck.js"
import { invalidText } from "./generators/textArbitraries.js"
import { valuesOf } from "./generators/valueArbitraries.js"
import type { Call, Protocol } from "./model/callTypes.js"
import type { Failure, Plan } from "./model/planTypes.js"

export type { FastCheck } from "./generators/FastCheck.js"

/** Options of the call sequences. */
export interface CallOptions {
  /** By default each sequence keeps to one protocol or a few, so that its sockets meet. */
  readonly protocols?: ReadonlyArray<Protocol> | undefined
  /** Default 60. */
  readonly maxLength?: number | undefined
}

/** Each shrinks towards its simplest value: zeros, short names, fewer pieces, fewer faults, fewer calls. */
export interface Arbitraries {
  readonly ipv4: Arbitrary<Addr.Ipv4>
  /** With runs of zeros, link-local, multicast and IPv4-mapped addresses. */
  readonly ipv6: Arbitrary<Addr.Ipv6>
  readonly ip: Arbitrary<Addr.Ip>
  readonly socketV4: Arbitrary<Addr.SocketV4>
  /** With scope ids and flow info. */
  readonly socketV6: Arbitrary<Addr.SocketV6>
  readonly ipSocket: Arbitrary<Addr.IpSocket>
  /** With paths of the greatest length, and ones that are not UTF-8. */
  readonly unixPath: Arbitrary<Addr.UnixPath>
  readonly unixAbstract: Arbitrary<Addr.UnixAbstract>
  readonly unix: Arbitrary<Addr.Unix>
  readonly other: Arbitrary<Addr.Other>
  readonly addr: Arbitrary<Addr.Addr>
  /** Text that `Addr.parse` accepts. */
  readonly addressText: Arbitrary<string>
  /** Text that `Addr.parse` refuses, most of it one slip from an address. */
  readonly invalidAddressText: Arbitrary<string>
  /** Values within the range of a built-in option. It throws for one of your own. */
  readonly optionValue: <A>(option: Opt.Writable<A, never, never, never>) => Arbitrary<A>
  /** Bytes, most of them short, and some just at a usual boundary. The default `maxLength` is 2,048. */
  readonly payload: (options?: {
    readonly minLength?: number | undefined
    readonly maxLength?: number | undefined
  }) => Arbitrary<Uint8Array>
  /** Sizes of pieces, for a plan's `readSizes` or `writeSizes`. */
  readonly pieceSizes: Arbitrary<Array<number>>
  /** These bytes, cut into pieces that are never empty. */
  readonly split: (bytes: Uint8Array) => Arbitrary<Array<Uint8Array>>
  /** Fault plans without latency. A `lossy` one may also lose datagrams, reset connections and fail calls. */
  readonly faults: (options?: SeedOptions) => Arbitrary<Plan>
  /** Sequences for `Calls.run` in which every call would compile. */
  readonly legalCalls: (options?: CallOptions) => Arbitrary<Array<Call>>
  /** Sequences for `Calls.run` in which some calls are on the wrong socket, a stale one or a closed one. */
  readonly illegalCalls: (options?: CallOptions) => Arbitrary<Array<Call>>
}

const boundaries = [127, 128, 255, 256, 1472, 1473, 2048, 4096, 8192, 16_384, 65_507, 65_535, 65_536]

const payload =
  (fc: FastCheck): Arbitraries["payload"] =>
  ({ minLength = 0, maxLength = Math.max(minLength, 2048) } = {}) => {
    const short = fc.uint8Array({ minLength, maxLength: Math.min(maxLength, minLength + 32) })
    const edges = boundaries.filter((length) => length >= minLength && length <= maxLength)
    const length = fc.oneof(
      { withCrossShrink: true },
      fc.integer({ min: minLength, max: maxLength }),
      fc.constantFrom(...edges, maxLength)
    )
    // A repeated pattern, since shrinking thousands of separate bytes takes thousands of runs.
    const long = fc
      .tuple(length, fc.uint8Array({ minLength: 1, maxLength: 13 }))
      .map(([size, pattern]) => Uint8Array.from(Buffer.alloc(size, pattern)))
    return fc.oneof(
      { withCrossShrink: true },
      { weight: 3, arbitrary: short },
      { weight: 1, arbitrary: long }
    )
  }

const failures: ReadonlyArray<Pick<Failure, "call" | "code">> = [
  { call: "recv", code: "ECONNRESET" },
  { call: "recv", code: "ETIMEDOUT" },
  { call: "send", code: "EPIPE" },
  { call: "send", code: "ENOBUFS" },
  { call: "connect", code: "ECONNREFUSED" },
  { call: "connect", code: "ENETUNREACH" },
  { call: "accept", code: "EMFILE" },
  { call: "accept", code: "ECONNABORTED" },
  { call: "socket", code: "EMFILE" }
]

const faults =
  (fc: FastCheck, pieceSizes: Arbitraries["pieceSizes"]): Arbitraries["faults"] =>
  ({ lossy = false } = {}) => {
    const chance = (most: number): Arbitrary<number> => fc.nat(3).map((steps) => (steps * most) / 3)
    const failure = fc
      .tuple(fc.constantFrom(...failures), fc.integer({ min: 1, max: 8 }))
      .map(([what, nth]) => ({ ...what, nth }))
    // Chances come first, so that they shrink away before the scripts, which say more.
    const plan = fc.record({
      shortReads: chance(0.75),
      shortWrites: chance(0.75),
      duplication: chance(0.1875),
      reordering: chance(0.375),
      ...(lossy && {
        loss: chance(0.375),
        resets: chance(0.046875),
        errors: fc.array(failure, { maxLength: 2 })
      }),
      seed: fc.nat(),
      writeSizes: pieceSizes,
      readSizes: pieceSizes,
      datagrams: fc.array(fc.constantFrom("deliver", "duplicate", "delay", lossy ? "lose" : "deliver"), {
        maxLength: 6
      })
    })
    const matters = ([key, value]: [string, unknown]): boolean =>
      key === "seed" || (Array.isArray(value) ? value.length > 0 : value !== 0)
    return plan.map((whole): Plan => Object.fromEntries(Object.entries(whole).filter(matters)))
  }

/** Builds the arbitraries on your own fast-check: `Arbitraries.make(fc)`. */
export const make = (fc: FastCheck): Arbitraries => {
  const pieceSizes = fc.array(
    fc.oneof({ withCrossShrink: true }, fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 2048 })),
    { maxLength: 12 }
  )
  return {
    ipv4: addresses.ipv4(fc),
    ipv6: addresses.ipv6(fc),
    ip: addresses.ip(fc),
    socketV4: addresses.socketV4(fc),
    socketV6: addresses.socketV6(fc),
    ipSocket: addresses.ipSocket(fc),
    unixPath: addresses.unixPath(fc),
    unixAbstract: addresses.unixAbstract(fc),
    unix: addresses.unix(fc),
    other: addresses.other(fc),
    addr: addresses.addr(fc),
    addressText: addresses.addr(fc).map(String),
    invalidAddressText: invalidText(fc),
    optionValue: (option) => {
      const values = (phantom(option) as OptionEntry).access?.values
      if (values === undefined) throw new TypeError(`The values of the option ${option?.name} are not known.`)
      return phantom(valuesOf(fc, values))
    },
    payload: payload(fc),
    pieceSizes,
    split: (bytes) =>
      fc.array(fc.nat(bytes.length), { maxLength: 32 }).map((cuts) => {
        const edges = [...new Set([0, ...cuts, bytes.length])].sort((a, b) => a - b)
        return edges.slice(1).map((end, index) => bytes.subarray(edges[index], end))
      }),
    faults: faults(fc, pieceSizes),
    legalCalls: (options) =>
      callSequences(fc, options?.protocols, fc.constant(false), options?.maxLength ?? 60),
    illegalCalls: (options) =>
      callSequences(
        fc,
        options?.protocols,
        fc.constantFrom(false, false, false, true),
        options?.maxLength ?? 60
      )
  }
}
