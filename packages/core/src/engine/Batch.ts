// Sockets that are ready at once are served in phases: all the reads, the fibers, all the writes, the writers. The work
// is the same, but a processor does it far faster than when the kernel and JavaScript take turns.
import { type Driver, largestBatch, type Result } from "@sockstate/native"
import { allocate } from "../buffers/slab.js"

/** A read that is made ahead of its fiber. */
export interface Early {
  /** With a count above zero, the bytes are at `start` of `source`, for as long as this call lasts. */
  onRead(result: Result, source: Uint8Array, start: number): void
}

/** A write that waits until the other fibers of the batch have run. Only `afterSends` may run a fiber. */
export interface Postponed {
  /** Gives the batch the first bytes that `send` is sure to ask the kernel to take, if there are such. */
  stage(): void
  /** Makes the usual attempt, whose first transfer gets the batch's result in place of a syscall. */
  send(): void
  afterSends?(): void
}

/** Twice the largest read. A socket for which no room is left makes its own syscall. */
const arenaSize = 512 * 1024

/** The largest write that is worth copying. */
export const largestStaged = 16 * 1024

let arena: Uint8Array | undefined

export class Batch {
  isOpen = false
  /** The fiber that the batch has woken, while it runs. Any other might be in `runSync`, and so cannot wait. */
  fiber: object | undefined = undefined
  /** Pairs of a descriptor and a length, which the driver replaces with the result. */
  private readonly plan = new Int32Array(4 * largestBatch)
  private rows = 0
  private used = 0
  private sent: Result | undefined = undefined
  private reads: Array<Early> = []
  private writes: Array<Postponed> = []

  constructor(private readonly driver: Driver) {}

  planRead(fd: number, length: number, reader: Early): void {
    if (this.addRow(fd, length)) this.reads.push(reader)
  }

  /** Makes the reads that were planned. */
  read(): void {
    const { plan, reads, rows } = this
    if (rows === 0) return
    this.reads = []
    this.rows = 0
    const made = this.driver.recvEach!(plan, rows, (arena ??= allocate(arenaSize)))
    for (let row = 0, start = 0; row < made; row++) {
      const result = plan[2 * row + 1]!
      reads[row]!.onRead(result, arena, start)
      if (result > 0) start += result
    }
  }

  postpone(write: Postponed): void {
    this.writes.push(write)
  }

  stage(fd: number, bytes: Uint8Array): void {
    const { length } = bytes
    if (length === 0 || length > largestStaged || this.used + length > arenaSize || !this.addRow(fd, length))
      return
    ;(arena ??= allocate(arenaSize)).set(bytes, this.used)
    this.used += length
  }

  /** The result of the staged bytes, once, for the write whose `send` is running. */
  takeSent(): Result | undefined {
    const { sent } = this
    this.sent = undefined
    return sent
  }

  close(): void {
    const { plan, writes } = this
    this.isOpen = false
    if (writes.length === 0) return
    this.writes = []
    const ends = writes.map((write) => (write.stage(), this.rows))
    if (this.rows > 0) this.driver.sendEach!(plan, this.rows, arena!)
    this.rows = this.used = 0
    for (let index = 0, row = 0; index < writes.length; row = ends[index++]!) {
      this.sent = ends[index]! > row ? plan[2 * row + 1] : undefined
      writes[index]!.send()
    }
    this.sent = undefined
    for (const write of writes) write.afterSends?.()
  }

  private addRow(fd: number, length: number): boolean {
    const { plan } = this
    if (2 * this.rows === plan.length) return false
    plan[2 * this.rows] = fd
    plan[2 * this.rows++ + 1] = length
    return true
  }
}
