import type * as Effect from "effect/Effect"
import type { Waiter } from "../engine/Waiter.js"

/** An Effect whose whole work is one method. */
export interface Primitive {
  evaluateOn(fiber: object): Effect.Effect<unknown, unknown>
}

/** What an adapter needs of a waiter. */
export type Call<A, E> = Pick<Waiter<A, E>, "parking" | "advance" | "retry" | "interrupted">

/**
 * Runs a call on one Effect major's fiber in one interpreter step, where a mask and a callback take ten. That needs the
 * fiber's internals, so an adapter is used only after it has passed `selfTest.ts`.
 */
export interface Adapter {
  /** Makes the instances of a class Effects. */
  makeEffect(type: { readonly prototype: Primitive }): void
  recognises(fiber: object): boolean
  clockOf(fiber: object): unknown
  /** What the fiber must do next to go on with a value. */
  succeed<A>(value: A, fiber: object): Effect.Effect<A>
  /** Starts a call, and gives what the fiber must do next. */
  start<A, E>(call: Call<A, E>, fiber: object): Effect.Effect<A, E>
}
