// Searching bytes for a delimiter, or for any of several.
import { Buffer } from "node:buffer"
import { invalidArgument, payload } from "../model/arguments.js"
import { Flaw } from "./Flaw.js"

export const carriageReturn = 0x0d
export const lineFeed = 0x0a

/** A copy, since a codec outlives the call. */
export const delimiterOf = (input: unknown): Uint8Array => {
  const bytes = Uint8Array.from(payload(input))
  if (bytes.length === 0) throw invalidArgument("the delimiter", "at least one byte", input)
  return bytes
}

/** The first is the one that is sent. */
export type Delimiters = readonly [Uint8Array, ...Array<Uint8Array>]

/** Whether the bytes from `start` on match the delimiter for as far as both go. */
const agrees = (bytes: Uint8Array, start: number, delimiter: Uint8Array): boolean => {
  const count = Math.min(delimiter.length, bytes.length - start)
  for (let index = 0; index < count; index++) if (bytes[start + index] !== delimiter[index]) return false
  return true
}

export const delimitersOf = (input: unknown): Delimiters => {
  if (!Array.isArray(input)) return [delimiterOf(input)]
  const [first, ...others] = Array.from(input, delimiterOf)
  if (first === undefined) throw new Flaw("InvalidArgument", "the list of delimiters is empty")
  if (others.some((other) => other.length > first.length && agrees(other, 0, first)))
    throw new Flaw("InvalidArgument", "the first delimiter is the start of a longer one", 0, {
      cure: "Put the longer one first, since the first is sent and must not merge with the next frame."
    })
  return [first, ...others]
}

export const find = (bytes: Uint8Array, delimiter: Uint8Array | number, from: number): number =>
  Buffer.prototype.indexOf.call(bytes, delimiter, from)

/** The first place at which the delimiter could yet begin, in bytes that hold no whole one. */
const firstPossible = (bytes: Uint8Array, delimiter: Uint8Array, from: number): number => {
  let start = Math.max(from, bytes.length - delimiter.length + 1)
  while (start < bytes.length && !agrees(bytes, start, delimiter)) start++
  return start
}

/** Whether the delimiter could yet begin at `last` or before, in bytes that hold no whole one. */
export const mayBeginBy = (bytes: Uint8Array, delimiter: Uint8Array, last: number): boolean =>
  firstPossible(bytes, delimiter, 0) <= last

/** Where a delimiter lies. With a length of zero none is certain yet, and `start` is the first place where one may begin. */
export interface Match {
  readonly start: number
  readonly length: number
}

/** Finds the delimiter that begins first, and of those the longest. With `hasEnded`, no more bytes will follow. */
export type Search = (bytes: Uint8Array, from: number, hasEnded: boolean) => Match

const searchForOne =
  (delimiter: Uint8Array): Search =>
  (bytes, from, hasEnded) => {
    const start = find(bytes, delimiter, from)
    if (start >= 0) return { start, length: delimiter.length }
    return { start: hasEnded ? bytes.length : firstPossible(bytes, delimiter, from), length: 0 }
  }

/** It makes one pass. A search for each delimiter would cross the whole buffer, for every frame, when one is absent. */
const searchForAny = (delimiters: Delimiters): Search => {
  const longestFirst = [...delimiters].sort((a, b) => b.length - a.length)
  const isFirstByte = new Uint8Array(256)
  for (const delimiter of delimiters) isFirstByte[delimiter[0]!] = 1
  return (bytes, from, hasEnded) => {
    for (let start = from; start < bytes.length; start++) {
      if (isFirstByte[bytes[start]!] === 0) continue
      for (const delimiter of longestFirst) {
        if (!agrees(bytes, start, delimiter)) continue
        if (start + delimiter.length <= bytes.length) return { start, length: delimiter.length }
        if (!hasEnded) return { start, length: 0 }
      }
    }
    return { start: bytes.length, length: 0 }
  }
}

export const searchFor = (delimiters: Delimiters): Search =>
  delimiters.length === 1 ? searchForOne(delimiters[0]) : searchForAny(delimiters)
