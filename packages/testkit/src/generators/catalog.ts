// Every generator, built on one fast-check.
import { arbitraries as addresses } from "@sockstate/addr/siblings"
import { type OptionEntry, phantom } from "@sockstate/core/siblings"
import { Buffer } from "node:buffer"
import { callSequences } from "./callArbitraries.js"
import type { Catalog } from "./catalogTypes.js"
import type { FastCheck, FastCheckLambda } from "./FastCheck.js"
import { pieceSizes, plans } from "./planArbitraries.js"
import { invalidText } from "./textArbitraries.js"
import { valuesOf } from "./valueArbitraries.js"

const boundaries = [127, 128, 255, 256, 1472, 1473, 2048, 4096, 8192, 16_384, 65_507, 65_535, 65_536]

const payload =
  (fc: FastCheck): Catalog<FastCheckLambda>["payload"] =>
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

export const catalogOn = (fc: FastCheck): Catalog<FastCheckLambda> => ({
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
  pieceSizes: pieceSizes(fc),
  split: (bytes) =>
    fc.array(fc.nat(bytes.length), { maxLength: 32 }).map((cuts) => {
      const edges = [...new Set([0, ...cuts, bytes.length])].sort((a, b) => a - b)
      return edges.slice(1).map((end, index) => bytes.subarray(edges[index], end))
    }),
  faults: (options) => plans(fc, options),
  legalCalls: (options) =>
    callSequences(fc, options?.protocols, fc.constant(false), options?.maxLength ?? 60),
  illegalCalls: (options) =>
    callSequences(
      fc,
      options?.protocols,
      fc.constantFrom(false, false, false, true),
      options?.maxLength ?? 60
    )
})
