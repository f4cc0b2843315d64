// A list of prefixes, as a variable or a file holds it.
import { AddressError } from "../model/AddressError.js"
import { invalid, type Outcome } from "../model/outcome.js"
import type { Prefix } from "../model/types.js"
import { readIp } from "./ipText.js"
import { adviceOnMask } from "./masks.js"
import { parsePrefix } from "./parse.js"

const longestList = 256 * 1024

const isIp = (word: string): boolean => typeof readIp(word) !== "string"

/**
 * `#`, `//` and `;` begin a comment that ends with its line. Some lists have semicolons between their entries, and
 * those must not be lost as comments, so after an entry a `;` needs a space before it and no address after it.
 */
const withoutComment = (line: string): string => {
  const text = line.replace(/(#|(?<![^\s,])\/\/).*/s, "")
  const [before = "", ...rest] = text.split(";")
  const hasEntry = rest.some((each) => isIp(/[^\s,/]+/.exec(each)?.[0] ?? ""))
  return before.trim() === "" || (/\s/.test(before.at(-1)!) && !hasEntry) ? before : text
}

/** Why a word is no prefix, where the cause is a notation of other tools. */
const adviceOnWord = (word: string, previous: string): string | undefined => {
  const [start = "", end] = word.split(/[-–]|\.\./)
  if (word.includes(";")) return "prefixes are separated by commas, spaces or lines, not by semicolons"
  if (end !== undefined && isIp(start || previous))
    return `a range is written as the prefixes that cover it, as in "10.0.0.0/24"`
  if (isIp(previous) && /^((net)?mask|wildcard|\/?\d{0,3})$/i.test(word))
    return `a network is written as an address, "/" and a length with no spaces, as in "10.0.0.0/8"`
  return undefined
}

/** Prefixes between commas, spaces or lines, with comments. */
export const parsePrefixes = (text: unknown): Outcome<ReadonlyArray<Prefix>> => {
  if (typeof text !== "string") return invalid(text, "it is not a string")
  if (text.length > longestList) return invalid(text, `it is longer than ${longestList} characters`)
  const prefixes: Array<Prefix> = []
  // A mask follows its address with only spaces between them.
  for (const run of text.split(/[\r\n\u2028\u2029]/).flatMap((line) => withoutComment(line).split(","))) {
    let previous = ""
    for (const [word] of run.matchAll(/\S+/g)) {
      const prefix = parsePrefix(word)
      const mask = adviceOnMask(previous, word)
      if (prefix instanceof AddressError) {
        const advice = mask ?? adviceOnWord(word, previous)
        return advice === undefined ? prefix : invalid(`${previous} ${word}`.trim(), advice)
      }
      if (mask !== undefined)
        return invalid(`${previous} ${word}`, `${mask}, or put a comma between two hosts`)
      prefixes.push(prefix)
      previous = word
    }
  }
  return prefixes
}
