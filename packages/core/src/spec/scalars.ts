// The ways that people spell a value in a file or an environment variable.
import { describe, unquote } from "@sockstate/addr/siblings"
import { SpecError } from "../model/errors.js"
import { Fault } from "../model/Fault.js"

export type Path = ReadonlyArray<string | number>

/** Reads one value, or throws a `SpecError`. */
export type Reader<A> = (input: unknown, path: Path) => A

export const problemAt = (path: Path, problem: string): SpecError => new SpecError({ path, problem })

export const expected = (path: Path, what: string, input: unknown): SpecError =>
  problemAt(path, `expected ${what}, not ${describe(input)}`)

/** Reports what one of the library's own checks refuses at a path. */
export const checkedAt = <A>(path: Path, check: () => A): A => {
  try {
    return check()
  } catch (thrown) {
    throw thrown instanceof Fault && typeof thrown.why !== "number" ? problemAt(path, thrown.why[1]) : thrown
  }
}

/** `noDelay`, `NO_DELAY` and `no-delay` are one name. */
export const fold = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "")

const longestWord = 256

/** Undefined for what is no short scalar. */
export const word = (input: unknown): string | undefined => {
  const bare = ["string", "number", "bigint", "boolean"].includes(typeof input)
    ? unquote(String(input))
    : undefined
  return bare === undefined || bare.length > longestWord ? undefined : bare.toLowerCase()
}

export const isOn = (input: unknown): boolean => /^(true|yes|on)$/.test(word(input) ?? "")

export const isOff = (input: unknown): boolean => /^(false|no|off)$/.test(word(input) ?? "")

export const text: Reader<string> = (input, path) => {
  if (typeof input === "string" && unquote(input) !== "") return unquote(input)
  throw expected(path, "text", input)
}

export const boolean: Reader<boolean> = (input, path) => {
  if (isOff(input) || word(input) === "0") return false
  if (isOn(input) || word(input) === "1") return true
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

/** Only text, since the number 440 could mean octal or decimal. */
export const mode: Reader<string> = (input, path) => {
  const digits = typeof input === "string" ? /^(?:0o?)?([0-7]{3})$/.exec(word(input) ?? "")?.[1] : undefined
  if (digits === undefined) throw expected(path, `octal text such as "0660"`, input)
  return `0${digits}`
}

/** Values with their paths, by name. */
export type Entries = Map<string, [unknown, Path]>

/** An object's entries by their proper names. Null and undefined mean "not given". */
export const entriesOf = (
  input: unknown,
  path: Path,
  names: ReadonlyArray<string>,
  noun: string
): Entries => {
  if (typeof input !== "object" || input === null || Array.isArray(input) || ArrayBuffer.isView(input))
    throw expected(path, "an object", input)
  if (Symbol.iterator in input || typeof Reflect.get(input, "then") === "function")
    throw problemAt(path, "expected a plain object, not a Map, a promise or the like")
  const entries: Entries = new Map()
  const byFolded = new Map(names.toReversed().map((name) => [fold(name), name]))
  for (const [key, value] of Object.entries(input)) {
    const name = byFolded.get(fold(key))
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
