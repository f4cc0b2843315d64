import { defer } from "@sockstate/native"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { callback } from "./compat.js"

/**
 * The outcome of whichever ends first, once the other has been interrupted. Effect 3's own `raceFirst` hangs if
 * it is interrupted between making its fibers and starting them.
 */
export const firstOf = <A, E, R, B, E2, R2>(
  left: Effect.Effect<A, E, R>,
  right: Effect.Effect<B, E2, R2>
): Effect.Effect<A | B, E | E2, R | R2> =>
  Effect.scopedWith((scope) =>
    Effect.flatMap(Deferred.make<A | B, E | E2>(), (outcome) => {
      const start = (side: Effect.Effect<A | B, E | E2, R | R2>): Effect.Effect<unknown, never, R | R2> =>
        Effect.forkIn(
          // A fiber that ended in a failure would have Effect 3 log it as unhandled.
          Effect.exit(
            Effect.onExit(Effect.interruptible(side), (exit) => Effect.asVoid(Deferred.done(outcome, exit)))
          ),
          scope
        )
      return start(left).pipe(Effect.andThen(start(right)), Effect.andThen(Deferred.await(outcome)))
    })
  )

/** Runs two at once, and joins their lists. Effect 3's own concurrent `all` can hang as its `raceFirst` can. */
export const both = <A, R>(
  left: Effect.Effect<ReadonlyArray<A>, never, R>,
  right: Effect.Effect<ReadonlyArray<A>, never, R>
): Effect.Effect<ReadonlyArray<A>, never, R> =>
  Effect.scopedWith((scope) =>
    Effect.flatMap(Effect.forkIn(Effect.interruptible(right), scope), (fiber) =>
      Effect.flatMap(left, (first) => Effect.map(Fiber.join(fiber), (second) => [...first, ...second]))
    )
  )

/** Goes on once the event loop has delivered whatever is ready now. */
export const nextTurn: Effect.Effect<void> = callback((resume) => defer(() => resume(Effect.void)))
