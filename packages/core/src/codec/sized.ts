// Frames whose length is known before their end.
import { allocate } from "../buffers/landing.js"
import { payload } from "../model/arguments.js"
import { Flaw, tooLong } from "./Flaw.js"
import { Format } from "./Format.js"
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
export const lengthPrefixed = (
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
