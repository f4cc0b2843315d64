// The ways that people spell a value in a file or an environment variable.
import { describe } from "@sockstate/addr/siblings"
import * as Duration from "effect/Duration"
import { SpecError } from "../model/errors.js"

export type Path = ReadonlyArray<string | number>

/** Reads one value, or throws a `SpecError`. */
export type Reader<A> = (input: unknown, path: Path) => A

export const problemAt = (path: Path, problem: string): SpecError => new SpecError({ path, problem })

export const expected = (path: Path, what: string, input: unknown): SpecError =>
  problemAt(path, `expected ${what}, not ${describe(input)}`)

/** `noDelay`, `NO_DELAY` and `no-delay` are one name. */
export const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "")

const word = (input: unknown): string | undefined =>
  ["string", "number", "boolean"].includes(typeof input) ? String(input).trim().toLowerCase() : undefined

export const isOff = (input: unknown): boolean => /^(false|no|off)$/.test(word(input) ?? "")

export const text: Reader<string> = (input, path) => {
  if (typeof input === "string" && input.trim() !== "") return input.trim()
  throw expected(path, "text", input)
}

export const boolean: Reader<boolean> = (input, path) => {
  if (isOff(input) || word(input) === "0") return false
  if (/^(true|yes|on|1)$/.test(word(input) ?? "")) return true
  throw expected(path, "true or false", input)
}

export const integer =
  (min: number, max: number): Reader<number> =>
  (input, path) => {
    // No leading zeros, which some read as octal.
    const value = /^(0|[1-9]\d*|0x[\da-f]+)$/.test(word(input) ?? "") ? Number(word(input)) : Number.NaN
    if (value >= min && value <= max) return value
    throw expected(path, `a whole number from ${min} to ${max}`, input)
  }

export const choice =
  <const Name extends string>(names: ReadonlyArray<Name>): Reader<Name> =>
  (input, path) => {
    const name = names.find((each) => fold(each) === fold(word(input) ?? ""))
    if (name === undefined) throw expected(path, names.map(describe).join(" or "), input)
    return name
  }

const units: ReadonlyArray<readonly [RegExp, number]> = [
  [/^(ns|nanos?|nanoseconds?)$/, 1e-6],
  [/^(us|\u00b5s|micros?|microseconds?)$/, 1e-3],
  [/^(|ms|millis?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000]
]

/** In milliseconds, which is also what a bare number means. */
export const duration: Reader<number> = (input, path) => {
  const given = Duration.isDuration(input) ? Duration.toMillis(input) : input
  if (typeof given === "number" && given >= 0 && given < Infinity) return given
  const [, count, unit = "?"] = /^(\d{1,15}(?:\.\d{1,9})?)\s*(\D*)$/.exec(word(given) ?? "") ?? []
  const scale = units.find(([pattern]) => pattern.test(unit))?.[1]
  if (scale === undefined)
    throw expected(path, `a duration such as "30 seconds", "500ms" or a number of milliseconds`, input)
  return Number((Number(count) * scale).toPrecision(15))
}

/** Only text, since the number 440 could mean octal or decimal. */
export const mode: Reader<string> = (input, path) => {
  const digits = typeof input === "string" ? /^(?:0o?)?([0-7]{3})$/.exec(word(input)!)?.[1] : undefined
  if (digits === undefined) throw expected(path, `octal text such as "0660"`, input)
  return `0${digits}`
}

/** An object's entries by their proper names. Null and undefined mean "not given". */
export const entriesOf = (
  input: unknown,
  path: Path,
  names: ReadonlyArray<string>,
  noun: string
): Map<string, [unknown, Path]> => {
  if (typeof input !== "object" || input === null || Array.isArray(input))
    throw expected(path, "an object", input)
  const entries = new Map<string, [unknown, Path]>()
  for (const [key, value] of Object.entries(input)) {
    const name = names.find((each) => fold(each) === fold(key))
    if (name === undefined)
      throw problemAt(
        [...path, key],
        `there is no such ${noun}${names.length > 12 ? "" : `; use ${names.join(", ")}`}`
      )
    if (entries.has(name)) throw problemAt([...path, key], `${name} is given twice`)
    if (value !== undefined && value !== null) entries.set(name, [value, [...path, key]])
  }
  return entries
}
