// Built on a fast-check that the caller supplies, so that this package does not depend on one.
import type * as FastCheck from "effect/FastCheck"
import { maxPort, maxUint32 } from "../codecs/ipText.js"
import { sunPathSize } from "../codecs/unixText.js"
import { OtherValue, UnixAbstractValue, UnixPathValue, unnamed } from "../model/byteValues.js"
import { Ipv4Value, Ipv6Value, mappedIpv6, SocketV4Value, SocketV6Value } from "../model/ipValues.js"
import { PrefixValue, widthOf } from "../model/prefixValues.js"
import type {
  Addr,
  Ip,
  IpSocket,
  Ipv4,
  Ipv6,
  Other,
  Prefix,
  SocketV4,
  SocketV6,
  Unix,
  UnixAbstract,
  UnixPath
} from "../model/types.js"

export type Generators = Pick<typeof FastCheck, "array" | "constantFrom" | "integer" | "oneof" | "tuple">
export type Lazy<A> = (fc: Generators) => FastCheck.Arbitrary<A>

// A number capped at an edge, rather than the edge itself, so that an edge shrinks like any other number.
const withEdges = (fc: Generators, max: number, ...edges: Array<number>): FastCheck.Arbitrary<number> =>
  fc
    .tuple(fc.integer({ min: 0, max: max + (max >>> 2) }), fc.constantFrom(max, max, max, 0, ...edges))
    .map((both) => Math.min(...both))

export const ipv4: Lazy<Ipv4> = (fc) =>
  fc
    .array(withEdges(fc, 255, 1, 127, 224), { minLength: 4, maxLength: 4 })
    .map((octets) => new Ipv4Value([...octets]))

export const ipv6: Lazy<Ipv6> = (fc) =>
  fc.oneof(
    { withCrossShrink: true },
    {
      weight: 5,
      // Zero is frequent, since runs of it are where formatting goes wrong.
      arbitrary: fc
        .array(withEdges(fc, 0xffff, 0, 0, 0, 0, 1, 0xfe80, 0xff02), { minLength: 8, maxLength: 8 })
        .map((segments): Ipv6 => new Ipv6Value([...segments]))
    },
    { weight: 1, arbitrary: ipv4(fc).map(mappedIpv6) }
  )

export const ip: Lazy<Ip> = (fc) => fc.oneof({ withCrossShrink: true }, ipv4(fc), ipv6(fc))

export const prefix: Lazy<Prefix> = (fc) =>
  fc
    .tuple(ip(fc), withEdges(fc, 128, 8, 96))
    .map(([first, bits]) => new PrefixValue(first, bits % (widthOf(first) + 1)))

export const socketV4: Lazy<SocketV4> = (fc) =>
  fc.tuple(ipv4(fc), withEdges(fc, maxPort, 80)).map((parts) => new SocketV4Value(...parts))

export const socketV6: Lazy<SocketV6> = (fc) =>
  fc
    .tuple(
      ipv6(fc),
      withEdges(fc, maxPort, 80),
      withEdges(fc, maxUint32, 0, 1),
      withEdges(fc, maxUint32, 0, 0)
    )
    .map((parts) => new SocketV6Value(...parts))

export const ipSocket: Lazy<IpSocket> = (fc) =>
  fc.oneof({ withCrossShrink: true }, socketV4(fc), socketV6(fc))

// Pieces that mean something to the parser, among arbitrary bytes.
const pieces = [
  "a",
  "/",
  "@",
  "./",
  "unix:",
  "//",
  " ",
  "%41",
  "é",
  "\n",
  "\ufeff",
  "1.2.3.4:5",
  "x".repeat(sunPathSize)
]

const name = (
  fc: Generators,
  minByte: number,
  minLength: number,
  maxLength: number
): FastCheck.Arbitrary<Uint8Array> =>
  fc
    .array(
      fc.oneof(
        { withCrossShrink: true },
        {
          weight: 4,
          arbitrary: fc.constantFrom(...pieces).map((piece) => [...new TextEncoder().encode(piece)])
        },
        { weight: 1, arbitrary: withEdges(fc, 255).map((byte) => [Math.max(byte, minByte)]) }
      ),
      { minLength, maxLength: 6 }
    )
    .map((parts) => Uint8Array.from(parts.flat().slice(0, maxLength)))

export const unixPath: Lazy<UnixPath> = (fc) =>
  name(fc, 1, 1, sunPathSize).map((path) => new UnixPathValue(path))

export const unixAbstract: Lazy<UnixAbstract> = (fc) =>
  name(fc, 0, 0, sunPathSize - 1).map((bytes) => new UnixAbstractValue(bytes))

export const unix: Lazy<Unix> = (fc) =>
  fc.oneof(
    { withCrossShrink: true },
    { weight: 1, arbitrary: fc.constantFrom(unnamed) },
    { weight: 8, arbitrary: unixPath(fc) },
    { weight: 8, arbitrary: unixAbstract(fc) }
  )

export const other: Lazy<Other> = (fc) =>
  fc.tuple(fc.constantFrom(16, 0, 17, 0xffff), name(fc, 0, 0, 126)).map((parts) => new OtherValue(...parts))

export const addr: Lazy<Addr> = (fc) =>
  fc.oneof({ withCrossShrink: true }, socketV4(fc), socketV6(fc), unix(fc), other(fc))
