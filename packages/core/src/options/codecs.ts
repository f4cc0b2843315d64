// The value types of options.
import * as Duration from "effect/Duration"
import * as Option from "effect/Option"
import { Buffer } from "node:buffer"
import { intBytes, intOf, nameBytes } from "../abi/scalars.js"
import * as structs from "../abi/structs.js"
import type { DurationInput } from "../effect/compat.js"
import {
  anyDuration,
  flag,
  invalidArgument,
  maxInt,
  oneOf,
  positiveDuration,
  wholeNumber
} from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import { type Described, duration, orOff, type Values } from "./values.js"

/** A C `int` that stands for some other value. */
const viaInt = <In, Out>(
  values: Values,
  to: (value: In) => number,
  from: (int: number) => Out
): Described<In, Out> => ({
  values,
  size: 4,
  encode: (value) => intBytes(to(value)),
  decode: (bytes) => from(intOf(bytes))
})

export const boolean: Described<boolean> = viaInt(
  { type: "boolean" },
  (value: boolean) => Number(flag("the value", value)),
  (int) => int !== 0
)

export const nothing: Described<true, number> = viaInt(
  { type: "true" },
  (value: true) => Number(oneOf("the value", value, [true])),
  Number
)

export const integer = (min: number, max: number): Described<number> =>
  viaInt(
    { type: "integer", min, max },
    (value: number) => wholeNumber("the value", value, min, max),
    (int) => (max > maxInt ? int >>> 0 : int)
  )

/** A number of bytes. */
export const size = (min: number, max: number): Described<number> => ({
  ...integer(min, max),
  values: { type: "integer", min, max, isSize: true }
})

/** Names for the numbers from 0 up. */
export const enumeration = <const Name extends string>(names: ReadonlyArray<Name>): Described<Name> =>
  viaInt(
    { type: "choice", names },
    (name: Name) => names.indexOf(oneOf("the value", name, names)),
    (int) => names[int]!
  )

/** Rounded up, so that a short duration never becomes the kernel's "zero". */
const wholeUnits = (span: Duration.Duration, unit: string, unitMillis: number, max: number): number => {
  // Through whole nanoseconds, since 0.007 / 0.001 is a little more than 7.
  const units = Math.ceil(Math.ceil(Duration.toMillis(span) * 1e6 - 0.01) / (unitMillis * 1e6))
  if (units > max) throw refuse("InvalidArgument", `the duration must be at most ${max} ${unit}`)
  return Duration.isZero(span) ? 0 : Math.max(units, 1)
}

const time = (
  unit: string,
  unitMillis: number,
  max: number,
  from: (int: number) => Duration.Duration
): Described<DurationInput, Duration.Duration> =>
  viaInt(
    duration(1, Math.floor(max * unitMillis)),
    (input: DurationInput) => wholeUnits(positiveDuration("the duration", input), unit, unitMillis, max),
    from
  )

export const seconds = (max: number): Described<DurationInput, Duration.Duration> =>
  time("seconds", 1000, max, Duration.seconds)
export const millis = time("milliseconds", 1, maxInt, Duration.millis)
export const micros = time("microseconds", 0.001, maxInt, (int) => Duration.micros(BigInt(int)))

/** A value, or "off" as `false` or None. What `Socket.get` returns can be set again. */
export type OrOff<A> = A | false | Option.Option<A>

export const unlessOff = <A>(value: OrOff<A>): Option.Option<A> =>
  value === false ? Option.none() : Option.isOption(value) ? (value as Option.Option<A>) : Option.some(value)

/** A codec whose option the kernel turns off with one special value. */
export const offAs = <In, Out>(
  codec: Described<In, Out>,
  off: number | Uint8Array
): Described<OrOff<In>, Option.Option<Out>> => {
  const offBytes = typeof off === "number" ? intBytes(off) : off
  return {
    values: orOff(codec.values),
    size: codec.size,
    encode: (value) => Option.match(unlessOff(value), { onNone: () => offBytes, onSome: codec.encode }),
    decode: (bytes) =>
      Buffer.compare(bytes, offBytes) === 0 ? Option.none() : Option.some(codec.decode(bytes))
  }
}

/** A C string. */
export const text = (maxBytes: number): Described<string> => ({
  values: { type: "text", maxBytes },
  size: maxBytes + 1,
  encode: (value) => nameBytes(value, maxBytes),
  decode: (bytes) => Buffer.from(bytes).toString().split("\0")[0]!
})

export const linger: Described<OrOff<DurationInput>, Option.Option<Duration.Duration>> = {
  values: orOff(duration(0, 1000 * maxInt)),
  size: structs.linger.size,
  encode: (value) =>
    structs.linger.encode(
      Option.match(unlessOff(value), {
        onNone: () => ({ on: 0, seconds: 0 }),
        onSome: (input) => ({
          on: 1,
          seconds: wholeUnits(anyDuration("the duration", input), "seconds", 1000, maxInt)
        })
      })
    ),
  decode: (bytes) => {
    const value = structs.linger.decode(bytes)
    return value.on === 0 ? Option.none() : Option.some(Duration.seconds(value.seconds))
  }
}

/** One instruction of classic BPF, as `tcpdump -dd` prints them. */
export interface FilterInstruction {
  readonly code: number
  readonly jt: number
  readonly jf: number
  readonly k: number
}

export const mostInstructions = 4096

export const filter: Described<ReadonlyArray<FilterInstruction>, void> = {
  values: { type: "filter" },
  size: 0,
  encode: (program) => {
    if (!Array.isArray(program)) throw invalidArgument("the program", "an array of instructions", program)
    wholeNumber("the program's length", program.length, 1, mostInstructions)
    return Buffer.concat(Array.from(program, structs.sock_filter.encode))
  },
  decode: () => {}
}
