// What a `Config` reader takes beyond the strict text.
import { AddressError } from "../model/AddressError.js"
import type { Outcome } from "../model/outcome.js"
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
