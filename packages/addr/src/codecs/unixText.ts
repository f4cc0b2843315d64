// Each reader returns a value, or a string that says what is wrong.
import { escapedScheme, isAnchored, UnixAbstractValue, UnixPathValue, unnamed } from "../model/byteValues.js"
import type { Unix, UnixAbstract, UnixPath } from "../model/types.js"
import { readIpSocket } from "./ipText.js"

/** `sizeof sun_path`. Linux needs no terminator when the path fills it. */
export const sunPathSize = 108

export const utf8 = (text: string): Uint8Array | string =>
  /[\ud800-\udfff]/u.test(text)
    ? "it has a lone surrogate, which UTF-8 cannot hold"
    : new TextEncoder().encode(text)

export const untilNul = (bytes: Uint8Array): Uint8Array =>
  bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes

export const readPath = (bytes: Uint8Array): UnixPath | string => {
  if (bytes.length === 0) return "the path is empty"
  if (bytes.length > sunPathSize) return `the path has ${bytes.length} bytes, and the limit is ${sunPathSize}`
  return bytes.includes(0) ? "a path cannot contain NUL" : new UnixPathValue(bytes)
}

export const readAbstract = (bytes: Uint8Array, loose: boolean): UnixAbstract | string => {
  if (bytes.length >= sunPathSize)
    return `the name has ${bytes.length} bytes, and the limit is ${sunPathSize - 1}`
  if (!loose && bytes.length === 0) return "the abstract name is empty, which needs the loose mode"
  if (!loose && bytes.includes(0)) return "the abstract name contains NUL, which needs the loose mode"
  return new UnixAbstractValue(bytes)
}

/** Nothing is unnamed, a leading NUL is abstract, and the rest is a path. */
export const readBytes = (bytes: Uint8Array, loose: boolean): Unix | string =>
  bytes.length === 0 ? unnamed : bytes[0] === 0 ? readAbstract(bytes.subarray(1), loose) : readPath(bytes)

/** As the kernel reads `sun_path`: a path ends at its first NUL, and a name is exact. */
export const readSunPath = (bytes: Uint8Array): Unix | string =>
  readBytes(bytes[0] === 0 ? bytes : untilNul(bytes), true)

const readEscaped = (text: string): Unix | string => {
  if (!/^([!-$&-~]|%[0-9a-f]{2})*$/i.test(text)) return `"${escapedScheme}" takes only ASCII and %XX escapes`
  const abstract = text.startsWith("@")
  const bytes = Uint8Array.from(text.slice(abstract ? 1 : 0).match(/%..|./g) ?? [], (piece) =>
    piece.length === 1 ? piece.charCodeAt(0) : Number.parseInt(piece.slice(1), 16)
  )
  // Every byte is spelled out, so a NUL here is no accident.
  return abstract ? readAbstract(bytes, true) : readPath(bytes)
}

/** Whether text can only be a Unix address. */
export const isUnixText = (text: string): boolean =>
  isAnchored(text) || ["@", "\0", "unix:", escapedScheme].some((prefix) => text.startsWith(prefix))

export const readUnix = (text: string, loose: boolean): Unix | string => {
  if (text.startsWith(escapedScheme)) return readEscaped(text.slice(escapedScheme.length))
  if (typeof readIpSocket(text) !== "string")
    return `it is an IP address; for a file of that name, put "./" first`
  const bytes = utf8(text.replace(/^unix:(\/\/)?/, "").replace(/^@/, "\0"))
  return typeof bytes === "string" ? bytes : readBytes(bytes, loose)
}
