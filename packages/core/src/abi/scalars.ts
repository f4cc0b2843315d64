// C's `int` and strings, as bytes.
import { Buffer } from "node:buffer"
import { invalidArgument } from "../model/arguments.js"

export const intBytes = (value: number): Uint8Array => new Uint8Array(Int32Array.of(value).buffer)

/** The kernel writes a few options as one byte. */
export const intOf = (bytes: Uint8Array): number =>
  bytes.length < 4 ? (bytes[0] ?? 0) : new Int32Array(bytes.slice(0, 4).buffer)[0]!

/** A C string, without its NUL. */
export const nameBytes = (value: unknown, maxBytes: number): Uint8Array => {
  const fits =
    typeof value === "string" && value !== "" && !value.includes("\0") && Buffer.byteLength(value) <= maxBytes
  if (!fits) throw invalidArgument("the value", `a name of 1 to ${maxBytes} bytes`, value)
  return Buffer.from(value)
}
