// The loop behind every call that may wait: try the syscall, wait on EAGAIN, try again. It knows nothing of fibers.
//
// | State   | Means                                       | Ends by                                  |
// | ------- | ------------------------------------------- | ---------------------------------------- |
// | running | It is making attempts                       | Its own result, or one of the next three |
// | queued  | Another call is ahead of it in the lane     | That call leaving                        |
// | blocked | The kernel said EAGAIN                      | An edge                                  |
// | paused  | It waits for an `Until`, or for the budget  | That callback                            |
// | aborted | It was failed from outside, as by a close   | Its fiber collecting the failure         |
// | done    | Its fiber has the result, or is interrupted |                                          |
import { Readiness } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import { throwLater } from "../effect/AsyncContext.js"
import { Fault, refuse } from "../model/Fault.js"
import { noteErrno } from "./breakage.js"
import type { Task } from "./Budget.js"
import type { Contract } from "./Contract.js"
import type { Descriptor } from "./Descriptor.js"
import { Handle } from "./Handle.js"
import type { Lane, LaneMember } from "./Lane.js"
import { type Mode, type Operation, Until } from "./operation.js"
import { type Clock, Timer } from "./Timer.js"

export class Failed<E> {
  constructor(
    readonly failure: Effect.Effect<never, E>,
    readonly thrown?: unknown
  ) {}
}

/** The waiter must wait, and will wake its {@link Parking}. */
export const waiting: unique symbol = Symbol("waiting")

export type Outcome<A, E> = A | Failed<E> | typeof waiting

/** V8 compares an unknown value with a symbol far more slowly than it checks its type. */
export const isWaiting = (outcome: unknown): outcome is typeof waiting =>
  typeof outcome === "symbol" && outcome === waiting

/** Holds a fiber while its waiter waits. When woken it calls `retry`; if the fiber is interrupted, `interrupted`. */
export interface Parking {
  wake(): void
}

export class Waiter<A, E> implements LaneMember, Task {
  previous: LaneMember | undefined = undefined
  next: LaneMember | undefined = undefined
  parking: Parking | undefined = undefined
  /** The calling fiber, where that is known. */
  fiber: object | undefined = undefined
  readonly descriptor: Descriptor
  isInLane = false
  /** Its output must leave before a shutdown or a close, so it outlives the closing of its socket. */
  isAccepted = false
  failed: Failed<E> | undefined = undefined
  protected state: "running" | "queued" | "blocked" | "paused" | "aborted" | "done" = "running"
  /** Whether this is the connect that is under way. */
  private readonly connecting: boolean
  private hasProgressed = false
  private until: Until | undefined = undefined
  private cancelUntil: (() => void) | void = undefined
  private timer: Timer | undefined = undefined
  /** The lane's `progress` when the timer was started. */
  private timedFrom = -1
  /** Why it may wait no longer. */
  private expiry: string | undefined = undefined

  constructor(
    private readonly contract: Contract<E>,
    private readonly mode: Mode,
    private readonly handle: Handle,
    private readonly lane: Lane,
    private readonly operation: Operation<A>,
    /** For the lane's timeout. Without one, it waits for ever. */
    private readonly clock: Clock | undefined,
    private readonly address?: unknown
  ) {
    this.descriptor = Handle.descriptorOf(handle)
    this.connecting = this.descriptor.endpoint.connecting
  }

  get isBlocked(): boolean {
    return this.state === "blocked"
  }

  /** Whether it has written some of its bytes, and still has others to write. */
  get isPartWay(): boolean {
    return this.hasProgressed && !this.operation.isAllTaken?.()
  }

  /** Attempts until the call has a result or must wait. The first `credit` attempts are made even if the budget is used up. */
  advance(credit: number = 0): Outcome<A, E> {
    const { descriptor, lane, mode, operation } = this
    const { kernel } = descriptor
    try {
      if (!this.isInLane && lane.first !== undefined) {
        if (mode.waits) lane.flush()
        else lane.forceFlush()
      }
      if (lane.first !== undefined && lane.first !== this) return this.wait("queued")
      for (; ; credit--) {
        if (mode.waits && !kernel.budget.spend(mode.cost, this.fiber) && credit <= 0 && !this.expiry)
          return this.wait("paused", new Until(kernel.driver.defer))
        const progress = operation.attempt()
        if (typeof progress === "number" && progress < 0) return this.block(progress)
        if (progress instanceof Until) return this.wait("paused", progress)
        lane.progress++
        if (typeof progress !== "symbol") {
          this.leave()
          return progress as A
        }
        // It is `more`.
        this.hasProgressed = true
        this.expiry = undefined
      }
    } catch (thrown) {
      return this.fail(thrown)
    }
  }

  retry(credit?: number): Outcome<A, E> {
    if (this.state === "aborted") {
      this.state = "done"
      return this.failed!
    }
    this.state = "running"
    this.unsubscribe()
    try {
      Handle.assertLive(this.handle, this.connecting, this.isAccepted)
    } catch (thrown) {
      return this.fail(thrown)
    }
    return this.advance(credit)
  }

  interrupted(): void {
    if (this.isInLane) this.operation.abandon?.(undefined)
    this.leave()
  }

  onEdge(): void {
    if (this.state === "blocked") this.run()
  }

  /** Retries in a microtask. At once, its fiber would run inside the caller's, and out of order. */
  scheduleRetry(): void {
    queueMicrotask(() => this.resume())
  }

  /** Its time is up. It makes one last attempt, since the event loop may have been too busy to deliver an edge. */
  expire(why?: string): void {
    this.expiry =
      why ?? `it made no progress within the ${this.mode.direction === "write" ? "write" : "read"} timeout`
    // Otherwise, progress that the calls ahead of it have made gives it a new timeout.
    if (why !== undefined || this.timer?.gauge !== undefined) this.timedFrom = this.lane.progress
    this.descriptor.endpoint.drained = false
    this.scheduleRetry()
  }

  /** Fails the call and takes it out of its lane now. Its fiber hears of that in a microtask. */
  abort(fault: Fault): void {
    if (this.isInLane && this.state !== "running") {
      this.fail(fault)
      this.state = "aborted"
    }
    this.scheduleRetry()
  }

  /** Resumes the fiber from the event loop. */
  run(): void {
    const { budget } = this.descriptor.kernel
    budget.enterFiber(this.fiber ?? this)
    this.resume()
    budget.exitFiber()
  }

  toString(): string {
    const { action } = this.contract.terms
    return `${action}${this.address === undefined ? "" : ` ${this.address}`} on ${this.handle}`
  }

  protected wait(state: "queued" | "blocked" | "paused", until?: Until): typeof waiting {
    const { descriptor, lane } = this
    if (!this.mode.waits) throw new Fault(-descriptor.kernel.again)
    if (this.timedFrom !== lane.progress) this.restartTimer()
    else if (this.expiry !== undefined) throw refuse("Timeout", this.expiry)
    if (!this.isInLane) {
      this.isInLane = true
      lane.join(this)
      this.hold()
    }
    this.state = state
    this.until = until
    this.cancelUntil = until?.subscribe(() => this.until === until && descriptor.kernel.budget.schedule(this))
    return waiting
  }

  /** A waiting call keeps the process alive. */
  protected hold(): void {
    this.descriptor.kernel.hold(this)
  }

  protected letGo(): void {
    this.descriptor.kernel.letGo(this)
  }

  private block(errno: number): typeof waiting {
    const { descriptor, mode } = this
    if (errno !== descriptor.kernel.again) {
      noteErrno(descriptor.endpoint, -errno)
      throw new Fault(-errno)
    }
    if (mode.waits) descriptor.watch(mode.direction === "write" ? Readiness.writable : Readiness.readable)
    return this.wait("blocked")
  }

  private restartTimer(): void {
    const { clock, descriptor, lane } = this
    const { timeout } = lane
    this.timedFrom = lane.progress
    this.expiry = undefined
    this.releaseTimer()
    if (clock === undefined || timeout === undefined) return
    if (this.mode.direction === "write" && descriptor.endpoint.isStream) {
      this.timer = new Timer(clock, timeout, () => descriptor.outputGauge)
    } else if (lane.spareTimer?.timeout === timeout && lane.spareTimer.clock === clock) {
      this.timer = lane.spareTimer
      lane.spareTimer = undefined
    }
    this.timer ??= new Timer(clock, timeout)
    this.timer.start(() => this.expire())
  }

  private releaseTimer(): void {
    const { timer } = this
    if (timer === undefined) return
    this.timer = undefined
    timer.stop()
    if (this.descriptor.closed) timer.dispose()
    else this.lane.keepTimer(timer)
  }

  private resume(): void {
    try {
      if (this.state !== "done" && this.state !== "running") this.parking!.wake()
    } catch (thrown) {
      // It comes from an observer of the fiber. The other sockets that are ready must still be served.
      throwLater(thrown)
    }
  }

  private fail(thrown: unknown): Failed<E> {
    const fields = this.operation.abandon?.(thrown instanceof Fault ? thrown : undefined)
    const subject = { address: this.address, ...(fields && { fields }) }
    this.failed = new Failed(this.contract.fail(thrown, this.handle, subject), thrown)
    this.leave()
    return this.failed
  }

  private leave(): void {
    this.state = "done"
    if (!this.isInLane) return
    this.isInLane = false
    this.releaseTimer()
    this.unsubscribe()
    this.lane.leave(this)
    this.previous = this.next = undefined
    this.letGo()
    this.descriptor.endpoint.closers?.forEach((closer) => closer.flushNow!(true))
  }

  private unsubscribe(): void {
    this.cancelUntil?.()
    this.cancelUntil = this.until = undefined
  }
}
