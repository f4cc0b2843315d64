// The names that differ between Effect 3 and Effect 4. Outside this file and `fibers/`, the source uses only shared ones.
// The source is type-checked against each major in turn, which holds every annotation here against that major's own type.
import * as Cause from "effect/Cause"
import * as Channel from "effect/Channel"
import * as Chunk from "effect/Chunk"
import type * as Clock from "effect/Clock"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import type * as Option from "effect/Option"
import * as Runtime from "effect/Runtime"
import * as Scheduler from "effect/Scheduler"
import * as Scope from "effect/Scope"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"
import { AsyncContext } from "./AsyncContext.js"

export const isEffect4 = "callback" in Effect

type OnThisMajor<Three, Four> = "callback" extends keyof typeof Effect ? Four : Three

/** No name stands for code that this major never runs. A misspelt one fits no annotation. */
type Member<Owner, Name> = Name extends "" ? never : Name extends keyof Owner ? Owner[Name] : unknown

// By name at run time, since a bundler refuses an import that the installed major lacks.
const pick = <Owner extends object, Three extends string, Four extends string>(
  owner: Owner,
  effect3: Three,
  effect4: Four
): NoInfer<Member<Owner, OnThisMajor<Three, Four>>> =>
  Reflect.get(owner, isEffect4 ? effect4 : effect3) as never

/** A `Duration`, milliseconds, or text such as `"30 seconds"`. */
// A union of its own, or declarations would call it by Effect 3's name.
export type DurationInput = Duration.Duration | Parameters<typeof Effect.sleep>[0]

/** A fiber that can be observed and interrupted from plain code. */
export type Running<A = unknown, E = unknown> = ReturnType<typeof Effect.runFork<A, E>>

export type CloseableScope = Parameters<typeof Scope.close>[0]

/** Throws when the input is not a duration. */
export const decodeDuration: (input: DurationInput) => Duration.Duration = pick(
  Duration,
  "decode",
  "fromInputUnsafe"
)

type Resume<A, E> = (effect: Effect.Effect<A, E>) => void

const suspend: <A, E>(register: (resume: Resume<A, E>) => undefined) => Effect.Effect<A, E> = pick(
  Effect,
  "async",
  "callback"
)

/**
 * Waits for a callback, and goes on in the async context that it had. What `register` returns is dropped: both
 * majors would run it on interruption, and a function that is typed `void` may return anything.
 */
export const callback = <A, E = never>(register: (resume: Resume<A, E>) => void): Effect.Effect<A, E> =>
  suspend((resume) => {
    const context = new AsyncContext()
    register((effect) => context.enter(resume, undefined, effect))
  })

export const forkDetached: <A, E, R>(
  effect: Effect.Effect<A, E, R>
) => Effect.Effect<Running<A, E>, never, R> = pick(Effect, "forkDaemon", "forkDetach")

/** Asks a fiber to stop, without waiting for it. */
export const signalInterrupt = (fiber: Running): void => {
  const interrupt: (by: never) => void = pick(fiber, "unsafeInterruptAsFork", "interruptUnsafe")
  const id: () => unknown = pick(fiber, "id", "")
  interrupt.call(fiber, (isEffect4 ? undefined : id.call(fiber)) as never)
}

/** Starts a fiber at once, from plain code. It belongs to nobody, has `scope` as its own, and is interruptible by default. */
export type Fork = <A, E>(
  effect: Effect.Effect<A, E, Scope.Scope>,
  scope?: Scope.Scope,
  uninterruptible?: boolean
) => Running<A, E>

const withScope = (
  context: Context.Context<never>,
  scope: Scope.Scope | undefined
): Context.Context<Scope.Scope> =>
  (scope === undefined ? context : Context.add(context, Scope.Scope, scope)) as Context.Context<Scope.Scope>

const interruptionFlag = 1

const runForkWith: (
  context: Context.Context<Scope.Scope>
) => <A, E>(
  effect: Effect.Effect<A, E, Scope.Scope>,
  options: { uninterruptible: boolean }
) => Running<A, E> = pick(Effect, "", "runForkWith")

const runtime: () => Effect.Effect<{
  readonly context: Context.Context<never>
  readonly fiberRefs: unknown
  readonly runtimeFlags: number
}> = pick(Effect, "runtime", "")

const runFork: <A, E>(runtime: never, effect: Effect.Effect<A, E, Scope.Scope>) => Running<A, E> = pick(
  Runtime,
  "runFork",
  ""
)

/** A {@link Fork} with the current fiber's services. */
export const forker: Effect.Effect<Fork> = isEffect4
  ? Effect.map(
      Effect.context<never>(),
      (context): Fork =>
        (effect, scope, uninterruptible = false) =>
          runForkWith(withScope(context, scope))(effect, { uninterruptible })
    )
  : Effect.map(runtime(), ({ context, fiberRefs, runtimeFlags: flags }): Fork => {
      return (effect, scope, uninterruptible) => {
        const runtimeFlags = uninterruptible ? flags & ~interruptionFlag : flags | interruptionFlag
        return runFork({ context: withScope(context, scope), fiberRefs, runtimeFlags } as never, effect)
      }
    })

export const isInterruptedOnly: (cause: Cause.Cause<unknown>) => boolean = pick(
  Cause,
  "isInterruptedOnly",
  "hasInterruptsOnly"
)

type Reason4 = { _tag: "Fail"; error: unknown } | { _tag: "Die"; defect: unknown } | { _tag: "Interrupt" }

const reasonsOf = (cause: Cause.Cause<unknown>): ReadonlyArray<Reason4> => pick(cause, "", "reasons")
const failures: (cause: Cause.Cause<unknown>) => Iterable<unknown> = pick(Cause, "failures", "")
const defects: (cause: Cause.Cause<unknown>) => Iterable<unknown> = pick(Cause, "defects", "")

export const defectsOf = (cause: Cause.Cause<unknown>): Array<unknown> =>
  isEffect4
    ? reasonsOf(cause).flatMap((each) => (each._tag === "Die" ? [each.defect] : []))
    : [...defects(cause)]

/** The failures in a cause, and then its defects. */
export const errorsOf = (cause: Cause.Cause<unknown>): Array<unknown> => [
  ...(isEffect4
    ? reasonsOf(cause).flatMap((each) => (each._tag === "Fail" ? [each.error] : []))
    : failures(cause)),
  ...defectsOf(cause)
]

// A stack trace for each span would cost more than the syscall.
const untraced = { captureStackTrace: false }

export const withSpan = <A, E, R>(
  effect: Effect.Effect<A, E, R>,
  name: string,
  attributes: Record<string, unknown>,
  role?: { readonly kind: "client" | "server"; readonly root?: boolean }
): Effect.Effect<A, E, R> => {
  // Effect 3 takes that option among the span's, and Effect 4 after them.
  const span: (
    effect: Effect.Effect<A, E, R>,
    name: string,
    options: typeof untraced & { readonly attributes: Record<string, unknown> },
    again: typeof untraced
  ) => Effect.Effect<A, E, R> = Effect.withSpan
  return span(effect, name, { attributes, ...role, ...untraced }, untraced)
}

/** Pulls results, and emits the batch that each holds, which is never empty, until one holds none. */
export const streamOfBatches = <Result, A, E, R>(
  next: Effect.Effect<Result, E, R>,
  batchOf: (result: Result) => readonly [A, ...Array<A>] | undefined
): Stream.Stream<A, E, R> => {
  if (isEffect4) {
    // It fails, with what `fromPull` takes for the end.
    const done: () => Effect.Effect<never, unknown> = pick(Cause, "", "done")
    const fromPull: (
      pull: Effect.Effect<Effect.Effect<readonly [A, ...Array<A>], unknown, R>>
    ) => Stream.Stream<A, unknown, R> = pick(Stream, "", "fromPull")
    const pull = Effect.flatMap(next, (result) => {
      const batch = batchOf(result)
      return batch === undefined ? done() : Effect.succeed(batch)
    })
    return fromPull(Effect.succeed(pull)) as Stream.Stream<A, E, R>
  }
  // Stream's own constructors take twice as many steps for each batch.
  type Loop = Channel.Channel<Chunk.Chunk<A>, unknown, E, unknown, void, unknown, R>
  const write: (batch: Chunk.Chunk<A>) => Loop = pick(Channel, "write", "")
  const end: Loop = pick(Channel, "void", "")
  const andThen = Channel.flatMap as (first: unknown, rest: (result: Result) => Loop) => Loop
  const again = (): Loop => loop
  const loop = andThen(Channel.fromEffect(next), (result) => {
    const batch = batchOf(result)
    return batch === undefined
      ? end
      : andThen(write(batch.length === 1 ? Chunk.of(batch[0]) : Chunk.fromIterable(batch)), again)
  })
  return Stream.fromChannel(loop as never)
}

/** A stream of what `next` gives, until it gives None. */
export const singly = <A, E, R>(next: Effect.Effect<Option.Option<A>, E, R>): Stream.Stream<A, E, R> =>
  streamOfBatches(next, (item) => (item._tag === "Some" ? ([item.value] as const) : undefined))

export const sinkOfBatches = <A, E>(
  each: (batch: ReadonlyArray<A>) => Effect.Effect<unknown, E>
): Sink.Sink<void, A, never, E> => {
  const forEach: (each: (batch: Iterable<A>) => Effect.Effect<unknown, E>) => Sink.Sink<void, A, never, E> =
    pick(Sink, "forEachChunk", "forEachArray")
  return forEach((batch) =>
    each(isEffect4 ? (batch as Array<A>) : Chunk.toReadonlyArray(batch as Chunk.Chunk<A>))
  )
}

type Key<Service> = Parameters<typeof Context.make<Service, Service>>[0]

export const serviceKey: <Service>(name: string) => Key<Service> = pick(Context, "GenericTag", "Service")

export const provideScope: <A, E, R>(
  effect: Effect.Effect<A, E, R>,
  scope: Scope.Scope
) => Effect.Effect<A, E, Exclude<R, Scope.Scope>> = pick(Scope, "extend", "provide")

export const layerOfContext: <A, E, R>(
  make: Effect.Effect<Context.Context<A>, E, R>
) => Layer.Layer<A, E, Exclude<R, Scope.Scope>> = pick(Layer, "scopedContext", "effectContext")

const sequential = (isEffect4 ? "sequential" : { _tag: "Sequential" }) as OnThisMajor<
  { readonly _tag: "Sequential" },
  "sequential"
>

/** A scope that closes with `parent`, or earlier. */
export const childScope = (parent: Scope.Scope): Effect.Effect<CloseableScope> =>
  Scope.fork(parent, sequential)

/** Adds a finalizer, and gives an Effect that runs it early and takes it out of the scope. */
export const addRemovableFinalizer = (
  scope: Scope.Scope,
  finalizer: (exit: Exit.Exit<unknown, unknown>) => Effect.Effect<void>
): Effect.Effect<Effect.Effect<void>> =>
  Effect.flatMap(childScope(scope), (child) =>
    Effect.as(Scope.addFinalizerExit(child, finalizer), Scope.close(child, Exit.void))
  )

/** A clock's reading in milliseconds, for measuring how long something took. */
export const millisOn = (clock: Clock.Clock): number => {
  const nanos: () => bigint = pick(clock, "unsafeCurrentTimeNanos", "monotonicTimeNanosUnsafe")
  return Number(nanos.call(clock) / 1000n) / 1000
}

/** Only Effect 3 has one. */
export const defaultScheduler: unknown = pick(Scheduler, "defaultScheduler", "")
