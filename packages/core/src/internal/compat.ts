// The names that differ between Effect 3 and Effect 4. Outside this file and `fibers/`, the source uses only shared ones.
import * as Cause from "effect/Cause"
import * as Chunk from "effect/Chunk"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Fiber from "effect/Fiber"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Runtime from "effect/Runtime"
import * as Scheduler from "effect/Scheduler"
import * as Scope from "effect/Scope"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"

export const isEffect4 = "callback" in Effect

// By name at run time, since a bundler refuses an import that the installed major lacks.
const pick = <A>(module: object, effect3: string, effect4: string): A =>
  Reflect.get(module, isEffect4 ? effect4 : effect3) as A

/** A `Duration`, milliseconds, or text such as `"30 seconds"`. */
// A union of its own, or declarations would call it by Effect 3's name.
export type DurationInput = Duration.Duration | Parameters<typeof Effect.sleep>[0]

/** Throws when the input is not a duration. */
export const decodeDuration: (input: DurationInput) => Duration.Duration = pick(
  Duration,
  "decode",
  "fromInputUnsafe"
)

export const callback: <A, E = never>(
  register: (resume: (effect: Effect.Effect<A, E>) => void) => void
) => Effect.Effect<A, E> = pick(Effect, "async", "callback")

export const forkDetached: <A, E, R>(
  effect: Effect.Effect<A, E, R>
) => Effect.Effect<Fiber.RuntimeFiber<A, E>, never, R> = pick(Effect, "forkDaemon", "forkDetach")

/** Asks a fiber to stop, without waiting for it. */
export const signalInterrupt = (fiber: Fiber.RuntimeFiber<unknown, unknown>): void => {
  if (isEffect4) (fiber as unknown as { interruptUnsafe(): void }).interruptUnsafe()
  else fiber.unsafeInterruptAsFork(fiber.id())
}

/** Starts a fiber at once, from plain code. It is interruptible, belongs to nobody, and has `scope` as its own. */
export type Fork = <A, E>(
  effect: Effect.Effect<A, E, Scope.Scope>,
  scope?: Scope.Scope
) => Fiber.RuntimeFiber<A, E>

const withScope = (
  context: Context.Context<never>,
  scope: Scope.Scope | undefined
): Context.Context<Scope.Scope> =>
  (scope === undefined ? context : Context.add(context, Scope.Scope, scope)) as Context.Context<Scope.Scope>

const interruptionFlag = 1

/** A {@link Fork} with the current fiber's services. */
export const forker: Effect.Effect<Fork> = isEffect4
  ? Effect.map(Effect.context<never>(), (context): Fork => {
      const runForkWith = pick<(context: unknown) => Fork>(Effect, "", "runForkWith")
      return (effect, scope) => runForkWith(withScope(context, scope))(effect)
    })
  : Effect.map(
      pick<typeof Effect.runtime>(Effect, "runtime", "")<never>(),
      ({ context, fiberRefs, runtimeFlags }): Fork => {
        const runFork = pick<typeof Runtime.runFork>(Runtime, "runFork", "")
        const flags = (runtimeFlags | interruptionFlag) as typeof runtimeFlags
        return (effect, scope) =>
          runFork(
            {
              context: withScope(context, scope),
              fiberRefs,
              runtimeFlags: flags
            } as Runtime.Runtime<Scope.Scope>,
            effect
          )
      }
    )

export const isInterruptedOnly: (cause: Cause.Cause<unknown>) => boolean = pick(
  Cause,
  "isInterruptedOnly",
  "hasInterruptsOnly"
)

// A stack trace for each span would cost more than the syscall.
const untraced = { captureStackTrace: false }

export const withSpan = <A, E, R>(
  effect: Effect.Effect<A, E, R>,
  name: string,
  attributes: Record<string, unknown>
): Effect.Effect<A, E, R> =>
  Reflect.apply(Effect.withSpan, undefined, [effect, name, { attributes, ...untraced }, untraced])

/** Pulls batches, which are never empty, until one is undefined. */
export const streamOfBatches = <A, E, R>(
  next: Effect.Effect<ReadonlyArray<A> | undefined, E, R>
): Stream.Stream<A, E, R> => {
  const fromPull = pick<(pull: unknown) => Stream.Stream<A, E, R>>(
    Stream,
    "repeatEffectChunkOption",
    "fromPull"
  )
  if (isEffect4) {
    const done = pick<() => Effect.Effect<never>>(Cause, "", "done")
    return fromPull(
      Effect.succeed(Effect.flatMap(next, (batch) => (batch === undefined ? done() : Effect.succeed(batch))))
    )
  }
  return fromPull(
    Effect.matchEffect(next, {
      onFailure: (error) => Effect.fail(Option.some(error)),
      onSuccess: (batch) =>
        batch === undefined ? Effect.fail(Option.none<E>()) : Effect.succeed(Chunk.fromIterable(batch))
    })
  )
}

export const sinkOfBatches = <A, E>(
  each: (batch: ReadonlyArray<A>) => Effect.Effect<unknown, E>
): Sink.Sink<void, A, never, E> =>
  pick<(each: (batch: Iterable<A>) => unknown) => Sink.Sink<void, A, never, E>>(
    Sink,
    "forEachChunk",
    "forEachArray"
  )((batch) => each([...batch]))

export const serviceKey: <Service>(name: string) => Context.Tag<Service, Service> = pick(
  Context,
  "GenericTag",
  "Service"
)

export const provideScope: typeof Scope.extend = pick(Scope, "extend", "provide")

export const layerOfContext: <A, E, R>(
  make: Effect.Effect<Context.Context<A>, E, R>
) => Layer.Layer<A, E, Exclude<R, Scope.Scope>> = pick(Layer, "scopedContext", "effectContext")

const sequential = (isEffect4 ? "sequential" : { _tag: "Sequential" }) as Parameters<typeof Scope.fork>[1]

/** Adds a finalizer, and gives an Effect that runs it early and takes it out of the scope. */
export const addRemovableFinalizer = (
  scope: Scope.Scope,
  finalizer: Effect.Effect<void>
): Effect.Effect<Effect.Effect<void>> =>
  Effect.flatMap(Scope.fork(scope, sequential), (child) =>
    Effect.as(Scope.addFinalizer(child, finalizer), Scope.close(child, Exit.void))
  )

/** Only Effect 3 has one. */
export const defaultScheduler: unknown = pick(Scheduler, "defaultScheduler", "")
