// The sending half of a framed connection. Frames are encoded into segments, and each segment is one background write in
// the connection's write lane. So frames keep their order with every other write, and share its timeout.
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { ByteQueue } from "../buffers/ByteQueue.js"
import type { Format } from "../codec/Format.js"
import { nextTurn } from "../effect/race.js"
import { Background } from "../engine/Background.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { more, type Operation, type Progress, Until, writing } from "../engine/operation.js"
import { type Clock, Timer } from "../engine/Timer.js"
import { byteStream } from "../model/allowed.js"
import { WriteError } from "../model/errors.js"
import { type Fault, refuse } from "../model/Fault.js"
import { assertWhole, notePartialWrite } from "../stream/partialWrites.js"
import { sendBytes } from "../stream/sendAttempt.js"

export const sendTerms = { ...byteStream, error: WriteError, syscall: "send", action: "send frames" }

const contract = new Contract(sendTerms)

/** What filling the buffer takes from the budget, besides the sends themselves. */
const refillCost = 16

/** How far `trySend` may go beyond the limit while only the TLS engine is behind, as it can be on Bun and Deno. */
const engineAllowance = 4 * 1024 * 1024

/** Frames that were sent one after another, with no other write and no flush between them. */
class Segment implements Operation<void> {
  readonly call: Background
  isSealed = false
  /** How many bytes have left the queue for a filter that may still hold them. */
  private inFilter = 0

  constructor(
    private readonly sender: Sender,
    readonly queue: ByteQueue
  ) {
    const { clock, descriptor, handle } = sender
    this.call = new Background(contract, writing, handle, descriptor.endpoint.writes, this, clock)
  }

  attempt(): Progress<void> {
    const { queue, sender } = this
    const { descriptor } = sender
    // A codec's function has run an Effect that flushes. The queue may end in half a frame.
    if (sender.isEncoding) return new Until(descriptor.kernel.driver.defer)
    if (this.inFilter === 0) {
      const count = sendBytes(descriptor, queue.storage, queue.start, queue.start + queue.length)
      if (count < 0) return count
      queue.drop((this.inFilter = count))
      sender.handedOver += count
    }
    const flushed = descriptor.wire.flush()
    if (flushed < 0) return flushed
    sender.onWritten(this.inFilter)
    this.inFilter = 0
    if (queue.length > 0) return more
    sender.forget(this)
    queue.giveBack()
    return undefined
  }

  abandon(fault: Fault | undefined): undefined {
    const { sender } = this
    const { descriptor, handle } = sender
    sender.forget(this)
    sender.onFailure(fault ?? refuse("Unknown", "the write was cut off"))
    // The stream now lacks frames, unless the socket has moved on to TLS, which they were never part of.
    if (!Handle.isLive(handle, false, true)) return
    descriptor.filter?.abandon()
    if (descriptor.endpoint.writes.first === this.call)
      notePartialWrite(descriptor.endpoint, sender.written + this.inFilter, fault)
  }
}

export class Sender {
  readonly descriptor: Descriptor
  /** Those that are still in the lane, in order. */
  private readonly segments: Array<Segment> = []
  /** How many bytes the kernel has taken, and how many it has yet to take. */
  written = 0
  unsent = 0
  /** How many bytes can no longer be held back: those that are written, and those that a filter has. */
  handedOver = 0
  hasEnded = false
  isEncoding = false
  isFailureReported = false
  private newest: Segment | undefined = undefined
  private failure: { readonly fault: Fault; readonly unsent: number } | undefined = undefined

  constructor(
    readonly handle: Handle,
    readonly clock: Clock,
    readonly limit: number
  ) {
    this.descriptor = Handle.descriptorOf(handle)
  }

  get hasFailed(): boolean {
    return this.failure !== undefined
  }

  /** Waits until the kernel has every frame that was sent so far, or a write has failed. */
  get flushed(): Effect.Effect<void> {
    return Effect.suspend(() => {
      const { newest } = this
      if (newest === undefined || this.failure !== undefined) return Effect.void
      newest.isSealed = true
      this.descriptor.endpoint.writes.flush()
      return Effect.ignore(newest.call.result)
    })
  }

  throwWriteError(): void {
    const { failure } = this
    if (failure === undefined) return
    this.isFailureReported = true
    throw contract.error(failure.fault, this.handle, { fields: { unsent: failure.unsent } })
  }

  /** For a receiver, who hears of a failed write once, and can then read what the peer had sent. */
  throwUnreportedWriteError(): void {
    if (!this.isFailureReported) this.throwWriteError()
  }

  /** At the limit it first asks the kernel. */
  hasRoom(canWait: boolean): boolean {
    if (this.unsent < this.limit) return true
    const { endpoint, filter, kernel } = this.descriptor
    kernel.budget.charge(refillCost)
    if (canWait) endpoint.writes.flush()
    else endpoint.writes.forceFlush()
    this.throwWriteError()
    return this.unsent < this.limit + (!canWait && filter?.isBusy ? engineAllowance : 0)
  }

  /** Adds the frames of all the values, or throws and adds none. */
  add(format: Format, values: ReadonlyArray<unknown>): void {
    const { descriptor, newest } = this
    const { endpoint } = descriptor
    assertWhole(endpoint)
    if (this.hasEnded || endpoint.writeShut) throw refuse("BrokenPipe", "the output has been ended")
    const isOpen = newest !== undefined && !newest.isSealed && endpoint.writes.last === newest.call
    const queue = isOpen ? newest.queue : ByteQueue.borrow()
    const { length } = queue
    this.isEncoding = true
    try {
      for (const value of values) format.encode(value, queue)
    } catch (thrown) {
      queue.truncate(length)
      throw thrown
    } finally {
      this.isEncoding = false
    }
    this.unsent += queue.length - length
    if (!isOpen && queue.length > 0) this.enqueue(new Segment(this, queue))
  }

  forget(segment: Segment): void {
    const { segments } = this
    if (segments[0] === segment) segments.shift()
    else segments.splice(segments.indexOf(segment), 1)
  }

  onWritten(count: number): void {
    this.written += count
    this.unsent -= count
    if (this.unsent < this.limit) this.descriptor.endpoint.room?.first?.scheduleRetry()
  }

  onFailure(fault: Fault): void {
    const { reads, room } = this.descriptor.endpoint
    this.failure ??= { fault, unsent: this.unsent }
    // A recv may be waiting for the answer to what was lost.
    reads.retryAll()
    room?.first?.scheduleRetry()
  }

  /** For a scope that was interrupted or failed: the kernel gets what it takes without waiting for the peer. */
  abandon(fault: Fault = refuse("Closed", "its scope closed first")): Effect.Effect<void> {
    return Effect.suspend(() => {
      const { endpoint, filter } = this.descriptor
      if (this.segments.length > 0) endpoint.writes.forceFlush()
      if (this.segments.length > 0 && filter?.isBusy) return Effect.andThen(nextTurn, this.abandon(fault))
      for (const { call } of this.segments.slice()) call.abort(fault)
      return Effect.void
    })
  }

  /** For a scope that ended well. A finalizer cannot fail, so it dies with a `WriteError` that nobody has seen. */
  finish(timeout: Duration.Duration): Effect.Effect<void> {
    const report = Effect.sync(() => this.throwUnreportedWriteError())
    if (this.segments.length > 0) this.descriptor.endpoint.writes.forceFlush()
    if (this.segments.length === 0) return report
    const late = refuse("Timeout", "the peer did not take the last frames within closeTimeout")
    const timer = new Timer(this.clock, timeout).start(() => Effect.runFork(this.abandon(late)))
    const stop = Effect.suspend(() => {
      timer.dispose()
      return this.abandon()
    })
    return Effect.andThen(Effect.ensuring(Effect.interruptible(this.flushed), stop), report)
  }

  /** The segment is corked until the turn ends, so that it gathers more frames. Mostly a `recv` flushes it before that. */
  private enqueue(segment: Segment): void {
    const { budget, driver } = this.descriptor.kernel
    this.segments.push((this.newest = segment))
    segment.call.startAfter(
      new Until((wake) => budget.afterFiber(() => segment.call.isInLane && driver.defer(wake)))
    )
  }
}
