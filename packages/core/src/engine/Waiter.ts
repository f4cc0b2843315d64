// The loop behind every call that may wait: try the syscall, wait on EAGAIN, try again. It knows no fibers.
import { Readiness } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import type { Call } from "./Contract.js"
import type { Descriptor } from "./Descriptor.js"
import { Fault, refuse } from "../model/Fault.js"
import { Handle } from "./Handle.js"
import type { Lane, Waiter } from "./Lane.js"
import { type Mode, type Operation, Until } from "./operation.js"
import { throwLater } from "../effect/AsyncContext.js"
import { noteErrno } from "./breakage.js"

/** The run has failed, and `failure` says how. */
export class Failed<E> {
  constructor(readonly failure: Effect.Effect<never, E>) {}
}

/** The run must wait, and will wake its {@link Parking}. */
export const waiting: unique symbol = Symbol("waiting")

export type Progress<A, E> = A | Failed<E> | typeof waiting

/** Holds a fiber while its run waits. It calls `retry` when woken, or `interrupted`. */
export interface Parking {
  wake(): void
  /** The run has made progress, or ended. */
  stopTimer?(): void
}

export class Run<A, E> implements Waiter {
  previous: Waiter | undefined = undefined
  next: Waiter | undefined = undefined
  isPartWay = false
  parking: Parking | undefined = undefined
  private readonly descriptor: Descriptor
  /** Whether this run is the connect that is under way. */
  private readonly connecting: boolean
  private joined = false
  private hearsEdges = false
  private cancelUntil: (() => void) | void = undefined
  /** Why the run may wait no longer. */
  private expired: string | undefined = undefined

  constructor(
    private readonly call: Call<E>,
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
  advance(): Progress<A, E> {
    const { descriptor, lane, mode } = this
    const { host } = descriptor
    try {
      for (;;) {
        if (lane.first !== undefined && lane.first !== this) return this.wait(undefined)
        if (mode.waits && !host.spend() && this.expired === undefined)
          return this.wait(new Until(host.driver.defer))
        const step = this.operation.attempt()
        if (typeof step === "number" && step < 0) {
          if (step !== host.again) {
            noteErrno(descriptor.endpoint, -step)
            throw new Fault(-step)
          }
          if (mode.waits)
            descriptor.watch(mode.direction === "write" ? Readiness.writable : Readiness.readable)
          this.hearsEdges = true
          return this.wait(undefined)
        }
        if (step instanceof Until) return this.wait(step)
        if (typeof step !== "symbol") {
          this.leave()
          return step as A
        }
        // The step is `more`.
        this.isPartWay = true
        this.expired = undefined
        this.parking?.stopTimer?.()
      }
    } catch (thrown) {
      return this.fail(thrown)
    }
  }

  retry(): Progress<A, E> {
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
    if (!mode.waits) throw new Fault(-descriptor.host.again)
    if (this.expired !== undefined) throw refuse("Timeout", this.expired)
    if (!this.joined) {
      this.joined = true
      this.lane.join(this)
      descriptor.host.hold()
    }
    if (until !== undefined) this.subscribe(until)
    return waiting
  }

  private subscribe(until: Until): void {
    this.cancelUntil = until.subscribe(() => this.wakeFromEventLoop())
  }

  private wakeFromEventLoop(): void {
    const { host } = this.descriptor
    host.beginStretch()
    this.wake()
    host.endStretch()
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
      this.call.fail(thrown, this.handle, { address: this.address, ...(fields && { fields }) })
    )
  }

  private leave(): void {
    if (!this.joined) return
    this.joined = false
    this.parking?.stopTimer?.()
    this.stopUntil()
    this.lane.leave(this)
    this.descriptor.host.letGo()
  }

  private stopUntil(): void {
    this.cancelUntil?.()
    this.cancelUntil = undefined
  }
}

/** A comparison with a symbol alone would call into the engine, since a value may be a string or a number. */
export const isWaiting = (progress: unknown): progress is typeof waiting => typeof progress === "symbol"
