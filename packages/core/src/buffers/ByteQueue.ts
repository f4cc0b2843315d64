import { allocate } from "./slab.js"

/** Bytes in order, in one buffer that doubles, so that a trickle of small pieces costs no more than their sum. */
export class ByteQueue {
  #buffer: Uint8Array = new Uint8Array(0)
  #start = 0
  #end = 0

  get length(): number {
    return this.#end - this.#start
  }

  /** The queued bytes, valid until the next change. */
  view(): Uint8Array {
    return this.#buffer.subarray(this.#start, this.#end)
  }

  push(bytes: Uint8Array): void {
    if (this.#end + bytes.length > this.#buffer.length) {
      const queued = this.view()
      this.#buffer = allocate(
        Math.max(queued.length + bytes.length, Math.min(2 * queued.length, 0x8000_0000))
      )
      this.#buffer.set(queued)
      this.#start = 0
      this.#end = queued.length
    }
    this.#buffer.set(bytes, this.#end)
    this.#end += bytes.length
  }

  /** Forgets the bytes, and will write over them. */
  clear(): void {
    this.#start = this.#end = 0
  }

  /** Removes up to `count` bytes. They are never written to again. */
  shift(count: number): Uint8Array {
    const bytes = this.view().subarray(0, count)
    this.#start += bytes.length
    return bytes
  }
}
