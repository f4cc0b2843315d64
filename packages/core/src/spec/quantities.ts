// Durations and sizes, as people write them.
import * as Duration from "effect/Duration"
import { expected, integer, problemAt, type Reader, word } from "./scalars.js"

const [second, minute, hour, day] = [1000, 60_000, 3_600_000, 86_400_000]

const units: ReadonlyArray<readonly [RegExp, number]> = [
  [/^(ns|nanos?|nanoseconds?)$/, 1e-6],
  [/^([u\u00b5\u03bc]s|micros?|microseconds?)$/, 1e-3],
  [/^(ms|msecs?|millis?|milliseconds?)$/, 1],
  [/^(s|secs?|seconds?)$/, second],
  [/^(m|mins?|minutes?)$/, minute],
  [/^(h|hrs?|hours?)$/, hour],
  [/^(d|days?)$/, day],
  [/^(w|weeks?)$/, 7 * day]
]

const count = String.raw`\d{1,15}(?:\.\d{1,9})?|\.\d{1,9}`

/** Such as `1h 30m`. Each unit must be smaller than the one before it. */
const sumOf = (text: string): number | undefined => {
  const term = new RegExp(String.raw`(${count})\s*([a-z\u00b5\u03bc]+)(?:,\s+|\s*)`, "y")
  let [sum, above] = [0, Infinity]
  do {
    const [, amount, unit = ""] = term.exec(text) ?? []
    const scale = units.find(([pattern]) => pattern.test(unit))?.[1]
    if (scale === undefined || scale >= above) return undefined
    sum += Number(amount) * (above = scale)
  } while (term.lastIndex < text.length)
  return sum
}

/** ISO 8601's are the same terms, but that an `m` before the `t` is a month. */
const isoTerms = (text: string): string | undefined =>
  /^p([\d.,]+w)?([\d.,]+d)?(t(?=\d)([\d.,]+h)?([\d.,]+m)?([\d.,]+s)?)?$/.test(text)
    ? text.slice(1).replace("t", "").replace(",", ".")
    : undefined

export const isBareNumber = (input: unknown): boolean => new RegExp(`^(${count})$`).test(word(input) ?? "")

/** In milliseconds, which is also what a bare number means. */
export const duration: Reader<number> = (input, path) => {
  const given = Duration.isDuration(input) ? Duration.toMillis(input) : input
  if (typeof given === "number" && given >= 0 && given < Infinity) return given
  const text = word(given) ?? ""
  const millis = isBareNumber(text) ? Number(text) : sumOf(isoTerms(text) ?? text)
  if (millis !== undefined) return Number(millis.toPrecision(15))
  if (/^p[\d.,]+[ym]/.test(text))
    throw problemAt(path, `a year or a month has no fixed length; minutes come after a T, as in "PT1M"`)
  if (/^\d+:\d+/.test(text)) throw expected(path, `a duration with its units, such as "1m30s"`, input)
  throw expected(path, `a duration such as "30 seconds", "1m30s", "PT90S" or a number of milliseconds`, input)
}

/** A number of bytes. These are sizes of memory, so `k`, `kB` and `KiB` are all 1,024. */
export const size =
  (min: number, max: number): Reader<number> =>
  (input, path) => {
    const [, amount, prefix] =
      new RegExp(String.raw`^(${count})\s*(?:([kmg])i?b?|b|bytes?)$`).exec(word(input) ?? "") ?? []
    if (amount === undefined && /^(0x|\d*$)/.test(word(input) ?? "?")) return integer(min, max)(input, path)
    const bytes = Number(amount) * 1024 ** (prefix === undefined ? 0 : "kmg".indexOf(prefix) + 1)
    if (Number.isInteger(bytes) && bytes >= min && bytes <= max) return bytes
    throw expected(
      path,
      `a whole number of bytes from ${min} to ${max}, such as 65536, "64k" or "4 MiB"`,
      input
    )
  }
