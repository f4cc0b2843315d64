// One direction of a byte stream. It finds the program's writes again in the pieces that the kernel moves.
import type { Delivery, Obstacle, Path, Tracker } from "./entries.js"
import type { Journal } from "./Journal.js"

/** The library offers the kernel at most this much of a write at a time. */
const largestOffer = 1024 * 1024

/** The bytes that one send(2) moved. They may end one write and begin the next. */
export class Piece implements Tracker {
  readonly shares: Array<readonly [write: Delivery, bytes: number]> = []

  holdUp(obstacle: Obstacle): void {
    for (const [write] of this.shares) write.holdUp(obstacle)
  }

  lose(reason: string): void {
    for (const [write] of this.shares) write.lose(reason)
  }

  arrive(): void {
    for (const [write, bytes] of this.shares) write.arrive(bytes)
  }
}

export class Flow {
  /** The writes that have bytes which nobody has read, oldest first. */
  readonly #unread: Array<Delivery> = []
  /** The write that the kernel has taken only a part of. */
  #unfinished: Delivery | undefined = undefined

  constructor(
    private readonly journal: Journal,
    readonly path: Path
  ) {}

  /** The kernel takes `count` bytes of those `offered`. `isShort` says that a fault kept it from taking more. */
  write(offered: Uint8Array, count: number, isShort: boolean): Piece {
    const piece = new Piece()
    this.#resume(offered)
    for (let start = 0; start < count;) {
      const write = this.#unfinished ?? this.#begin(offered.subarray(start))
      const { message } = write
      const bytes = Math.min(count - start, message.length - message.written)
      piece.shares.push([write, bytes])
      message.written += bytes
      start += bytes
      this.#unfinished = message.written < message.length ? write : undefined
    }
    if (isShort && this.#unfinished !== undefined) this.#unfinished.message.hadShortWrite = true
    return piece
  }

  #begin(data: Uint8Array): Delivery {
    const write = this.journal.message("write", this.path, data).sendTo()
    this.#unread.push(write)
    return write
  }

  /** A program that makes single sends is free to drop the rest of a write, and send something else. */
  #resume(offered: Uint8Array): void {
    if (this.#unfinished === undefined) return
    const { message } = this.#unfinished
    const { head, length, written } = message
    const isRest =
      offered.length >= length - written && head.subarray(written).every((byte, at) => byte === offered[at])
    if (!isRest) this.#unfinished = undefined
    else if (length >= largestOffer) message.length = written + offered.length
  }

  /** The receiver takes `count` bytes. `isShort` says that a fault kept it from taking more. */
  read(count: number, isShort: boolean): void {
    for (let left = count; left > 0;) {
      const write = this.#unread[0]!
      const bytes = Math.min(left, write.message.written - write.readBytes)
      if (bytes > 0) write.read(bytes, isShort && bytes === left)
      if (write.readBytes === write.message.written && write !== this.#unfinished) this.#unread.shift()
      left -= bytes
    }
  }
}
