import {
  type CloseError,
  type Codec,
  type ReadError,
  type ShutdownError,
  Socket,
  type WriteError
} from "@sockstate/core"
import {
  type DurationInput,
  firstOf,
  flawOf,
  forkDetached,
  formatOf,
  payload,
  signalInterrupt
} from "@sockstate/core/siblings"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type * as Scope from "effect/Scope"
import { ConformanceError } from "./model/errors.js"
import { Random } from "./model/Random.js"
import { pause } from "./runtime/realTime.js"
import { codecProblem } from "./rules/codecRules.js"
import type { Duplex } from "./rules/Duplex.js"
import { rules, Violation } from "./rules/streamRules.js"

export type { Duplex } from "./rules/Duplex.js"

/** A connected stream socket, or a TLS connection, as a {@link Duplex}. */
export const fromSocket = (
  socket: Socket.ByteStream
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

/** What {@link checkCodec} tries a codec on. Give values, streams or both. */
export interface Samples<Send> {
  /** Values to encode as one stream. Each must come back as one frame. */
  readonly values?: ReadonlyArray<Send> | undefined
  /** Streams as a peer would send them, good or bad. */
  readonly streams?: ReadonlyArray<Uint8Array | string> | undefined
  /** Chooses the random cuts and damage. Default 0. */
  readonly seed?: number | undefined
}

/**
 * Checks that any split of the bytes gives the same frames, and the same error at the same offset. It cuts each
 * stream at single places, after every byte and at random, and does so again with the stream truncated and damaged.
 */
export const checkCodec = <Send>(
  codec: Codec.Codec<Send, unknown>,
  samples: Samples<NoInfer<Send>>
): Effect.Effect<void, ConformanceError> =>
  Effect.suspend(() => {
    const check = "any split of the bytes gives the same frames"
    const fail = (message: string): Effect.Effect<never, ConformanceError> =>
      Effect.fail(new ConformanceError({ check, message }))
    try {
      const { seed = 0, streams = [], values = [] } = samples ?? {}
      if (values.length + streams.length === 0)
        return fail("There is nothing to check: give values or streams.")
      const problem = codecProblem(formatOf(codec), values, streams.map(payload), new Random(seed))
      return problem === undefined ? Effect.void : fail(`It is not so that ${check}: ${problem}`)
    } catch (thrown) {
      return fail(`The codec could not be checked: ${flawOf(thrown, "InvalidArgument").problem}.`)
    }
  })
