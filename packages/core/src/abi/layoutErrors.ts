import * as Effect from "effect/Effect"
import { LayoutError } from "../model/errors.js"
import { Fault } from "../model/Fault.js"

const toError = (thrown: unknown): unknown =>
  thrown instanceof Fault && typeof thrown.why !== "number"
    ? new LayoutError({ reason: thrown.why[0], message: `Could not lay out the bytes: ${thrown.why[1]}.` })
    : thrown

/** Runs a step on bytes alone, and turns its fault into a `LayoutError`. */
export const catchLayout = <A>(step: () => A): Effect.Effect<A, LayoutError> =>
  Effect.suspend(() => {
    try {
      return Effect.succeed(step())
    } catch (thrown) {
      const error = toError(thrown)
      return error instanceof LayoutError ? Effect.fail(error) : Effect.die(error)
    }
  })

/** For definitions, which are constants of a program: a mistake in one throws the `LayoutError`. */
export const define = <A>(step: () => A): A => {
  try {
    return step()
  } catch (thrown) {
    throw toError(thrown)
  }
}
