// Stretches of a stream that are passed piece by piece and never held whole.
import type { ByteQueue } from "../buffers/ByteQueue.js"
import type { Search } from "./delimiters.js"
import { Flaw } from "./Flaw.js"

/** The bytes at the front of a queue that belong to a span. Only the last piece can be empty. */
export interface Piece {
  readonly length: number
  /** How many of them come before the delimiter, if there is one. */
  readonly contents: number
  readonly isLast: boolean
}

/** Finds the next piece after `passed` bytes, or gives undefined if that takes more bytes. It changes nothing. */
export type Extent = (queue: ByteQueue, passed: number, hasEnded: boolean) => Piece | undefined

const emptyLast: Piece = { length: 0, contents: 0, isLast: true }

export const ofLength =
  (total: number): Extent =>
  (queue, passed) => {
    const length = Math.min(queue.length, total - passed)
    const isLast = passed + length === total
    return length > 0 || isLast ? { length, contents: length, isLast } : undefined
  }

/** Up to and including a delimiter. With `mayBeUnterminated`, the end of the stream serves as one. */
export const upToDelimiter =
  (search: Search, mayBeUnterminated: boolean): Extent =>
  (queue, _, hasEnded) => {
    const { length, start } = search(queue.view(), 0, hasEnded)
    const isLast = length > 0 || (hasEnded && mayBeUnterminated)
    return start > 0 || isLast ? { length: start + length, contents: start, isLast } : undefined
  }

const mark = [0xef, 0xbb, 0xbf]

/** The byte order mark of UTF-8, or nothing if the stream begins otherwise. */
export const byteOrderMark: Extent = (queue, _, hasEnded) => {
  if (mark.some((byte, index) => (queue.at(index) ?? byte) !== byte)) return emptyLast
  if (queue.length >= mark.length) return { length: mark.length, contents: 0, isLast: true }
  return hasEnded ? emptyLast : undefined
}

/** One stretch, and how much of it has been passed. */
export class Span {
  isDone = false
  private passed = 0

  constructor(
    readonly kind: "byte order mark" | "skipped frame" | "body",
    private readonly extent: Extent
  ) {}

  next(queue: ByteQueue, hasEnded: boolean): Piece | undefined {
    return this.extent(queue, this.passed, hasEnded)
  }

  advance({ isLast, length }: Piece): void {
    this.passed += length
    this.isDone = isLast
  }

  /** For a stream that ended within it, at `offset`. */
  cutShort(offset: number): Flaw {
    const problem = `the stream ended after ${this.passed} bytes of a ${this.kind}`
    return new Flaw("UnexpectedEnd", problem, Math.max(0, offset - this.passed))
  }
}
