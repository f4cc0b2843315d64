// Bytes as text that is safe to print.
import { Buffer } from "node:buffer"

const hex = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`

/** A copy of the first bytes. A Buffer's own `slice` would share its memory. */
export const headOf = (bytes: Uint8Array, length: number): Uint8Array =>
  new Uint8Array(bytes.length > length ? bytes.subarray(0, length) : bytes)

const previewLength = 32

/** The start of some bytes. Quotes stay as they are, so that JSON can be read. */
export const preview = (bytes: Uint8Array): string => {
  const text = String.fromCharCode(...bytes.subarray(0, previewLength))
  const escaped = text.replaceAll("\\", "\\\\").replace(/[^ -~]/g, hex)
  return `"${escaped}${bytes.length > previewLength ? "…" : ""}"`
}

/** Becomes the {@link preview} of the bytes as they are now, if it is ever printed. */
export class LazyPreview {
  readonly #head: Uint8Array
  readonly #length: number

  constructor(
    bytes: Uint8Array,
    private readonly showsLength: boolean = false
  ) {
    this.#head = headOf(bytes, previewLength + 1)
    this.#length = bytes.length
  }

  toString(): string {
    return `${this.showsLength ? `${this.#length} bytes ` : ""}${preview(this.#head)}`
  }
}

const tlsRecords = ["handshake", "alert", "handshake", "data"]

/** Ciphertext says nothing, and differs in each replay. */
const tlsRecordIn = (head: Uint8Array, length: number): string | undefined =>
  head[1] === 3 && head[2]! <= 3 && 5 + 256 * head[3]! + head[4]! <= length
    ? tlsRecords[head[0]! - 20]
    : undefined

const escapes: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\" }

/** A character of several bytes in UTF-8, or else one byte that needs an escape. */
const special = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^ -[\]-~]/g

/** As much of a message as a reader can use: all of `head` if it is mostly text, and otherwise a few bytes. */
export const excerpt = (head: Uint8Array, length: number): string => {
  const record = tlsRecordIn(head, length)
  if (record !== undefined) return `of TLS ${record}`
  let binary = 0
  const escape = (bytes: Uint8Array): string =>
    String.fromCharCode(...bytes).replace(special, (match) => {
      const character = Buffer.from(match, "latin1").toString()
      if (match in escapes) return escapes[match]!
      if (!/[\p{C}\p{Zl}\p{Zp}\ufffd]/u.test(character)) return character
      binary += match.length
      return match.replace(/./gs, hex)
    })
  const text = escape(head)
  const shown = binary > head.length / 3 ? head.subarray(0, previewLength) : head
  return `"${shown === head ? text : escape(shown)}${shown.length < length ? "…" : ""}"`
}
