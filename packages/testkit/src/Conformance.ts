import {
  type CloseError,
  type Connected,
  type ReadError,
  type ShutdownError,
  Socket,
  type WriteError
} from "@sockstate/core"
import { type DurationInput, firstOf, forkDetached, signalInterrupt } from "@sockstate/core/siblings"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type * as Scope from "effect/Scope"
import { ConformanceError } from "./model/errors.js"
import { pause } from "./model/realTime.js"
import type { Duplex } from "./rules/Duplex.js"
import { rules, Violation } from "./rules/streamRules.js"

export type { Duplex } from "./rules/Duplex.js"

/** A connected stream socket as a {@link Duplex}. */
export const fromSocket = (
  socket: Socket.Socket<Connected, "stream">
): Duplex<ReadError | WriteError | ShutdownError | CloseError> => ({
  read: Socket.read(socket),
  write: (bytes) => Socket.writeAll(socket, bytes),
  end: Socket.shutdown(socket, "write"),
  close: Socket.close(socket)
})

/** Options of {@link checks}. */
export interface Options {
  /** How much real time a check may take before it counts as hung. Default 20 seconds. */
  readonly timeout?: DurationInput | undefined
  /** How much may be buffered for a peer that does not read. Default 64 MiB. */
  readonly maxBuffered?: number | undefined
}

/** One test, for any runner. */
export interface Check<R = never> {
  readonly name: string
  readonly run: Effect.Effect<void, ConformanceError, R>
}

/** Makes two ends that are connected to each other. */
export type MakePair<R> = Effect.Effect<readonly [Duplex, Duplex], unknown, R>

/** The suite's checks, each on a new pair: order, half-close, back-pressure, interruption and closing. */
export const checks = <R>(
  pair: MakePair<R>,
  options: Options = {}
): ReadonlyArray<Check<Exclude<R, Scope.Scope>>> =>
  Object.entries(rules).map(([name, rule]) => {
    const fail = (problem: string, cause?: unknown): Effect.Effect<never, ConformanceError> =>
      Effect.fail(
        new ConformanceError({ check: name, message: `It is not so that ${name}: ${problem}`, cause })
      )
    const judged = Effect.matchCauseEffect(
      Effect.scoped(Effect.flatMap(pair, ([a, b]) => rule(a, b, options.maxBuffered ?? 64 * 1024 * 1024))),
      {
        onSuccess: () => Effect.void,
        onFailure: (failure) => {
          const cause = Cause.squash(failure)
          return cause instanceof Violation
            ? fail(cause.problem)
            : fail(`a call failed with ${String(cause)}`, cause)
        }
      }
    )
    // Detached, since a broken stream may not even let itself be interrupted.
    const run = Effect.acquireUseRelease(
      forkDetached(Effect.interruptible(judged)),
      (fiber) =>
        firstOf(
          Fiber.join(fiber),
          Effect.andThen(pause(options.timeout ?? "20 seconds"), fail("a call hung."))
        ),
      (fiber) => {
        signalInterrupt(fiber)
        return Effect.ignore(Effect.interruptible(firstOf(Fiber.await(fiber), pause("1 second"))))
      }
    )
    return { name, run } as Check<Exclude<R, Scope.Scope>>
  })

/** Runs every check in turn, and fails with the first that does. */
export const run = <R>(
  pair: MakePair<R>,
  options?: Options
): Effect.Effect<void, ConformanceError, Exclude<R, Scope.Scope>> =>
  Effect.forEach(checks(pair, options), (check) => check.run, { discard: true })
