// The value types that several options share.
import * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import type { Codec } from "../opt/types.js"
import { flag, positiveDuration, wholeNumber } from "./arguments.js"
import type { DurationInput } from "./compat.js"
import { refuse } from "./Fault.js"

const intBytes = (value: number): Uint8Array => new Uint8Array(Int32Array.of(value).buffer)

const intOf = (bytes: Uint8Array): number =>
  new Int32Array(Uint8Array.from([...bytes, 0, 0, 0, 0]).buffer, 0, 1)[0]!

/** A C `int` that stands for some other value. */
export const viaInt = <In, Out>(to: (value: In) => number, from: (int: number) => Out): Codec<In, Out> => ({
  size: 4,
  encode: (value) => intBytes(to(value)),
  decode: (bytes) => from(intOf(bytes))
})

export const boolean: Codec<boolean> = viaInt(
  (value: boolean) => Number(flag("the value", value)),
  (int) => int !== 0
)

export const integer = (min: number, max: number): Codec<number> =>
  viaInt(
    (value: number) => wholeNumber("the value", value, min, max),
    (int) => (min < 0 ? int : int >>> 0)
  )

/** A duration in whole units, rounded up so that a short one never becomes the kernel's "zero". */
export const wholeUnits = (input: unknown, unit: string, unitMillis: number, max: number): number => {
  const units = Math.ceil(Duration.toMillis(positiveDuration("the duration", input)) / unitMillis)
  if (units > max) throw refuse("InvalidArgument", `the duration must be at most ${max} ${unit}`)
  return units
}

export const seconds = (max: number): Codec<DurationInput, Duration.Duration> =>
  viaInt((input: DurationInput) => wholeUnits(input, "seconds", 1000, max), Duration.seconds)

/** A value, or "off" as `false` or None. What `Socket.get` returns can be set again. */
export type OrOff<A> = A | false | Option.Option<A>

export const unlessOff = <A>(value: OrOff<A>): Option.Option<A> =>
  value === false ? Option.none() : Option.isOption(value) ? (value as Option.Option<A>) : Option.some(value)
