import type * as Effect from "effect/Effect"
import type { Waiter } from "../engine/Waiter.js"

/** An Effect whose whole work is one method. */
export interface Primitive {
  evaluateOn(fiber: object): Effect.Effect<unknown, unknown>
}

/**
 * Runs a call on one Effect major's fiber, in one interpreter step. A mask and a callback take ten, which is a third
 * of an echo server's time. A fiber's insides are not public API, so they are looked at before they are used.
 */
export interface Adapter {
  /** Makes the instances of a class Effects. */
  makeEffect(type: { readonly prototype: Primitive }): void
  recognises(fiber: object): boolean
  clockOf(fiber: object): unknown
  /** What the fiber must do next to go on with a value. */
  succeed<A>(value: A, fiber: object): Effect.Effect<A>
  /** Starts a waiter, and gives what the fiber must do next. */
  start<A, E>(waiter: Waiter<A, E>, fiber: object): Effect.Effect<A, E>
}
