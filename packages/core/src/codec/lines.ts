// Lines of text, and JSON on lines.
import type { ByteQueue } from "../buffers/ByteQueue.js"
import { invalidArgument } from "../model/arguments.js"
import { carriageReturn, find, lineFeed, searchFor } from "./delimiters.js"
import { cutShort, Flaw, flawOf, tooLong } from "./Flaw.js"
import { blank, Format, type Scan } from "./Format.js"
import type { Framing } from "./options.js"
import { upToDelimiter } from "./Span.js"
import { type Charset, utf8 } from "./text.js"

type Ending = "\n" | "\r\n"

const searchForLineFeed = searchFor([Uint8Array.of(lineFeed)])

/** Names a lone CR among the first `count` bytes of a line as the likely cause of its flaw. */
const blamingLoneCr = (flaw: Flaw, queue: ByteQueue, count: number): Flaw =>
  queue.view().subarray(0, count).includes(carriageReturn)
    ? new Flaw(flaw.reason, `${flaw.problem}, and it holds a lone CR, which ends no line`, flaw.offset, {
        ...flaw.particulars,
        cure: String.raw`If the peer ends its lines with CR, use Codec.delimited("\r").`
      })
    : flaw

const measureLine =
  (maxBytes: number): Format["measure"] =>
  (queue, scan) => {
    const bytes = queue.view()
    const feed = find(bytes, lineFeed, scan.searched)
    const end = (scan.searched = feed < 0 ? bytes.length : feed)
    scan.end = bytes[end - 1] === carriageReturn ? end - 1 : end
    if (scan.end > maxBytes) throw blamingLoneCr(tooLong(maxBytes), queue, maxBytes + 1)
    return feed + 1
  }

const refuseUnterminated = (queue: ByteQueue): never => {
  throw blamingLoneCr(cutShort(queue.length), queue, queue.length)
}

const writeLine =
  (maxBytes: number, ending: Ending, encode: Charset["encode"]): Format["write"] =>
  (line, out) => {
    if (typeof line !== "string") throw invalidArgument("a line", "a string", line)
    if (line.includes("\n")) throw new Flaw("InvalidArgument", "a line cannot hold a newline")
    if (ending === "\n" && line.endsWith("\r"))
      throw new Flaw("InvalidArgument", "its last character, a carriage return, would pass for its ending")
    const bytes = encode(line + ending)
    if (bytes.length - ending.length > maxBytes) throw tooLong(maxBytes)
    out.push(bytes)
  }

/** For a line that brings its own ending. */
const writeWholeLine =
  (maxBytes: number, encode: Charset["encode"]): Format["write"] =>
  (line, out) => {
    if (typeof line !== "string") throw invalidArgument("a line", "a string", line)
    if (line === "" || line.indexOf("\n") !== line.length - 1)
      throw new Flaw(
        "InvalidArgument",
        "with keepDelimiter a line must end with a newline, and hold no other"
      )
    const bytes = encode(line)
    if (bytes.length - (line.endsWith("\r\n") ? 2 : 1) > maxBytes) throw tooLong(maxBytes)
    out.push(bytes)
  }

export const lines = (framing: Framing, ending: Ending = "\n", charset: Charset = utf8): Format<string> => {
  const { deliversUnterminated, keepsFraming, maxBytes, skipsTooLong } = framing
  const { decode, encode, hasMark } = charset
  const rest = upToDelimiter(searchForLineFeed, deliversUnterminated)
  return new Format(
    measureLine(maxBytes),
    keepsFraming
      ? (queue, { searched }: Scan) => decode(queue.view(), 0, Math.min(searched + 1, queue.length))
      : (queue, { end }: Scan) => decode(queue.view(), 0, end),
    keepsFraming ? writeWholeLine(maxBytes, encode) : writeLine(maxBytes, ending, encode),
    {
      dropsMark: hasMark,
      measureAtEnd: deliversUnterminated ? (queue) => queue.length : refuseUnterminated,
      skip: skipsTooLong ? () => rest : undefined
    }
  )
}

export const ndjson = (framing: Framing, charset: Charset, parse: (line: string) => unknown): Format => {
  const { edges, measure, value, write } = lines(framing, "\n", charset)
  return new Format(
    measure,
    (queue, scan) => {
      const line = value(queue, scan) as string
      try {
        return /^[ \t\r]*$/.test(line) ? blank : parse(line)
      } catch (thrown) {
        throw blamingLoneCr(flawOf(thrown, "Malformed"), queue, scan.end)
      }
    },
    (json, out) => {
      const line: string | undefined = JSON.stringify(json)
      if (line === undefined) throw invalidArgument("it", "something that JSON can hold", json)
      write(line, out)
    },
    edges
  )
}
