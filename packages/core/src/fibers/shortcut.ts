// An Effect for a call that mostly needs no syscall. That case takes one interpreter step, and none in a generator.
import * as Effect from "effect/Effect"
import { phantom } from "../model/phantom.js"
import type { Primitive } from "./Adapter.js"
import { Finished } from "./Finished.js"
import { adapter } from "./fromOperation.js"

/** The shortcut does not apply, and has changed nothing that the usual way minds. */
export const usualWay: unique symbol = Symbol("usualWay")

export interface Ways<Self, Argument, A, E> {
  /** It must not apply without end, since the fiber can neither yield nor be interrupted meanwhile. */
  readonly quick: (self: Self, argument: Argument) => A | typeof usualWay
  readonly usual: (self: Self, argument: Argument) => Effect.Effect<A, E>
}

class Shortcut<Self, Argument, A, E> implements Primitive {
  constructor(
    private readonly ways: Ways<Self, Argument, A, E>,
    private readonly self: Self,
    private readonly argument: Argument
  ) {}

  evaluateOn(fiber: object): Effect.Effect<A, E> {
    const value = this.ways.quick(this.self, this.argument)
    if (value === usualWay) return this.ways.usual(this.self, this.argument)
    return adapter.recognises(fiber) ? adapter.succeed(value, fiber) : Effect.succeed(value)
  }

  /** Only `yield*` calls this, at the moment when its fiber would run the Effect. */
  [Symbol.iterator](): Iterator<unknown, A> {
    const value = this.ways.quick(this.self, this.argument)
    return value === usualWay
      ? this.ways.usual(this.self, this.argument)[Symbol.iterator]()
      : new Finished(value)
  }
}

adapter.makeEffect(Shortcut)

export const shortcut = <Self, Argument, A, E>(
  ways: Ways<Self, Argument, A, E>,
  self: Self,
  argument: Argument
): Effect.Effect<A, E> => phantom(new Shortcut(ways, self, argument))
