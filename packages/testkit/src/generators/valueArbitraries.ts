// Option values, from the description in the option's own table entry.
import type { Values } from "@sockstate/core/siblings"
import type { Arbitrary } from "fast-check"
import type { FastCheck } from "./FastCheck.js"

const between = (fc: FastCheck, min: number, max: number): Arbitrary<number> =>
  fc.oneof(
    { withCrossShrink: true },
    fc.integer({ min, max: Math.min(max, min + 1000) }),
    fc.integer({ min, max }),
    fc.constantFrom(min, max)
  )

/** `BPF_RET | BPF_K`: keep this many bytes of the packet. */
const returnConstant = 6

export const valuesOf = (fc: FastCheck, values: Values): Arbitrary<unknown> => {
  switch (values.type) {
    case "boolean":
      return fc.boolean()
    case "true":
      return fc.constant(true)
    case "integer":
      return between(fc, values.min, values.max)
    case "duration":
      return fc
        .tuple(between(fc, values.minMillis, values.maxMillis), fc.boolean())
        .map(([millis, asText]) => (asText ? `${millis} millis` : millis))
    case "choice":
      return fc.constantFrom(...values.names)
    case "text":
      return fc
        .array(fc.constantFrom(..."abcdefghijklmnopqrstuvwxyz0123456789"), {
          minLength: 1,
          maxLength: values.maxBytes
        })
        .map((letters) => letters.join(""))
    case "interface":
      return fc.constantFrom<number | string>(0, 1, "lo")
    case "filter":
      return between(fc, 0, 0xffff_ffff).map((k) => [{ code: returnConstant, jt: 0, jf: 0, k }])
    case "membership":
      return fc.tuple(between(fc, 1, 254), between(fc, 1, 254)).map(([group, source]) => ({
        group: values.family === "ipv4" ? `239.0.0.${group}` : `ff05::${group}`,
        ...(values.hasSource && {
          source: values.family === "ipv4" ? `192.0.2.${source}` : `2001:db8::${source}`
        }),
        interface: 1
      }))
    case "orOff":
      return fc.oneof(
        { withCrossShrink: true },
        { weight: 1, arbitrary: fc.constant(false) },
        { weight: 4, arbitrary: valuesOf(fc, values.on) }
      )
  }
}
