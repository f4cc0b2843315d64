import type * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as internal from "../codecs/parse.js"
import type { AddressError } from "../model/AddressError.js"
import { isIp, isIpSocket } from "../model/guards.js"
import { invalid, orThrow, toEffect } from "../model/outcome.js"
import { covers, PrefixValue, widthOf } from "../model/prefixValues.js"
import { describe } from "../model/quote.js"
import type { Addr, Ip, Prefix } from "../model/types.js"

/** Parses CIDR text: `"10.0.0.0/8"`, `"2001:db8::/32"`, or an address alone. No bit may be set past the length. */
export const parsePrefix = (text: string): Effect.Effect<Prefix, AddressError> =>
  toEffect(() => internal.parsePrefix(text))

/** {@link parsePrefix} for constants: it throws the `AddressError`. */
export const unsafeParsePrefix = (text: string): Prefix => orThrow(internal.parsePrefix(text))

/** The prefix of that length that an address is in. */
export const prefix = (ip: Ip, bits: number): Effect.Effect<Prefix, AddressError> =>
  toEffect<Prefix>(() => {
    if (!isIp(ip)) return invalid(ip, "it is not an IP address value")
    return Number.isInteger(bits) && bits >= 0 && bits <= widthOf(ip)
      ? new PrefixValue(ip, bits)
      : invalid(
          String(ip),
          `the prefix length must be a whole number from 0 to ${widthOf(ip)}, not ${describe(bits)}`
        )
  })

/**
 * Whether an address is in a prefix, or in any of a list. A mapped address counts as IPv4, so the answer is the same
 * on a dual-stack socket. A Unix address is in none.
 */
export const contains: {
  (address: Addr | Ip): (self: Prefix | ReadonlyArray<Prefix>) => boolean
  (self: Prefix | ReadonlyArray<Prefix>, address: Addr | Ip): boolean
} = /* @__PURE__ */ dual(2, (self: Prefix | ReadonlyArray<Prefix>, address: Addr | Ip) => {
  const ip = isIpSocket(address) ? address.ip : address
  return isIp(ip) && [self].flat().some((each) => covers(each, ip))
})
