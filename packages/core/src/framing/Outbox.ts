// The frames that were sent and that the kernel has yet to take. It holds their place among the socket's writers,
// so any other write comes after them, and it needs no fiber.
import { Readiness, type Result } from "@sockstate/native"
import * as Effect from "effect/Effect"
import { ByteQueue } from "../buffers/ByteQueue.js"
import type { Format } from "../codec/Format.js"
import { type Fork, type Running, signalInterrupt } from "../effect/compat.js"
import { Signal } from "../effect/Signal.js"
import type { Postponed } from "../engine/Batch.js"
import { noteErrno } from "../engine/breakage.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import type { LaneMember } from "../engine/Lane.js"
import { Fault, refuse } from "../model/Fault.js"
import { notePartialWrite } from "../stream/partialWrites.js"
import { flushFilter, sendBytes, stageBytes } from "../stream/sendAttempt.js"

const sendsInTurn = 16

export class Outbox implements LaneMember, Postponed {
  previous: LaneMember | undefined = undefined
  next: LaneMember | undefined = undefined
  readonly isPartWay = true
  /** How many bytes the kernel has taken. */
  delivered = 0
  /** Why the rest never will be, and how many those were. */
  failure: { readonly fault: Fault; readonly unsent: number } | undefined = undefined
  private readonly descriptor: Descriptor
  private queue: ByteQueue | undefined = undefined
  /** How many bytes have left the queue for a filter that may still hold them. */
  private inFilter = 0
  private isDue = false
  private isPostponed = false
  private isBlocked = false
  private timer: Running | undefined = undefined
  private progress: Signal | undefined = undefined

  constructor(
    private readonly handle: Handle,
    private readonly fork: Fork
  ) {
    this.descriptor = Handle.descriptorOf(handle)
  }

  get length(): number {
    return (this.queue?.length ?? 0) + this.inFilter
  }

  get isAllTaken(): boolean {
    return this.length === this.inFilter
  }

  /** Adds the frames of all the values, or throws and adds none. */
  add(format: Format, values: ReadonlyArray<unknown>): void {
    const queue = this.queue ?? ByteQueue.borrow()
    const { length } = queue
    try {
      for (const value of values) format.encode(value, queue)
    } catch (thrown) {
      queue.truncate(length)
      throw thrown
    }
    if (this.queue !== undefined || queue.length === 0) return
    this.queue = queue
    this.descriptor.endpoint.writes.join(this)
    if (this.isPostponed) return
    this.isPostponed = true
    const { kernel } = this.descriptor
    if (kernel.batch.isOpen) return kernel.batch.postpone(this)
    // A recv mostly comes first, and then the event loop need make no extra turn.
    kernel.afterStretch(() => {
      this.isPostponed = false
      if (this.queue !== undefined) this.pushAfterTurn()
    })
  }

  /** Waits until the outbox is as `holds` wants it, or has failed. */
  until(holds: () => boolean): Effect.Effect<void> {
    return (this.progress ??= new Signal()).until(() => this.failure !== undefined || holds())
  }

  /** Writes what the kernel takes now, unless it is known to have no room. */
  push(): void {
    if (!this.isBlocked) this.hurry()
  }

  /** {@link push}, unless a batch is open, whose end sees to that. */
  pushSoon(): void {
    if (!this.descriptor.kernel.batch.isOpen) this.push()
  }

  stage(): void {
    const { descriptor, queue } = this
    const isNext = descriptor.endpoint.writes.first === this && Handle.isLive(this.handle)
    if (queue !== undefined && isNext && !this.isBlocked && this.inFilter === 0)
      stageBytes(descriptor, queue.view())
  }

  send(): void {
    this.isPostponed = false
    this.push()
  }

  hurry(): void {
    const { descriptor, queue } = this
    if (queue === undefined) return
    try {
      Handle.assertLive(this.handle)
      if (descriptor.endpoint.writes.first !== this) return
      for (let sends = 0; sends < sendsInTurn; sends++) {
        const count = this.sendSome(queue)
        if (count === descriptor.kernel.again) return this.block()
        if (count < 0) throw (noteErrno(descriptor.endpoint, -count), new Fault(-count))
        this.delivered += count
        this.unblock()
        if (queue.length === 0) return this.leave()
      }
      this.pushAfterTurn()
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown
      this.fail(thrown)
    }
  }

  onEdge(): void {
    if (this.isBlocked) this.hurry()
  }

  nudge(): void {
    queueMicrotask(() => this.hurry())
  }

  expire(why: string = "it made no progress within the write timeout"): void {
    const { delivered } = this
    this.hurry()
    if (this.delivered === delivered) this.fail(refuse("Timeout", why))
  }

  /** Gives up on what is left, if anything is. */
  fail(fault: Fault): void {
    if (this.queue === undefined) return
    const { endpoint } = this.descriptor
    this.failure = { fault, unsent: this.length }
    if (endpoint.writes.first === this) notePartialWrite(endpoint, this.delivered + this.inFilter, fault)
    this.unblock()
    this.leave()
    // A recv may be waiting for the answer to what was lost.
    endpoint.reads.nudgeAll()
  }

  /** Gives how many more bytes the kernel has. */
  private sendSome(queue: ByteQueue): Result {
    const count = this.inFilter || sendBytes(this.descriptor, queue.view(), 0, queue.length)
    if (count < 0) return count
    if (this.inFilter === 0) queue.drop(count)
    const flushed = flushFilter(this.descriptor)
    this.inFilter = flushed === 0 ? 0 : count
    return flushed || count
  }

  private pushAfterTurn(): void {
    if (this.isDue) return
    this.isDue = true
    this.descriptor.kernel.driver.defer(() => {
      this.isDue = false
      this.push()
    })
  }

  private block(): void {
    if (this.isBlocked) return
    const { endpoint, kernel } = this.descriptor
    this.descriptor.watch(Readiness.writable)
    this.isBlocked = true
    kernel.hold()
    const { timeout } = endpoint.writes
    if (timeout !== undefined) this.timer = this.fork(Effect.map(Effect.sleep(timeout), () => this.expire()))
  }

  private unblock(): void {
    this.progress?.changed()
    if (!this.isBlocked) return
    this.isBlocked = false
    this.descriptor.kernel.letGo()
    if (this.timer !== undefined) signalInterrupt(this.timer)
    this.timer = undefined
  }

  private leave(): void {
    this.queue!.giveBack()
    this.inFilter = 0
    this.descriptor.endpoint.writes.leave(this)
    this.queue = this.previous = this.next = undefined
  }
}
