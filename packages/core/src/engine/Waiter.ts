// The loop behind every call that may wait: try the syscall, wait on EAGAIN, try again. It knows no fibers.
import { Readiness } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import { throwLater } from "../effect/AsyncContext.js"
import { Fault, refuse } from "../model/Fault.js"
import { noteErrno } from "./breakage.js"
import type { Contract } from "./Contract.js"
import type { Descriptor } from "./Descriptor.js"
import { Handle } from "./Handle.js"
import type { Lane, LaneMember } from "./Lane.js"
import { type Mode, type Operation, Until } from "./operation.js"

/** The waiter has failed, and `failure` says how. */
export class Failed<E> {
  constructor(readonly failure: Effect.Effect<never, E>) {}
}

/** The waiter must wait, and will wake its {@link Parking}. */
export const waiting: unique symbol = Symbol("waiting")

export type Outcome<A, E> = A | Failed<E> | typeof waiting

/** Holds a fiber while its waiter waits. It calls `retry` when woken, or `interrupted`. */
export interface Parking {
  wake(): void
  /** The waiter has made progress, or ended. */
  stopTimer?(): void
}

export class Waiter<A, E> implements LaneMember {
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

  constructor(
    private readonly contract: Contract<E>,
    private readonly mode: Mode,
    private readonly handle: Handle,
    readonly lane: Lane,
    private readonly operation: Operation<A>,
    private readonly address: unknown
  ) {
    this.descriptor = Handle.descriptorOf(handle)
    this.connecting = this.descriptor.endpoint.connecting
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

  /** Attempts until the call has a result or must wait. */
  advance(): Outcome<A, E> {
    const { descriptor, lane, mode } = this
    const { kernel } = descriptor
    try {
      for (;;) {
        if (lane.first !== undefined && lane.first !== this) return this.wait(undefined)
        if (mode.waits && !kernel.spend() && this.expired === undefined)
          return this.wait(new Until(kernel.driver.defer))
        const progress = this.operation.attempt()
        if (typeof progress === "number" && progress < 0) {
          if (progress !== kernel.again) {
            noteErrno(descriptor.endpoint, -progress)
            throw new Fault(-progress)
          }
          if (mode.waits)
            descriptor.watch(mode.direction === "write" ? Readiness.writable : Readiness.readable)
          this.hearsEdges = true
          return this.wait(undefined)
        }
        if (progress instanceof Until) return this.wait(progress)
        if (typeof progress !== "symbol") {
          this.leave()
          return progress as A
        }
        // It is `more`.
        this.isPartWay = true
        this.expired = undefined
        this.parking?.stopTimer?.()
      }
    } catch (thrown) {
      return this.fail(thrown)
    }
  }

  retry(): Outcome<A, E> {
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
    if (!this.joined) return
    this.operation.abandon?.(undefined)
    this.leave()
  }

  private wait(until: Until | undefined): typeof waiting {
    const { descriptor, mode } = this
    if (!mode.waits) throw new Fault(-descriptor.kernel.again)
    if (this.expired !== undefined) throw refuse("Timeout", this.expired)
    if (!this.joined) {
      this.joined = true
      this.lane.join(this)
      descriptor.kernel.hold()
    }
    if (until !== undefined) this.subscribe(until)
    return waiting
  }

  private subscribe(until: Until): void {
    this.cancelUntil = until.subscribe(() => this.wakeFromEventLoop())
  }

  private wakeFromEventLoop(): void {
    const { kernel } = this.descriptor
    kernel.beginStretch()
    this.wake()
    kernel.endStretch()
  }

  private wake(): void {
    try {
      if (this.joined) this.parking!.wake()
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
    this.parking?.stopTimer?.()
    this.stopUntil()
    this.lane.leave(this)
    this.descriptor.kernel.letGo()
  }

  private stopUntil(): void {
    this.cancelUntil?.()
    this.cancelUntil = undefined
  }
}

/** A comparison with a symbol alone would call into the engine, since a value may be a string or a number. */
export const isWaiting = (outcome: unknown): outcome is typeof waiting => typeof outcome === "symbol"
