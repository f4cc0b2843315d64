// Checks on what callers pass. Each throws a fault before any syscall.
import { describe, expectedBytes, isBytes } from "@sockstate/addr/siblings"
import * as Duration from "effect/Duration"
import { Buffer } from "node:buffer"
import { decodeDuration, type DurationInput } from "../effect/compat.js"
import { type Fault, refuse } from "./Fault.js"

export const maxInt = 0x7fff_ffff
/** The most that one read or receive may ask for. */
export const maxReceive = 1 << 30
/** `IOV_MAX` */
export const maxVectors = 1024

export const invalidArgument = (what: string, expected: string, value: unknown): Fault =>
  refuse("InvalidArgument", `${what} must be ${expected}, not ${describe(value)}`)

export const wholeNumber = (what: string, value: unknown, min: number, max: number): number => {
  if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) return value
  throw invalidArgument(what, `a whole number from ${min} to ${max}`, value)
}

export const flag = (what: string, value: unknown): boolean => {
  if (typeof value === "boolean") return value
  throw invalidArgument(what, "true or false", value)
}

export const oneOf = <A>(what: string, value: unknown, choices: ReadonlyArray<A>): A => {
  if (choices.includes(value as A)) return value as A
  throw invalidArgument(what, choices.map(describe).join(" or "), value)
}

export const byteArray = (what: string, value: unknown): Uint8Array => {
  if (isBytes(value)) return value
  throw invalidArgument(what, expectedBytes(value), value)
}

export const payload = (data: unknown): Uint8Array =>
  typeof data === "string" ? Buffer.from(data) : byteArray("data that is not a string", data)

export const anyDuration = (what: string, input: unknown): Duration.Duration => {
  // Effect 3 would quietly turn a negative number or NaN into zero.
  const isNegative =
    typeof input === "string"
      ? input.startsWith("-")
      : (typeof input === "number" || typeof input === "bigint") && !(input >= 0)
  try {
    const duration = decodeDuration(input as DurationInput)
    if (!isNegative && Duration.toMillis(duration) >= 0) return duration
  } catch {
    // Refused below.
  }
  throw invalidArgument(
    what,
    `a Duration, milliseconds or text such as "30 seconds", and not negative`,
    input
  )
}

export const positiveDuration = (what: string, input: unknown): Duration.Duration => {
  const duration = anyDuration(what, input)
  if (Duration.toMillis(duration) > 0) return duration
  throw refuse("InvalidArgument", `${what} must be longer than zero`)
}
