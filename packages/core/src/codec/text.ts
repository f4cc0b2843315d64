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
