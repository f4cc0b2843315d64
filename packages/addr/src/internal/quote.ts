const longestQuote = 200

/** Characters that could hide text, reorder it or drive a terminal. */
export const unprintable = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u
const everyUnprintable = new RegExp(unprintable, "gu")

/** Makes untrusted text safe for one line of a log. */
export const escape = (text: string): string =>
  text.replace(everyUnprintable, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)

/** Quotes untrusted text, escaped and of bounded length. */
export const quote = (text: string): string =>
  `"${escape(text.slice(0, longestQuote).replace(/["\\]/g, "\\$&"))}${text.length > longestQuote ? "…" : ""}"`

/** Names any value in a message without running its code. */
export const describe = (value: unknown): string => {
  if (typeof value === "string") return quote(value)
  if (typeof value === "function") return "a function"
  if (typeof value === "symbol") return "a symbol"
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object"
  return String(value)
}

/** The first bytes in hexadecimal, to stand for binary input in a message. */
export const hex = (bytes: Uint8Array): string =>
  Array.from(bytes.subarray(0, longestQuote), (byte) => byte.toString(16).padStart(2, "0")).join("")
