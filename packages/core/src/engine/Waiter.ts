// The loop behind every call that may wait: try the syscall, wait on EAGAIN, try again. It knows no fibers.
import { Readiness } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import { throwLater } from "../effect/AsyncContext.js"
import { Fault, refuse } from "../model/Fault.js"
import type { Alarm } from "./Alarm.js"
import type { Postponed } from "./Batch.js"
import { noteErrno } from "./breakage.js"
import type { Contract } from "./Contract.js"
import type { Descriptor } from "./Descriptor.js"
import { Handle } from "./Handle.js"
import type { Lane, LaneMember } from "./Lane.js"
import { type Mode, type Operation, type Progress, Until } from "./operation.js"

/** The waiter has failed, and `failure` says how. */
export class Failed<E> {
  constructor(readonly failure: Effect.Effect<never, E>) {}
}

/** The waiter must wait, and will wake its {@link Parking}. */
export const waiting: unique symbol = Symbol("waiting")

export type Outcome<A, E> = A | Failed<E> | typeof waiting

/** Holds a fiber while its waiter waits. It calls `retry` when woken, or `interrupted`. */
export interface Parking {
  /** The fiber, if it is woken on the spot. */
  readonly fiber?: object
  /** The fiber has a message to read first, perhaps an interruption. */
  readonly hasMail?: boolean
  wake(): void
  /** The waiter has made progress, or ended. Only for one that keeps the time itself. */
  stopTimer?(): void
}

export class Waiter<A, E> implements LaneMember, Postponed {
  previous: LaneMember | undefined = undefined
  next: LaneMember | undefined = undefined
  isPartWay = false
  parking: Parking | undefined = undefined
  private readonly descriptor: Descriptor
  /** Whether this waiter is the connect that is under way. */
  private readonly connecting: boolean
  private joined = false
  private hearsEdges = false
  private cancelUntil: (() => void) | void = undefined
  /** Why the waiter may wait no longer. */
  private expired: string | undefined = undefined
  private alarm: Alarm | undefined = undefined
  /** A write that was put off waits for its attempt, and then for its fiber to take the outcome. */
  private postponed: "unsent" | "sent" | undefined = undefined
  private outcome: Outcome<A, E> = waiting

  constructor(
    private readonly contract: Contract<E>,
    private readonly mode: Mode,
    private readonly handle: Handle,
    readonly lane: Lane,
    private readonly operation: Operation<A>,
    private readonly address: unknown,
    /** Whether a timeout is the waiter's to keep, on the real clock. */
    private readonly keepsTime: boolean
  ) {
    this.descriptor = Handle.descriptorOf(handle)
    this.connecting = this.descriptor.endpoint.connecting
  }

  get isAllTaken(): boolean {
    return this.operation.isAllTaken?.() ?? false
  }

  toString(): string {
    const { action } = this.contract.terms
    return `${action}${this.address === undefined ? "" : ` ${this.address}`} on ${this.handle}`
  }

  readEarly(): void {
    if (this.hearsEdges && Handle.isLive(this.handle)) this.operation.readEarly?.()
  }

  stage(): void {
    if (this.postponed !== "unsent") return
    if (this.parking!.hasMail) return ((this.postponed = undefined), this.nudge())
    if (Handle.isLive(this.handle)) this.operation.stage?.()
  }

  hurry(): void {
    this.send()
  }

  send(): void {
    if (this.postponed !== "unsent") return
    this.postponed = undefined
    this.outcome = Handle.isLive(this.handle) ? this.advance(true) : this.retry()
    if (!isWaiting(this.outcome)) this.postponed = "sent"
  }

  afterSends(): void {
    if (this.postponed === "sent") this.wakeFromEventLoop()
  }

  onEdge(): void {
    if (this.hearsEdges) this.wakeFromEventLoop()
  }

  nudge(): void {
    // Not at once, or the woken fiber would run inside the one that is finishing, out of order.
    queueMicrotask(() => this.wake())
  }

  expire(why?: string): void {
    this.expired =
      why ?? `it made no progress within the ${this.mode.direction === "write" ? "write" : "read"} timeout`
    this.descriptor.endpoint.drained = false
    this.nudge()
  }

  /** {@link advance} for a fiber that can be parked and woken on the spot. */
  start(fiber: object): Outcome<A, E> {
    const { batch } = this.descriptor.kernel
    if (batch.fiber !== fiber || !this.operation.canPostpone || this.lane.first !== undefined)
      return this.advance()
    this.postponed = "unsent"
    this.join()
    batch.postpone(this)
    return waiting
  }

  /** Attempts until the call has a result or must wait. One that `isPaid` has spent its share of the budget. */
  advance(isPaid: boolean = false): Outcome<A, E> {
    const { descriptor, lane, mode } = this
    const { kernel } = descriptor
    try {
      for (;;) {
        if (lane.first !== undefined && lane.first !== this) {
          // A write that was merely put off is no reason to say that this one would block.
          if (!mode.waits) lane.first.hurry?.()
          if (lane.first !== undefined) return this.wait(undefined)
        }
        if (!isPaid && mode.waits && !kernel.spend() && this.expired === undefined)
          return this.wait(new Until(kernel.driver.defer))
        const progress = this.attempt()
        if (typeof progress === "number" && progress < 0) {
          if (mode.waits)
            descriptor.watch(mode.direction === "write" ? Readiness.writable : Readiness.readable)
          this.hearsEdges = true
          return this.wait(undefined)
        }
        if (progress instanceof Until) return this.wait(progress)
        if (typeof progress !== "symbol") {
          lane.isFlowing = !this.joined && kernel.isReal
          this.leave()
          return progress as A
        }
        // It is `more`.
        isPaid = false
        this.isPartWay = true
        this.expired = undefined
        this.stopTimer()
      }
    } catch (thrown) {
      return this.fail(thrown)
    }
  }

  /** One attempt, where it is likely to succeed. If the outcome is to wait, the waiter may simply be dropped. */
  attemptIfFlowing(): Outcome<A, E> {
    const { descriptor, lane } = this
    if (!lane.isFlowing || lane.first !== undefined || !descriptor.kernel.spend()) return waiting
    try {
      const progress = this.attempt()
      return progress === descriptor.kernel.again || progress instanceof Until ? waiting : (progress as A)
    } catch (thrown) {
      return this.fail(thrown)
    }
  }

  retry(): Outcome<A, E> {
    if (this.postponed === "sent") return ((this.postponed = undefined), this.outcome)
    this.postponed = undefined
    this.hearsEdges = false
    this.stopUntil()
    try {
      Handle.assertLive(this.handle, this.connecting)
    } catch (thrown) {
      return this.fail(thrown)
    }
    return this.advance()
  }

  interrupted(): void {
    this.postponed = undefined
    if (!this.joined) return
    this.operation.abandon?.(undefined)
    this.leave()
  }

  /** The only errno that it gives is `EAGAIN`. */
  private attempt(): Progress<A> {
    const { endpoint, kernel } = this.descriptor
    const progress = this.operation.attempt()
    if (typeof progress !== "number" || progress >= 0 || progress === kernel.again) return progress
    noteErrno(endpoint, -progress)
    throw new Fault(-progress)
  }

  private wait(until: Until | undefined): typeof waiting {
    const { descriptor, mode } = this
    if (!mode.waits) throw new Fault(-descriptor.kernel.again)
    if (this.expired !== undefined) throw refuse("Timeout", this.expired)
    if (!this.joined) this.join()
    if (this.keepsTime && this.lane.timeout !== undefined) this.alarm ??= this.lane.setAlarm(this)
    if (until !== undefined) this.subscribe(until)
    return waiting
  }

  private join(): void {
    this.joined = true
    this.lane.join(this)
    this.descriptor.kernel.hold(this)
  }

  private stopTimer(): void {
    this.parking?.stopTimer?.()
    if (this.alarm === undefined) return
    if (this.descriptor.closed) this.alarm.cancel()
    else this.lane.returnAlarm(this.alarm)
    this.alarm = undefined
  }

  private subscribe(until: Until): void {
    this.cancelUntil = until.subscribe(() => this.wakeFromEventLoop())
  }

  private wakeFromEventLoop(): void {
    const { kernel } = this.descriptor
    const { batch } = kernel
    kernel.beginStretch()
    if (batch.isOpen) batch.fiber = this.parking?.fiber
    this.wake()
    batch.fiber = undefined
    kernel.endStretch()
  }

  private wake(): void {
    try {
      if (this.joined || this.postponed === "sent") this.parking!.wake()
    } catch (thrown) {
      // From an observer of the fiber. The other waiters of this batch must still be woken.
      throwLater(thrown)
    }
  }

  private fail(thrown: unknown): Failed<E> {
    const fields = this.operation.abandon?.(thrown instanceof Fault ? thrown : undefined)
    this.leave()
    return new Failed(
      this.contract.fail(thrown, this.handle, { address: this.address, ...(fields && { fields }) })
    )
  }

  private leave(): void {
    if (!this.joined) return
    this.joined = false
    this.stopTimer()
    this.stopUntil()
    this.lane.leave(this)
    this.descriptor.kernel.letGo(this)
  }

  private stopUntil(): void {
    this.cancelUntil?.()
    this.cancelUntil = undefined
  }
}

/** A comparison with a symbol alone would call into the engine, since a value may be a string or a number. */
export const isWaiting = (outcome: unknown): outcome is typeof waiting => typeof outcome === "symbol"
