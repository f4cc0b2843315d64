import * as Effect from "effect/Effect"
import { throwLater } from "../effect/AsyncContext.js"
import { Signal } from "../effect/Signal.js"
import { Fault } from "../model/Fault.js"
import type { Until } from "./operation.js"
import { isWaiting, type Outcome, type Parking, Waiter } from "./Waiter.js"

/** A forced flush must end even if the peer reads as fast as it writes. */
const attemptsWhenForced = 16

/**
 * A call that goes on without a fiber, such as the write of buffered frames. Its work has been promised to the user, so
 * neither an interruption nor the start of a close cancels it.
 */
export class Background<E = unknown> extends Waiter<void, E> implements Parking {
  override isAccepted = true
  override parking: Parking = this
  private finished: Signal | undefined = undefined

  /** Waits for its end. */
  get result(): Effect.Effect<void, E> {
    const outcome = (): Effect.Effect<void, E> => this.failed?.failure ?? Effect.void
    if (!this.isInLane) return outcome()
    return Effect.flatMap(
      (this.finished ??= new Signal()).until(() => !this.isInLane),
      outcome
    )
  }

  /** Makes its first attempt now, if it is first in its lane. */
  start(credit?: number): this {
    this.settle(this.advance(credit))
    return this
  }

  /** Takes its place in the lane, and makes its first attempt later, or when the lane is flushed. */
  startAfter(until: Until): this {
    this.wait("paused", until)
    return this
  }

  wake(): void {
    this.settle(this.retry())
  }

  flushNow(isForced: boolean): void {
    if (!this.isInLane || this.state === "running" || (this.state === "blocked" && !isForced)) return
    this.settle(this.retry(isForced ? attemptsWhenForced : 1))
  }

  private settle(outcome: Outcome<void, E>): void {
    if (isWaiting(outcome)) return
    this.finished?.changed()
    // Anything but a fault is a bug, and there may be no fiber to die of it.
    if (this.failed !== undefined && !(this.failed.thrown instanceof Fault)) throwLater(this.failed.thrown)
  }
}
