import { byteArray, maxVectors, payload } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"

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

export const piecesOf = (data: unknown): Array<Uint8Array> => {
  if (!Array.isArray(data)) return [payload(data)]
  const parts: Array<Uint8Array> = []
  for (const part of data) parts.push(payload(part))
  return parts
}

/** One payload or a list of them, to send as one message. */
export const partsOf = (data: unknown): Array<Uint8Array> => {
  if (Array.isArray(data)) assertCount(data)
  return piecesOf(data)
}

export const totalLength = (parts: ReadonlyArray<Uint8Array>): number => {
  let sum = 0
  for (const part of parts) sum += part.length
  return sum
}

/** The same bytes, with one view for each run of neighbours, as are the datagrams that receive offload joined. */
export const joined = (parts: ReadonlyArray<Uint8Array>): Array<Uint8Array> => {
  const runs: Array<Uint8Array> = []
  for (let index = 0; index < parts.length;) {
    const first = parts[index++]!
    const { buffer, byteOffset } = first
    let end = byteOffset + first.length
    while (parts[index]?.byteOffset === end && parts[index]!.buffer === buffer) end += parts[index++]!.length
    runs.push(
      end === byteOffset + first.length ? first : new Uint8Array(buffer, byteOffset, end - byteOffset)
    )
  }
  return runs
}

/** Views of `length` bytes at most, from `offset` in the parts' concatenation. */
export const windowOf = (
  parts: ReadonlyArray<Uint8Array>,
  offset: number,
  length: number
): Array<Uint8Array> => {
  const window: Array<Uint8Array> = []
  for (const part of parts) {
    if (part.length > 0 && offset < part.length && offset + length > 0) {
      window.push(part.subarray(Math.max(offset, 0), offset + length))
    }
    offset -= part.length
  }
  return window
}

/** Copies as much of `bytes` as fits into the parts, and gives that count. */
export const spread = (bytes: Uint8Array, parts: ReadonlyArray<Uint8Array>): number => {
  let offset = 0
  for (const part of windowOf(parts, 0, bytes.length))
    part.set(bytes.subarray(offset, (offset += part.length)))
  return offset
}

/** Any number of buffers, to be written from the first byte to the last. */
export class Gather {
  readonly length: number
  readonly #parts: ReadonlyArray<Uint8Array>
  readonly #lengths: ReadonlyArray<number>
  /** The first part that is not wholly written, and where it starts. */
  #index = 0
  #start = 0

  constructor(data: unknown, isOneMessage: boolean = false) {
    this.#parts = isOneMessage ? partsOf(data) : piecesOf(data)
    this.#lengths = this.#parts.map((part) => part.length)
    this.length = totalLength(this.#parts)
  }

  /** Views of at most `limit` bytes after the first `written`, and no more of them than one syscall takes. */
  next(written: number, limit: number): ReadonlyArray<Uint8Array> {
    const lengths = this.#lengths
    while (this.#index < lengths.length && this.#start + lengths[this.#index]! <= written)
      this.#start += lengths[this.#index++]!
    const window: Array<Uint8Array> = []
    let skip = written - this.#start
    for (
      let index = this.#index;
      index < lengths.length && limit > 0 && window.length < maxVectors;
      index++
    ) {
      const part = this.#parts[index]!
      if (part.byteLength !== lengths[index])
        throw refuse("InvalidArgument", "a buffer was resized or detached during the call")
      const view = skip === 0 && part.length <= limit ? part : part.subarray(skip, skip + limit)
      window.push(view)
      limit -= view.length
      skip = 0
    }
    return window
  }
}

/** Removes the first `count` bytes from a list of buffers. */
export const dropBytes = (parts: Array<Uint8Array>, count: number): void => {
  while (parts.length > 0 && parts[0]!.length <= count) count -= parts.shift()!.length
  if (count > 0) parts[0] = parts[0]!.subarray(count)
}
