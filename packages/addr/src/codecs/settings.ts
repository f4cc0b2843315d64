// What a `Config` reader takes beyond the strict text.
import { AddressError } from "../model/AddressError.js"
import { invalid, type Outcome } from "../model/outcome.js"
import type { Prefix } from "../model/types.js"
import { parsePrefix } from "./parse.js"
import { anyUse, clean, unquote, type Use } from "./spellings.js"

type Parse<A> = (text: unknown) => Outcome<A>

/** For an IP address or a prefix. */
export const bareSetting =
  <A>(parse: Parse<A>) =>
  (text: string): Outcome<A> =>
    parse(unquote(text).replace(/^\[([^\]]*:[^\]]*)\]$/, "$1"))

/** A port alone gets the address `everywhere`. */
export const socketSetting =
  <A>(parse: Parse<A>, everywhere: string, use: Use = anyUse) =>
  (text: string): Outcome<A> => {
    const meant = clean(text, use)
    return meant instanceof AddressError
      ? meant
      : parse(typeof meant === "number" ? `${everywhere}:${meant}` : meant)
  }

const longestList = 256 * 1024

/** Prefixes between commas or spaces. */
export const parsePrefixes: Parse<ReadonlyArray<Prefix>> = (text) => {
  if (typeof text !== "string") return invalid(text, "it is not a string")
  if (text.length > longestList) return invalid(text, `it is longer than ${longestList} characters`)
  const prefixes: Array<Prefix> = []
  for (const [word] of text.matchAll(/[^\s,]+/g)) {
    const prefix = parsePrefix(word)
    if (prefix instanceof AddressError) return prefix
    prefixes.push(prefix)
  }
  return prefixes
}
