// Runs fibers on a scheduler, a clock and a source of chance of ours, on either major of Effect.
import { callback, isEffect4 } from "@sockstate/core/siblings"
import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Random from "effect/Random"
import * as Scheduler from "effect/Scheduler"

export type Cancel = () => void
export type Wrap = <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

/** What fibers run on. */
export interface Processor {
  /** False while it is paused or dead. */
  readonly isRunning: boolean
  /** Asked at each step of a fiber, wherever it was woken from. If not, the fiber stops until it is scheduled. */
  mayStep(fiber: object): boolean
  soon(task: () => void): void
  /** In milliseconds. */
  now(): number
  after(millis: number, task: () => void): Cancel
}

// By name at run time, since each major lacks the other's.
const member = <A = (...args: Array<unknown>) => never>(owner: object, name: string): A =>
  Reflect.get(owner, name) as A

const providing =
  (effect3: string, key: unknown, service: unknown): Wrap =>
  (effect) =>
    isEffect4
      ? Effect.provideService(effect, key as never, service as never)
      : member(Effect, effect3)(effect, service)

const schedulers = new WeakMap<object, Processor>()

/**
 * Effect 3's `never` holds a real interval. A crash would leave that to keep the process alive for good, and it would
 * pass for real work in a deadlock.
 */
const withIdleNever = (task: () => void): void => {
  const real = globalThis.setInterval
  globalThis.setInterval = ((...args: Parameters<typeof real>) => {
    const interval = real(...args)
    if (args[1] === 2 ** 31 - 1) interval.unref?.()
    return interval
  }) as typeof real
  try {
    task()
  } finally {
    globalThis.setInterval = real
  }
}

interface Fiber3 {
  readonly run: unknown
  readonly currentOpCount: number
}

/** For each fiber, the one that it last had started through the scheduler. */
const starting = new WeakMap<Fiber3, Fiber3>()

/**
 * Effect 3's concurrent `forEach` never ends if it is interrupted before the fiber that runs its items has begun, which
 * a shuffle would often bring about. So a fiber that starts another in that way waits for its first step.
 */
const schedule3 = (processor: Processor, task: () => void, fiber: Fiber3 | undefined): void => {
  const isStep = task === fiber?.run
  const current = member<Fiber3 | undefined>(globalThis, "effect/FiberCurrent")
  if (!isStep && current !== undefined && fiber?.currentOpCount === 0) starting.set(current, fiber)
  const inTurn = (): void =>
    isStep && starting.get(fiber)?.currentOpCount === 0 ? processor.soon(inTurn) : withIdleNever(task)
  processor.soon(inTurn)
}

export const scheduledBy = (processor: Processor): Wrap => {
  const usual: { shouldYield(fiber: unknown): unknown } = isEffect4
    ? member(Scheduler, "getDefaultScheduler")()
    : member(Scheduler, "defaultScheduler")
  const dispatcher = { scheduleTask: (task: () => void) => processor.soon(task), flush: () => {} }
  const scheduler = {
    ...dispatcher,
    scheduleTask: (task: () => void, _priority: number, fiber?: Fiber3) => schedule3(processor, task, fiber),
    executionMode: "async",
    makeDispatcher: () => dispatcher,
    // Effect 3 takes a priority for a yes.
    shouldYield: (fiber: object) => (processor.mayStep(fiber) ? usual.shouldYield(fiber) : isEffect4 || 0)
  }
  schedulers.set(scheduler, processor)
  // It waits first, so that none of it runs inside the fiber that started it.
  return (effect) =>
    providing(
      "withScheduler",
      member(Scheduler, "Scheduler"),
      scheduler
    )(
      Effect.andThen(
        awaiting((wake) => processor.soon(wake)),
        effect
      )
    )
}

/** Effect 3 keeps every daemon until it ends, which those of a dead processor never will. */
export const forgetFibersOf = (processor: Processor): void => {
  type Store = Map<symbol, { readonly roots?: Set<{ readonly currentScheduler: object }> }> | undefined
  const roots = member<Store>(globalThis, "effect/GlobalValue")?.get(
    Symbol.for("effect/FiberScope/Global")
  )?.roots
  for (const fiber of roots ?? [])
    if (schedulers.get(fiber.currentScheduler) === processor) roots!.delete(fiber)
}

/** Waits for a callback, which an interruption cancels. */
export const awaiting = <A = void>(
  subscribe: (wake: (value: A) => void) => Cancel | void
): Effect.Effect<A> =>
  Effect.suspend(() => {
    let cancel: Cancel | void
    return Effect.ensuring(
      callback<A>((resume) => void (cancel = subscribe((value) => resume(Effect.succeed(value))))),
      Effect.sync(() => cancel?.())
    )
  })

export const onClock = (clock: unknown): Wrap => providing("withClock", Clock.Clock, clock)

export const timedBy = (processor: Processor): Wrap => {
  const millis = (): number => Math.floor(processor.now())
  const nanos = (): bigint => BigInt(Math.round(processor.now() * 1000)) * 1000n
  const brand = Symbol.for("effect/Clock")
  return onClock({
    [brand]: brand,
    unsafeCurrentTimeMillis: millis,
    unsafeCurrentTimeNanos: nanos,
    currentTimeMillisUnsafe: millis,
    currentTimeNanosUnsafe: nanos,
    monotonicTimeNanosUnsafe: nanos,
    currentTimeMillis: Effect.sync(millis),
    currentTimeNanos: Effect.sync(nanos),
    monotonicTimeNanos: Effect.sync(nanos),
    sleep: (duration: Duration.Duration) =>
      awaiting((wake) => processor.after(Duration.toMillis(duration), wake))
  })
}

export const seededBy =
  (seed: number): Wrap =>
  (effect) =>
    isEffect4
      ? member(Random, "withSeed")(effect, seed)
      : member(Effect, "withRandom")(effect, member(Random, "make")(seed))
