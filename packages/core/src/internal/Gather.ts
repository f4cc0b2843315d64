import { byteArray, maxVectors, payload } from "./arguments.js"
import { refuse } from "./Fault.js"

const assertCount = ({ length }: ReadonlyArray<unknown>): void => {
  if (length > maxVectors)
    throw refuse("LimitExceeded", `there are ${length} buffers, and the limit is ${maxVectors}`)
}

/** One buffer or a list of them, to receive into. */
export const scatter = (buffers: unknown): ReadonlyArray<Uint8Array> => {
  if (!Array.isArray(buffers)) return [byteArray("the buffer", buffers)]
  assertCount(buffers)
  return Array.from(buffers, (buffer) => byteArray("each buffer", buffer))
}

/** One payload or a list of them, to send. */
export const partsOf = (data: unknown): Array<Uint8Array> => {
  if (!Array.isArray(data)) return [payload(data)]
  assertCount(data)
  return Array.from(data, payload)
}

export const totalLength = (parts: ReadonlyArray<Uint8Array>): number =>
  parts.reduce((sum, { length }) => sum + length, 0)

/** What is left to write of several buffers. */
export class Gather {
  readonly length: number
  written = 0
  readonly #parts: ReadonlyArray<Uint8Array>

  constructor(data: unknown) {
    this.#parts = partsOf(data)
    this.length = totalLength(this.#parts)
  }

  /** Views of the next `limit` bytes at most. */
  next(limit: number): ReadonlyArray<Uint8Array> {
    if (totalLength(this.#parts) !== this.length) {
      throw refuse("InvalidArgument", "a buffer was resized or detached during the call")
    }
    if (this.written === 0 && this.length <= limit) return this.#parts
    const window: Array<Uint8Array> = []
    let start = this.written
    for (const part of this.#parts) {
      if (part.length > 0 && start < part.length && start + limit > 0) {
        window.push(part.subarray(Math.max(start, 0), start + limit))
      }
      start -= part.length
    }
    return window
  }
}
