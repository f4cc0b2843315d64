// An Effect for a call that can mostly end in memory, with no waiter: a frame is at hand, or there is room for one.
import * as Effect from "effect/Effect"
import { phantom } from "../model/phantom.js"
import type { Primitive } from "./Adapter.js"
import { currentAdapter } from "./fromOperation.js"

/** The shortcut does not apply, and has changed nothing that the usual way minds. */
export const usualWay: unique symbol = Symbol("usualWay")

export interface Ways<Self, Argument, A, E> {
  /** It must take from the budget, since the fiber can neither yield nor be interrupted meanwhile. */
  readonly quick: (self: Self, argument: Argument) => A | typeof usualWay
  readonly usual: (self: Self, argument: Argument) => Effect.Effect<A, E>
  /** For what `quick` throws. */
  readonly fail: (thrown: unknown, self: Self) => Effect.Effect<A, E>
}

class Shortcut<Self, Argument, A, E> implements Primitive {
  constructor(
    readonly ways: Ways<Self, Argument, A, E>,
    readonly self: Self,
    readonly argument: Argument
  ) {}

  evaluateOn(fiber: object): Effect.Effect<A, E> {
    const { argument, self, ways } = this
    const adapter = currentAdapter()!
    let value: A | typeof usualWay
    try {
      value = adapter.recognises(fiber) ? ways.quick(self, argument) : usualWay
    } catch (thrown) {
      return ways.fail(thrown, self)
    }
    // Outside the `try`, since Effect 3 runs the user's continuation within `succeed`.
    return value === usualWay ? ways.usual(self, argument) : adapter.succeed(value, fiber)
  }
}

/** It runs the shortcut when `yield*` asks for the first step, which spares suspending the generator. */
class ShortcutIterator<A, E> {
  readonly done = true
  value: A | undefined = undefined
  private slow: Iterator<unknown, A, unknown> | undefined = undefined

  constructor(private readonly effect: Shortcut<unknown, unknown, A, E>) {}

  next(input: unknown): IteratorResult<unknown, A | undefined> {
    if (this.slow !== undefined) return this.slow.next(input)
    const { argument, self, ways } = this.effect
    let slow: Effect.Effect<A, E>
    try {
      const value = ways.quick(self, argument)
      if (value !== usualWay) {
        this.value = value
        return this
      }
      slow = ways.usual(self, argument)
    } catch (thrown) {
      slow = ways.fail(thrown, self)
    }
    this.slow = slow[Symbol.iterator]()
    return this.slow.next()
  }
}

let isPrepared = false

export const shortcut = <Self, Argument, A, E>(
  ways: Ways<Self, Argument, A, E>,
  self: Self,
  argument: Argument
): Effect.Effect<A, E> => {
  const adapter = currentAdapter()
  if (adapter === null) return ways.usual(self, argument)
  if (!isPrepared) {
    isPrepared = true
    adapter.makeEffect(Shortcut)
    // Effect 3 steps a generator only while a fiber runs it. Effect 4's eager functions step one as soon as they are
    // called and keep its result, so there the call would run early, and once for several runs.
    if (!("fnUntracedEager" in Effect))
      Object.defineProperty(Shortcut.prototype, Symbol.iterator, {
        value(this: Shortcut<unknown, unknown, A, E>) {
          return new ShortcutIterator(this)
        }
      })
  }
  return phantom(new Shortcut(ways, self, argument))
}
