import { Buffer } from "node:buffer"
import { Flaw } from "./Flaw.js"

let strict: InstanceType<typeof TextDecoder> | undefined

/** A lenient decoder marks bad bytes with U+FFFD, which good bytes can spell too. */
const firstInvalid = (bytes: Buffer): number => {
  let offset = 0
  for (const good of bytes.toString().split("\ufffd")) {
    offset += Buffer.byteLength(good)
    if (bytes.toString("hex", offset, offset + 3) !== "efbfbd") break
    offset += 3
  }
  return offset
}

/** Strict UTF-8, with any byte order mark kept. */
export const textOf = (bytes: Uint8Array, start: number, end: number): string => {
  const window = bytes.subarray(start, end)
  try {
    return (strict ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })).decode(window)
  } catch (thrown) {
    // By name, since Deno gives no code and a test runner may have its own TypeError.
    if ((thrown as Error).name !== "TypeError") throw thrown
    throw new Flaw("Malformed", "the text is not UTF-8", start + firstInvalid(Buffer.from(window)))
  }
}

/** How text and bytes turn into each other. Each function throws to refuse. */
export interface Charset {
  readonly decode: (bytes: Uint8Array, start: number, end: number) => string
  readonly encode: (text: string) => Uint8Array
  /** Whether a stream of it may begin with a byte order mark. */
  readonly hasMark: boolean
}

export const utf8: Charset = { decode: textOf, encode: (text) => Buffer.from(text), hasMark: true }

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)

/** Each invalid sequence becomes U+FFFD. */
export const lenientUtf8: Charset = {
  ...utf8,
  decode: (bytes, start, end) => bufferOf(bytes).toString("utf8", start, end)
}

/** ISO 8859-1. `TextDecoder` would give Windows-1252 under that name. */
export const latin1: Charset = {
  decode: (bytes, start, end) => bufferOf(bytes).toString("latin1", start, end),
  encode: (text) => {
    const foreign = /[\u0100-\u{10ffff}]/u.exec(text)?.[0].codePointAt(0)
    if (foreign === undefined) return Buffer.from(text, "latin1")
    const name = foreign.toString(16).toUpperCase().padStart(4, "0")
    throw new Flaw("InvalidArgument", `Latin-1 has no character U+${name}`)
  },
  hasMark: false
}
