// Frames whose length is known before their end.
import { ByteQueue } from "../buffers/ByteQueue.js"
import { allocate } from "../buffers/landing.js"
import { payload } from "../model/arguments.js"
import { Flaw, tooLong } from "./Flaw.js"
import { type Edges, Format, Scan } from "./Format.js"
import type { Framing } from "./options.js"
import { ofLength } from "./Span.js"
import type { UintFormat } from "./uints.js"

export const fixed = (size: number): Format<Uint8Array> =>
  new Format(
    (queue) => (queue.length < size ? 0 : size),
    (queue) => queue.copy(0, size),
    (value, out) => {
      const bytes = payload(value)
      if (bytes.length !== size)
        throw new Flaw("InvalidArgument", `it has ${bytes.length} bytes, and not ${size}`)
      out.push(bytes)
    }
  )

/** The value is the frame without its length field, which lies `offset` bytes in. */
const withoutField = (
  field: UintFormat,
  maxBytes: number,
  offset: number,
  adjustment: number
): Format<Uint8Array> =>
  new Format(
    (queue, scan) => {
      const after = field.read(queue, offset) + adjustment
      if (offset + after > maxBytes) throw tooLong(maxBytes)
      const size = field.sizeAt(queue, offset)
      if (size === 0) return 0
      if (after < 0)
        throw new Flaw(
          "Malformed",
          `a frame's length is ${after - adjustment}, and the least is ${-adjustment}`,
          offset
        )
      const end = offset + size + after
      scan.start = offset === 0 ? size : 0
      scan.end = end
      return queue.length < end ? 0 : end
    },
    (queue, { end, start }) => {
      if (offset === 0) return queue.copy(start, end)
      const bytes = queue.view()
      const size = field.sizeAt(bytes, offset)
      const value = allocate(end - size)
      value.set(bytes.subarray(0, offset))
      value.set(bytes.subarray(offset + size, end), offset)
      return value
    },
    (value, out) => {
      const bytes = payload(value)
      const least = offset + Math.max(adjustment, 0)
      const length = bytes.length - offset - adjustment
      if (bytes.length > maxBytes) throw tooLong(maxBytes)
      if (length > field.max) throw new Flaw("LimitExceeded", `its length, ${length}, does not fit the field`)
      if (bytes.length < least)
        throw new Flaw("InvalidArgument", `it has ${bytes.length} bytes, and its header alone takes ${least}`)
      if (offset > 0) out.push(bytes.subarray(0, offset))
      field.write(length, out)
      out.push(offset > 0 ? bytes.subarray(offset) : bytes)
    }
  )

/** An over-long frame can be skipped once its whole length field has arrived. */
const skipByField =
  (field: UintFormat, offset: number, adjustment: number): Edges["skip"] =>
  (queue) => {
    const size = field.sizeAt(queue, offset)
    if (size === 0) return undefined
    const stated = field.read(queue, offset)
    if (stated <= field.max) return ofLength(offset + size + stated + adjustment)
    throw new Flaw("LimitExceeded", "a frame's length is above 2^53 - 1, which is too long to skip")
  }

/** For a value that brings its own length field, which must be true. */
const writeWhole =
  (measure: Format["measure"]): Format["write"] =>
  (value, out) => {
    const bytes = payload(value)
    const frame = ByteQueue.borrow()
    try {
      frame.push(bytes)
      if (bytes.length > 0 && measure(frame, new Scan()) === bytes.length) return out.push(bytes)
    } catch (thrown) {
      if (!(thrown instanceof Flaw) || thrown.reason !== "Malformed") throw thrown
    } finally {
      frame.giveBack()
    }
    throw new Flaw("InvalidArgument", "with keepLengthField it must hold a length field that fits its size")
  }

export const lengthPrefixed = (
  field: UintFormat,
  { keepsFraming, maxBytes, skipsTooLong }: Framing,
  offset: number,
  adjustment: number
): Format<Uint8Array> => {
  const { measure, value, write } = withoutField(field, maxBytes, offset, adjustment)
  const edges = { skip: skipsTooLong ? skipByField(field, offset, adjustment) : undefined }
  return keepsFraming
    ? new Format(measure, (queue, { end }) => queue.copy(0, end), writeWhole(measure), edges)
    : new Format(measure, value, write, edges)
}
