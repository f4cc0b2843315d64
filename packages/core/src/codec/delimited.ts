// Frames that a delimiter ends.
import { Buffer } from "node:buffer"
import { invalidArgument, payload } from "../model/arguments.js"
import { Flaw, tooLong } from "./Flaw.js"
import { blank, Format } from "./Format.js"
import { textOf } from "./text.js"

export const carriageReturn = 0x0d
export const lineFeed = 0x0a

/** A copy, since a codec outlives the call. */
export const delimiterOf = (input: unknown): Uint8Array => {
  const bytes = Uint8Array.from(payload(input))
  if (bytes.length === 0) throw invalidArgument("the delimiter", "at least one byte", input)
  return bytes
}

export const find = (bytes: Uint8Array, delimiter: Uint8Array | number, from: number): number =>
  Buffer.prototype.indexOf.call(bytes, delimiter, from)

/** Whether the delimiter could yet begin at `last` or before, in bytes that hold no whole one. */
export const mayBeginBy = (bytes: Uint8Array, delimiter: Uint8Array, last: number): boolean => {
  for (let start = Math.max(0, bytes.length - delimiter.length + 1); start <= last; start++)
    if (bytes.subarray(start).every((byte, index) => byte === delimiter[index])) return true
  return false
}

export const delimited = (delimiter: Uint8Array, maxBytes: number): Format<Uint8Array> =>
  new Format(
    (queue, scan) => {
      const bytes = queue.view()
      const end = find(bytes, delimiter, scan.searched)
      if (end > maxBytes || (end < 0 && bytes.length > maxBytes && !mayBeginBy(bytes, delimiter, maxBytes)))
        throw tooLong(maxBytes)
      scan.searched = Math.max(0, bytes.length - delimiter.length + 1)
      scan.end = end
      return end < 0 ? 0 : end + delimiter.length
    },
    (queue, { end }) => queue.copy(0, end),
    (value, out) => {
      const [bytes, start] = [payload(value), out.length]
      if (bytes.length > maxBytes) throw tooLong(maxBytes)
      out.push(bytes)
      out.push(delimiter)
      // Searched as a whole, since the value's last bytes and the delimiter's first may spell one too.
      if (find(out.view(), delimiter, start) < start + bytes.length)
        throw new Flaw("InvalidArgument", "the delimiter would be found inside it")
    }
  )

export const lines = (maxBytes: number, ending: "\n" | "\r\n"): Format<string> =>
  new Format(
    (queue, scan) => {
      const bytes = queue.view()
      const feed = find(bytes, lineFeed, scan.searched)
      const end = (scan.searched = feed < 0 ? bytes.length : feed)
      scan.end = bytes[end - 1] === carriageReturn ? end - 1 : end
      if (scan.end > maxBytes) throw tooLong(maxBytes)
      return feed + 1
    },
    (queue, { end }) => textOf(queue.view(), 0, end),
    (line, out) => {
      if (typeof line !== "string") throw invalidArgument("a line", "a string", line)
      if (line.includes("\n")) throw new Flaw("InvalidArgument", "a line cannot hold a newline")
      if (ending === "\n" && line.endsWith("\r"))
        throw new Flaw("InvalidArgument", "its last character, a carriage return, would pass for its ending")
      const bytes = Buffer.from(line + ending)
      if (bytes.length - ending.length > maxBytes) throw tooLong(maxBytes)
      out.push(bytes)
    }
  )

export const ndjson = (maxBytes: number): Format => {
  const { measure, value, write } = lines(maxBytes, "\n")
  return new Format(
    measure,
    (queue, scan) => {
      const line = value(queue, scan) as string
      return /^[ \t\r]*$/.test(line) ? blank : JSON.parse(line)
    },
    (json, out) => {
      const line: string | undefined = JSON.stringify(json)
      if (line === undefined) throw invalidArgument("it", "something that JSON can hold", json)
      write(line, out)
    }
  )
}
