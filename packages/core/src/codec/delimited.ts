// Frames of bytes that a delimiter ends.
import type { ByteQueue } from "../buffers/ByteQueue.js"
import { payload } from "../model/arguments.js"
import { type Delimiters, searchFor } from "./delimiters.js"
import { Flaw, tooLong } from "./Flaw.js"
import { Format, type Scan } from "./Format.js"
import type { Framing } from "./options.js"
import { upToDelimiter } from "./Span.js"

export const delimited = (delimiters: Delimiters, framing: Framing): Format<Uint8Array> => {
  const { deliversUnterminated, keepsFraming, maxBytes, skipsTooLong } = framing
  const search = searchFor(delimiters)
  const rest = upToDelimiter(search, deliversUnterminated)

  const measure = (queue: ByteQueue, scan: Scan, hasEnded: boolean = false): number => {
    const { length, start } = search(queue.view(), scan.searched, hasEnded)
    const isWhole = length > 0 || (hasEnded && deliversUnterminated)
    if (start > maxBytes && (isWhole || !hasEnded)) throw tooLong(maxBytes)
    if (!hasEnded) scan.searched = start
    scan.end = keepsFraming ? start + length : start
    return isWhole ? start + length : 0
  }

  const write = (value: unknown, out: ByteQueue): void => {
    const [bytes, from] = [payload(value), out.length]
    if (bytes.length > maxBytes) throw tooLong(maxBytes)
    out.push(bytes)
    out.push(delimiters[0])
    // Searched as a whole, since the value's last bytes and the delimiter's first may spell one too.
    if (search(out.view(), from, false).start < from + bytes.length)
      throw new Flaw("InvalidArgument", "the delimiter would be found inside it")
  }

  const writeWhole = (value: unknown, out: ByteQueue): void => {
    const bytes = payload(value)
    const { length, start } = search(bytes, 0, true)
    if (start > maxBytes) throw tooLong(maxBytes)
    if (length === 0 || start + length < bytes.length)
      throw new Flaw("InvalidArgument", "with keepDelimiter it must end with a delimiter, and hold no other")
    out.push(bytes)
  }

  return new Format(measure, (queue, { end }) => queue.copy(0, end), keepsFraming ? writeWhole : write, {
    measureAtEnd: (queue, scan) => measure(queue, scan, true),
    skip: skipsTooLong ? () => rest : undefined
  })
}
