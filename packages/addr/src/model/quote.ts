const longestQuote = 200

const printableAscii = /^[ -~]*$/
// Kept as text, since compiling a pattern of Unicode's classes would add milliseconds to every import.
const unprintable = String.raw`[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]`

/** Makes untrusted text safe for one line of a log: nothing in it can hide text, reorder it or drive a terminal. */
export const escape = (text: string): string =>
  printableAscii.test(text)
    ? text
    : text.replace(
        new RegExp(unprintable, "gu"),
        (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`
      )

export const isPrintable = (text: string): boolean => escape(text) === text

/** A URL that is given for an address often has one. */
export const hidePassword = (text: string): string =>
  text.replace(/^(\W{0,3}(?!unix:)[\w+.-]{1,31}:\/\/[^/:@]*:)[^/]*(?=@)/, "$1***")

/** Quotes untrusted text, escaped and of bounded length. */
export const quote = (text: string): string =>
  `"${escape(hidePassword(text.slice(0, longestQuote)).replace(/["\\]/g, "\\$&"))}${text.length > longestQuote ? "…" : ""}"`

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
