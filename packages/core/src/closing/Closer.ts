// Closes a connection that may have output left to deliver. Two things can lose that output: the library may still hold
// it, and closing a socket with unread input makes the kernel send a reset and drop its send queue. So a closer goes
// through these steps, and throws input away in each of them:
//
// | Step     | Waits until                                                |
// | -------- | ---------------------------------------------------------- |
// | Drain    | The output that was accepted has left the write lane       |
// | Flush    | The output is ended, and a filter holds none of it         |
// | Linger   | The peer has done what the policy's `until` asks           |
// | Release  | close(2) has returned                                      |
//
// It needs no fiber, so it goes on within its timeout if the one that closed is interrupted.
import { Readiness, type Result } from "@sockstate/native"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { Signal } from "../effect/Signal.js"
import { Background } from "../engine/Background.js"
import { Contract } from "../engine/Contract.js"
import { type CloseStep, type Descriptor, usualClose } from "../engine/Descriptor.js"
import type { Handle } from "../engine/Handle.js"
import { Lane, type LaneMember } from "../engine/Lane.js"
import { backoff, more, type Operation, type Progress, reading } from "../engine/operation.js"
import { type Clock, Timer } from "../engine/Timer.js"
import { CloseError } from "../model/errors.js"
import { Fault } from "../model/Fault.js"
import { hasPartialWrite } from "../stream/partialWrites.js"
import { discardSome, isAcknowledged, resetsOnClose } from "./probes.js"

export const closing = new Contract({
  error: CloseError,
  syscall: "close",
  action: "close gracefully",
  takesTls: true,
  allowed: [{ states: ["Connected"], kinds: ["stream", "seqpacket"] }]
})

export const defaultCloseTimeout: Duration.Duration = Duration.seconds(10)
export const defaultDiscardLimit = 64 * 1024 * 1024

/** A peer that has sent input may be writing still, and a reset could fail it before it reads its answer. */
const quietPeriod = Duration.millis(500)

export interface ClosePolicy {
  /**
   * - `"sent"`: the kernel has all of the output.
   * - `"acknowledged"`: the peer has it. The output is not ended, since a reset is to follow.
   * - `"quiet"`: the peer has it and has stopped sending, or has ended its stream.
   * - `"ended"`: the peer has ended its stream.
   */
  readonly until: "sent" | "acknowledged" | "quiet" | "ended"
  /** For all the steps together. */
  readonly timeout: Duration.Duration
  readonly clock: Clock
  /** The most input to throw away while lingering. */
  readonly maxBytes?: number
  /** The one who closes does not wait for the closer. */
  readonly isDetached?: boolean
}

const closers = new WeakMap<Descriptor, Closer>()

/** The closer of a descriptor, until it has called close(2). */
export const closerOf = (descriptor: Descriptor): Closer | undefined => closers.get(descriptor)

export class Closer implements Operation<void> {
  private readonly call: Background
  /** The calls that were in the write lane at the start, and that may still be there. */
  private readonly pending: Array<LaneMember>
  /** Whether the input is this closer's to throw away, and not another holder's to read. */
  private readonly ownsInput: boolean
  private readonly wasCutShort: boolean
  private hasGivenUp = false
  private resets: boolean | undefined = undefined
  private discarded = 0
  private polls = 0
  private isQuiet = false
  private deadline: Timer | undefined = undefined
  private quiet: Timer | undefined = undefined
  private readonly finished = new Signal()
  private lingering: Effect.Effect<void> | undefined = undefined

  constructor(
    private readonly descriptor: Descriptor,
    private readonly policy: ClosePolicy
  ) {
    const { endpoint, filter } = descriptor
    const isGraceful = policy.until === "ended"
    this.ownsInput = isGraceful || filter !== undefined || (!endpoint.isShared && endpoint.descriptors === 0)
    this.pending = endpoint.writes.members.filter((each) => isGraceful || each.descriptor === descriptor)
    if (filter !== undefined && (hasPartialWrite(endpoint) || this.resetsOnClose)) filter.abandon()
    this.wasCutShort = filter?.isCutShort ?? false
    this.call = new Background(closing, reading, descriptor.handle as Handle, new Lane(), this, undefined)
  }

  /** Waits until the descriptor is released. */
  get result(): Effect.Effect<void> {
    return (
      this.lingering ??
      Effect.flatMap(
        this.finished.until(() => this.lingering !== undefined),
        () => this.lingering!
      )
    )
  }

  start(): this {
    const { call, descriptor, policy } = this
    descriptor.endpoint.writes.forceFlush()
    this.hasGivenUp = policy.until === "sent" && (descriptor.isAbandoned || this.wasCutShort)
    if (!call.start(1).isInLane) return this
    closers.set(descriptor, this)
    ;(descriptor.endpoint.closers ??= new Set()).add(call)
    this.deadline = new Timer(policy.clock, policy.timeout)
    this.deadline.start(() => this.giveUp())
    return this
  }

  /** Stops waiting for the peer. The kernel still gets what it takes at once. */
  giveUp(): void {
    this.hasGivenUp = true
    this.call.flushNow(true)
  }

  attempt(): Progress<void> {
    const { descriptor } = this
    if (!this.wasCutShort) descriptor.closeFault ??= descriptor.filter?.findRefusal()
    const input = this.ownsInput ? discardSome(descriptor) : descriptor.kernel.again
    if (input >= 0) this.noteInput(input)
    if (this.drain() && this.flush(input) && (this.hasPeerFinished(input) || !this.mayWait))
      return this.release(input)
    if (input >= 0) return more
    // The acknowledgement of a FIN raises a writable edge, and that of data alone raises none.
    if (this.policy.until === "acknowledged") return backoff(descriptor.kernel, ++this.polls)
    descriptor.watch(Readiness.readable | Readiness.writable)
    return descriptor.kernel.again
  }

  /** The closer itself has failed, as when the socket cannot be watched. */
  abandon(fault: Fault | undefined): undefined {
    if (this.pending.length > 0) this.drop(fault ?? this.descriptor.whyClosed)
    this.release(0)
  }

  private get resetsOnClose(): boolean {
    return (this.resets ??= resetsOnClose(this.descriptor))
  }

  /** A linger of zero asks for a reset at once, which only an explicit wait overrides. */
  private get mayWait(): boolean {
    const { until } = this.policy
    return !this.hasGivenUp && (until === "ended" || until === "acknowledged" || !this.resetsOnClose)
  }

  private noteInput(count: number): void {
    // While output is queued the peer may be echoing it, and cutting it off at the limit would lose that output.
    this.discarded += this.pending.length > 0 ? Number(this.discarded === 0) : Math.max(count, 1)
    this.quiet?.stop()
    this.quiet = undefined
    this.isQuiet = false
  }

  private drain(): boolean {
    const { descriptor, pending } = this
    if (pending.length > 0 && !this.mayWait) descriptor.endpoint.writes.forceFlush()
    while (pending.at(-1)?.isInLane === false) this.noteLoss(pending.pop()!)
    if (pending.length === 0) return true
    if (this.mayWait || descriptor.filter?.isBusy) return false
    this.drop(descriptor.whyClosed)
    return true
  }

  private drop(fault: Fault): void {
    const { descriptor } = this
    descriptor.filter?.abandon()
    for (const member of this.pending.splice(0)) {
      if (member.descriptor !== descriptor) continue
      if (!member.isInLane) this.noteLoss(member)
      else if (member instanceof Background) this.noteTimeout()
      member.abort(fault)
    }
  }

  /** A write that has a fiber reports its own failure. */
  private noteLoss(member: LaneMember): void {
    const thrown = member instanceof Background ? member.failed?.thrown : undefined
    if (thrown instanceof Fault && !this.resetsOnClose) this.descriptor.closeFault ??= thrown
  }

  private noteTimeout(): void {
    const { descriptor } = this
    if (!this.resetsOnClose)
      descriptor.closeFault ??= new Fault(descriptor.kernel.driver.constants["ETIMEDOUT"]!)
  }

  private flush(input: Result): boolean {
    const { descriptor } = this
    const { filter, kernel } = descriptor
    const { until } = this.policy
    const needsEnd =
      until === "ended" ||
      ((filter !== undefined || (until === "quiet" && !this.hasPeerFinished(input))) && !this.resetsOnClose)
    if (needsEnd) descriptor.endOutput()
    if (filter?.flush() !== kernel.again) return true
    if (this.mayWait || filter.isBusy) return false
    if (!this.wasCutShort) this.noteTimeout()
    return true
  }

  private hasPeerFinished(input: Result): boolean {
    const { descriptor, discarded, policy } = this
    const { endpoint, filter, kernel } = descriptor
    const { POLLERR, POLLHUP } = kernel.driver.constants
    if (policy.until === "acknowledged") {
      const isBroken =
        endpoint.brokenBy !== undefined || kernel.driver.poll(descriptor.fd, 0) & (POLLERR | POLLHUP)
      return Boolean(isBroken) || isAcknowledged(descriptor)
    }
    const isInputOver = input < 0 && input !== kernel.again
    if (isInputOver || discarded > (policy.maxBytes ?? defaultDiscardLimit)) return true
    if (policy.until === "ended") return false
    if (policy.until === "sent") return discarded > 0 || !filter?.expectsInput || isAcknowledged(descriptor)
    if (endpoint.writes.progress === 0) return true
    if (!isAcknowledged(descriptor)) return false
    if (discarded === 0 || this.isQuiet) return true
    this.quiet ??= new Timer(policy.clock, quietPeriod).start(() => {
      this.isQuiet = true
      this.call.flushNow(true)
    })
    return false
  }

  private release(input: Result): undefined {
    const { descriptor } = this
    const { endpoint } = descriptor
    // As much as one turn allows. A peer that sends more than this gets its reset.
    for (let reads = 0; this.ownsInput && input >= 0 && reads < 64; reads++) input = discardSome(descriptor)
    this.deadline?.dispose()
    this.quiet?.dispose()
    closers.delete(descriptor)
    endpoint.closers?.delete(this.call)
    this.lingering = descriptor.release()
    this.finished.changed()
  }
}

export const closeBy =
  (policy: ClosePolicy): CloseStep =>
  (descriptor) => {
    const closer = new Closer(descriptor, policy).start()
    return policy.isDetached && !descriptor.isReleased ? Effect.void : closer.result
  }

/** Has any close of a plain connection deliver its buffered output first. One under TLS does so already. */
export const deliverOnClose = (descriptor: Descriptor, policy: Omit<ClosePolicy, "until">): void => {
  if (descriptor.filter === undefined)
    usualClose.set(descriptor.endpoint, closeBy({ ...policy, until: "sent" }))
}

/** Waits for a close that has begun. An interruption makes its closer give up, rather than go on alone. */
export const giveUpOnInterrupt = (descriptor: Descriptor, wait: Effect.Effect<void>): Effect.Effect<void> =>
  Effect.onInterrupt(wait, () =>
    Effect.suspend(() => {
      closerOf(descriptor)?.giveUp()
      return closerOf(descriptor)?.result ?? Effect.void
    })
  )

/** For a connection whose reply is finished. It is undefined where only the socket's usual close is right. */
export const closeBehindReply = (descriptor: Descriptor, policy: ClosePolicy): CloseStep | undefined => {
  const { brokenBy, descriptors, isShared, writes } = descriptor.endpoint
  const isCutShort =
    hasPartialWrite(descriptor.endpoint) || (writes.first?.isPartWay && !writes.first.isAccepted)
  const hasOtherHolders = isShared || descriptors > 1
  const isPointless =
    hasOtherHolders || isCutShort || brokenBy !== undefined || Duration.isZero(policy.timeout)
  return isPointless ? undefined : closeBy(policy)
}
