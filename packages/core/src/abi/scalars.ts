// C's `int` and strings, as bytes.
import { Buffer } from "node:buffer"
import { invalidArgument } from "../model/arguments.js"

// An int and its bytes, in the machine's order. Asking a new array for its buffer would move it off V8's heap, which is slow.
const int = new Int32Array(1)
const bytesOfInt = new Uint8Array(int.buffer)

export const intBytes = (value: number): Uint8Array => {
  int[0] = value
  return bytesOfInt.slice()
}

/** The kernel writes a few options as one byte. */
export const intOf = (bytes: Uint8Array): number => {
  if (bytes.length < 4) return bytes[0] ?? 0
  for (let index = 0; index < 4; index++) bytesOfInt[index] = bytes[index]!
  return int[0]!
}

/** A C string, without its NUL. */
export const nameBytes = (value: unknown, maxBytes: number): Uint8Array => {
  const fits =
    typeof value === "string" && value !== "" && !value.includes("\0") && Buffer.byteLength(value) <= maxBytes
  if (!fits) throw invalidArgument("the value", `a name of 1 to ${maxBytes} bytes`, value)
  return Buffer.from(value)
}
