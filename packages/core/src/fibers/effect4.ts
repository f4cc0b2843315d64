// Parks an Effect 4 fiber.
import * as Clock from "effect/Clock"
import type * as Effect from "effect/Effect"
import * as Effectable from "effect/Effectable"
import { Failed, isWaiting, type Parking } from "../engine/Waiter.js"
import { phantom } from "../model/phantom.js"
import type { Adapter, Call, Primitive } from "./Adapter.js"

interface Fiber {
  readonly supervisor: unknown
  readonly _stack: Array<object>
  getRef(reference: unknown): unknown
  evaluate(effect: Primitive): void
  succeedWith<A>(value: A): Effect.Effect<A>
  yieldWith(onResume: () => void): Effect.Effect<never>
}

const members = ["_stack", "evaluate", "getRef", "succeedWith", "yieldWith"]
/** The method that a fiber calls on each frame that it unwinds, even when interrupted. */
const onUnwind = "~effect/Effect/ensureCont"

const nothing = (): void => {}

const resultOn = <A, E>(fiber: Fiber, outcome: A | Failed<E>): Effect.Effect<A, E> =>
  outcome instanceof Failed ? outcome.failure : fiber.succeedWith(outcome)

/** It is also the Effect that retries, and the frame, on the fiber's stack, that hears of an interruption. */
class Parked<A, E> implements Parking, Primitive {
  private isSuspended = false

  constructor(
    private readonly call: Call<A, E>,
    private readonly fiber: Fiber
  ) {
    call.parking = this
    fiber._stack.push(this)
  }

  [onUnwind](): void {
    this.call.interrupted()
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
    const outcome = this.call.retry()
    if (isWaiting(outcome)) return this.suspend()
    this.fiber._stack.pop()
    return resultOn(this.fiber, outcome)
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
    clockOf: (fiber) => (fiber as Fiber).getRef(Clock.Clock),
    succeed: (value, fiber) => (fiber as Fiber).succeedWith(value),
    start: (call, fiber) => {
      const outcome = call.advance()
      return isWaiting(outcome)
        ? new Parked(call, fiber as Fiber).suspend()
        : resultOn(fiber as Fiber, outcome)
    }
  }
}
