// The one wrapper that every call which may wait goes through: try the syscall, wait on EAGAIN, try again.
import { Readiness } from "@sockstate/native"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import type { Call, Subject } from "./Call.js"
import { forkDetached, type Parkable, type Section, section, signalInterrupt } from "./compat.js"
import type { Descriptor } from "./Descriptor.js"
import { Fault, refuse } from "./Fault.js"
import { Handle } from "./Handle.js"
import type { Host } from "./Host.js"
import type { Lane, Waiter } from "./Lane.js"

/** The attempt made progress and should be made again. */
export const more: unique symbol = Symbol("more")

/** Wait for something other than the socket's readiness. `subscribe` returns how to cancel. */
export class Until {
  constructor(readonly subscribe: (wake: () => void) => (() => void) | void) {}
}

/** For what no edge announces: a turn of the event loop, then pauses that double up to 64 ms. */
export const backoff = ({ driver }: Host, failures: number): Until =>
  new Until(failures === 0 ? driver.defer : (wake) => driver.after(2 ** Math.min(failures - 1, 6), wake))

/** The call's value, a negated errno (`EAGAIN` waits for an edge), or one of the two above. */
export type Step<A> = A | number | typeof more | Until

/** One run of a call. */
export interface Operation<A> {
  /** Makes at most one transfer, in the fiber, so that no interruption can come between. It may throw a fault. */
  attempt(): Step<A>
  /** The run ends without a value: by `fault`, or else by interruption. Gives further fields for the error. */
  abandon?(fault: Fault | undefined): object | undefined
}

export interface Mode {
  readonly direction: "read" | "write" | "urgent"
  /** False for the `try…` forms, which fail with `EAGAIN` instead. */
  readonly waits: boolean
}

export const reading: Mode = { direction: "read", waits: true }
export const writing: Mode = { direction: "write", waits: true }
export const readingUrgent: Mode = { direction: "urgent", waits: true }
export const tryReading: Mode = { direction: "read", waits: false }
export const tryWriting: Mode = { direction: "write", waits: false }

class Run<A, E> implements Waiter, Parkable<A, E> {
  previous: Waiter | undefined = undefined
  next: Waiter | undefined = undefined
  isPartWay = false
  private readonly descriptor: Descriptor
  private readonly lane: Lane
  /** Whether this run is the connect that is under way. */
  private readonly connecting: boolean
  private joined = false
  private resume: ((next: never) => void) | undefined = undefined
  private resumeWith: unknown = undefined
  private woken = false
  private wokenByEventLoop = false
  private hearsEdges = false
  private cancelUntil: (() => void) | void = undefined
  private timer: Fiber.RuntimeFiber<void> | undefined = undefined
  private expired = false

  constructor(
    private readonly call: Call<E>,
    private readonly mode: Mode,
    private readonly handle: Handle,
    private readonly operation: Operation<A>,
    private readonly subject: Subject | undefined,
    private readonly section: Section
  ) {
    this.descriptor = Handle.descriptorOf(handle)
    const { endpoint } = this.descriptor
    this.lane = endpoint.lane(mode.direction)
    this.connecting = endpoint.connecting
  }

  onEdge(): void {
    if (this.hearsEdges) this.wakeFromEventLoop()
  }

  nudge(): void {
    // Not at once: Effect 4 would run the woken fiber inside the one that is finishing, out of order.
    queueMicrotask(() => this.wake())
  }

  /** Attempts until the call has a result or must wait. */
  advance(): Effect.Effect<A, E> {
    const { descriptor, lane, mode } = this
    const { host } = descriptor
    try {
      for (;;) {
        if (lane.first !== undefined && lane.first !== this) return this.wait(undefined)
        if (mode.waits && !host.spend() && !this.expired) return this.wait(new Until(host.driver.defer))
        const step = this.operation.attempt()
        if (step === more) {
          this.isPartWay = true
          this.stopTimer()
        } else if (step instanceof Until) {
          return this.wait(step)
        } else if (typeof step !== "number" || step >= 0) {
          this.leave()
          this.section.leave()
          return Effect.succeed(step as A)
        } else if (step === host.again) {
          if (mode.waits)
            descriptor.watch(mode.direction === "write" ? Readiness.writable : Readiness.readable)
          this.hearsEdges = true
          return this.wait(undefined)
        } else {
          throw new Fault(-step)
        }
      }
    } catch (thrown) {
      return this.fail(thrown)
    }
  }

  private wait(until: Until | undefined): Effect.Effect<A, E> {
    const { descriptor, lane } = this
    if (!this.mode.waits) throw new Fault(-descriptor.host.again)
    if (this.expired)
      throw refuse(
        "Timeout",
        `it made no progress within the ${this.mode.direction === "write" ? "write" : "read"} timeout`
      )
    if (!this.joined) {
      this.joined = true
      lane.join(this)
      descriptor.host.hold()
    }
    this.cancelUntil = until?.subscribe(() => this.wakeFromEventLoop())
    // Only the wait can be interrupted, and it consumes nothing.
    const parked = this.section.wait(this)
    return lane.timeout === undefined || this.timer !== undefined ? parked : this.timed(lane.timeout, parked)
  }

  private timed(timeout: Duration.Duration, parked: Effect.Effect<A, E>): Effect.Effect<A, E> {
    const expire = Effect.map(Effect.sleep(timeout), () => {
      this.expired = true
      // So that the last attempt asks the kernel.
      this.descriptor.endpoint.drained = false
      this.nudge()
    })
    const start = Effect.map(forkDetached(Effect.interruptible(expire)), (timer) => (this.timer = timer))
    return Effect.flatMap(Effect.uninterruptible(start), () => parked)
  }

  park<Next>(resume: (next: Next) => void, next: Next): void {
    if (this.woken) return resume(next)
    this.resume = resume
    this.resumeWith = next
  }

  private wakeFromEventLoop(): void {
    this.wokenByEventLoop = true
    this.wake()
  }

  private wake(): void {
    const { resume } = this
    this.woken = true
    this.resume = undefined
    resume?.(this.resumeWith as never)
  }

  retry(): Effect.Effect<A, E> {
    if (this.wokenByEventLoop) this.descriptor.host.refill()
    this.woken = this.wokenByEventLoop = this.hearsEdges = false
    this.stopUntil()
    try {
      Handle.assertLive(this.handle, this.connecting)
    } catch (thrown) {
      return this.fail(thrown)
    }
    return this.advance()
  }

  interrupted(): void {
    this.operation.abandon?.(undefined)
    this.leave()
  }

  private fail(thrown: unknown): Effect.Effect<never, E> {
    const fields = this.operation.abandon?.(thrown instanceof Fault ? thrown : undefined)
    this.leave()
    this.section.leave()
    return this.call.fail(
      thrown,
      this.handle,
      fields === undefined ? this.subject : { ...this.subject, fields }
    )
  }

  private leave(): void {
    if (!this.joined) return
    this.resume = undefined
    this.stopTimer()
    this.stopUntil()
    this.lane.leave(this)
    this.descriptor.host.letGo()
  }

  private stopUntil(): void {
    this.cancelUntil?.()
    this.cancelUntil = undefined
  }

  private stopTimer(): void {
    if (this.timer !== undefined) signalInterrupt(this.timer)
    this.timer = undefined
    this.expired = false
  }
}

/** Checks the socket, lets `prepare` check the arguments, and runs the operation in its turn. */
export const perform = <A, E>(
  call: Call<E>,
  mode: Mode,
  socket: unknown,
  prepare: (descriptor: Descriptor) => Operation<A>,
  subject?: Subject
): Effect.Effect<A, E> =>
  section((current) => {
    try {
      const handle = call.admit(socket)
      return new Run(call, mode, handle, prepare(Handle.descriptorOf(handle)), subject, current).advance()
    } catch (thrown) {
      return call.fail(thrown, socket, subject)
    }
  })
