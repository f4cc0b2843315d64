import { allocate, copyOut, copyOutShared, type SharedCopy } from "./landing.js"

/** The most bytes that neighbouring results share, and so that one of them pins; and the largest result that shares. */
const sharedCopySize = 32 * 1024
const largestShared = sharedCopySize / 4

let stamps = 0

const spares: Array<ByteQueue> = []
const mostSpares = 128
const largestSpare = 256 * 1024
let roomForSpares = 4 * largestSpare

/** Bytes in order, in one buffer that doubles, so that a trickle of small pieces costs no more than their sum. */
export class ByteQueue {
  /** Changes whenever the front does, and no two queues have the same. What was learnt of the bytes holds until then. */
  stamp = ++stamps
  #buffer: Uint8Array = new Uint8Array(0)
  #start = 0
  #end = 0
  /** A copy of the buffer's bytes from `#copiedFrom` to `#copiedTo`, which results are cut from. */
  #copy: SharedCopy | undefined = undefined
  #copiedFrom = 0
  #copiedTo = 0

  /** An empty queue. Most fill and empty within one fiber's turn, so a few buffers serve them all. */
  static borrow(): ByteQueue {
    const queue = spares.pop() ?? new ByteQueue()
    roomForSpares += queue.capacity
    return queue
  }

  /** Gives it up for another to borrow. No view of it may be kept. */
  giveBack(): void {
    this.clear()
    if (spares.length === mostSpares || this.capacity > Math.min(largestSpare, roomForSpares)) return
    roomForSpares -= this.capacity
    spares.push(this)
  }

  get length(): number {
    return this.#end - this.#start
  }

  get capacity(): number {
    return this.#buffer.length
  }

  /** The bytes lie in `storage` from `start` on. That spares a hot caller a {@link view}. */
  get storage(): Uint8Array {
    return this.#buffer
  }

  get start(): number {
    return this.#start
  }

  at(index: number): number | undefined {
    return index < this.#end - this.#start ? this.#buffer[this.#start + index] : undefined
  }

  /** The queued bytes, valid until the next change. */
  view(): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#end)
  }

  /** Some of the queued bytes, for the caller to keep. Small neighbours share one copy, which is far cheaper than one each. */
  copy(start: number, end: number): Uint8Array {
    const from = this.#start + start
    const to = this.#start + end
    const isCopied = from >= this.#copiedFrom && to <= this.#copiedTo && this.#copy?.bytes[0] !== undefined
    if (!isCopied) {
      if (end - start > largestShared || this.#end - to <= end - start)
        return copyOut(this.#buffer, from, to - from)
      this.#copiedFrom = from
      this.#copiedTo = Math.min(this.#end, from + sharedCopySize)
      this.#copy = copyOutShared(this.#buffer, from, this.#copiedTo - from)
    }
    return new Uint8Array(this.#copy!.buffer, from - this.#copiedFrom, to - from)
  }

  push(bytes: Uint8Array): void {
    this.#makeRoom(bytes.length)
    this.#buffer.set(bytes, this.#end)
    this.#end += bytes.length
  }

  pushByte(byte: number): void {
    this.#makeRoom(1)
    this.#buffer[this.#end++] = byte
  }

  /** Adds `count` bytes that the caller must fill, and gives where they begin in `storage`. */
  extend(count: number): number {
    this.#makeRoom(count)
    return (this.#end += count) - count
  }

  /** Adds bytes at the front, perhaps over some that were shifted. */
  unshift(bytes: Uint8Array): void {
    if (bytes.length > this.#start) this.#move(bytes.length + this.length, 0)
    this.#buffer.set(bytes, (this.#start -= bytes.length))
    this.#copy = undefined
    this.stamp = ++stamps
  }

  /** Forgets the bytes, and will write over them. */
  clear(): void {
    this.#start = this.#end = 0
    this.#copy = undefined
    this.stamp = ++stamps
  }

  /** Forgets all but the first `length` bytes. */
  truncate(length: number): void {
    this.#end = this.#start + length
    this.#copy = undefined
  }

  /** Forgets the first `count` bytes. */
  drop(count: number): void {
    this.#start += count
    this.stamp = ++stamps
  }

  /** Removes up to `count` bytes. No push writes over them. */
  shift(count: number): Uint8Array {
    const bytes = this.view().subarray(0, count)
    this.drop(bytes.length)
    return bytes
  }

  /** Lets go of a buffer that is far larger than its bytes. */
  shrink(): void {
    if (this.capacity > 4 * this.length + 256) this.#move(0, 0)
  }

  #makeRoom(count: number): void {
    if (this.#end + count > this.#buffer.length)
      this.#move(0, Math.max(count, Math.min(this.length, 0x8000_0000 - this.length)))
  }

  /** Moves to a new buffer, with that much room on either side. */
  #move(before: number, after: number): void {
    const queued = this.view()
    this.#buffer = allocate(before + queued.length + after)
    this.#buffer.set(queued, before)
    this.#copy = undefined
    this.#start = before
    this.#end = before + queued.length
  }
}
