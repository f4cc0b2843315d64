// Parks an Effect 4 fiber.
import type * as Effect from "effect/Effect"
import * as Effectable from "effect/Effectable"
import { phantom } from "../model/phantom.js"
import { Failed, isWaiting, type Parking, type Run } from "../engine/Waiter.js"
import type { Adapter, Primitive } from "./Adapter.js"

interface Fiber {
  readonly supervisor: unknown
  readonly _stack: Array<object>
  evaluate(effect: Primitive): void
  succeedWith<A>(value: A): Effect.Effect<A>
  yieldWith(onResume: () => void): Effect.Effect<never>
}

const members = ["_stack", "evaluate", "succeedWith", "yieldWith"]
/** The method that a fiber calls on each frame that it unwinds, even when interrupted. */
const onUnwind = "~effect/Effect/ensureCont"

const nothing = (): void => {}

const resultOn = <A, E>(fiber: Fiber, progress: A | Failed<E>): Effect.Effect<A, E> =>
  progress instanceof Failed ? progress.failure : fiber.succeedWith(progress)

/** It is also the Effect that retries, and the frame, on the fiber's stack, that hears of an interruption. */
class Parked<A, E> implements Parking, Primitive {
  private isSuspended = false

  constructor(
    private readonly run: Run<A, E>,
    private readonly fiber: Fiber
  ) {
    run.parking = this
    fiber._stack.push(this)
  }

  [onUnwind](): void {
    this.run.interrupted()
  }

  suspend(): Effect.Effect<never> {
    this.isSuspended = true
    return this.fiber.yieldWith(nothing)
  }

  wake(): void {
    if (!this.isSuspended) return
    this.isSuspended = false
    this.fiber.evaluate(this)
  }

  evaluateOn(): Effect.Effect<A, E> {
    const progress = this.run.retry()
    if (isWaiting(progress)) return this.suspend()
    this.fiber._stack.pop()
    return resultOn(this.fiber, progress)
  }
}

export const effect4 = (): Adapter => {
  const prototypeOf: (options: object) => object = phantom(Reflect.get(Effectable, "Prototype"))
  const makeEffect: Adapter["makeEffect"] = ({ prototype }) =>
    Object.setPrototypeOf(prototype, prototypeOf({ label: "sockstate", evaluate: prototype.evaluateOn }))
  makeEffect(Parked)
  let isAsExpected: boolean | undefined
  return {
    makeEffect,
    // A supervisor must be told of each wait.
    recognises: (fiber) =>
      (fiber as Fiber).supervisor === undefined &&
      (isAsExpected ??=
        onUnwind in Object.getPrototypeOf(Parked.prototype) && members.every((member) => member in fiber)),
    start: (run, fiber) => {
      const progress = run.advance()
      return isWaiting(progress)
        ? new Parked(run, fiber as Fiber).suspend()
        : resultOn(fiber as Fiber, progress)
    }
  }
}
