// A test harness that works on both Effect majors.
import { KernelKey } from "@sockstate/core/siblings"
import * as Everything from "effect"
import { Cause, Effect, Exit, Fiber, Logger, Option, Queue, Scope } from "effect"
import { Leaks } from "sockstate/testkit"
import { test, type TestContext } from "vitest"
import { isComplete, unsupportedIn } from "./platform.js"

const effect: any = Everything
export const isEffect4 = "callback" in Effect

type Body = (context: TestContext) => Generator<any, void, any>

const run = async (program: Effect.Effect<void, unknown, any>, context: TestContext) => {
  const exit = await Effect.runPromiseExit(Leaks.check(Effect.scoped(program)) as any, {
    signal: context.signal
  })
  if (Exit.isSuccess(exit)) return
  const lack = isComplete ? undefined : unsupportedIn(Cause.squash(exit.cause))
  throw lack === undefined ? Cause.squash(exit.cause) : context.skip(lack)
}

/** Runs in a scope of its own, and fails if it leaks a descriptor. */
export const it = (name: string, body: Body, timeout?: number) =>
  test(
    name,
    (context) =>
      run(
        Effect.gen(() => body(context)),
        context
      ),
    timeout
  )

const testingEntry = "effect4/testing"
const { TestClock } = isEffect4 ? await import(/* @vite-ignore */ testingEntry) : effect

export const withTestClock = <A, E, R>(program: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.provide(program, isEffect4 ? TestClock.layer() : effect.TestContext.TestContext) as any

/** `it`, on a clock that only `advance` moves. */
export const itOnTestClock = (name: string, body: Body) =>
  test(name, (context) => run(withTestClock(Effect.gen(() => body(context))), context))

export const turn = Effect.promise(() => new Promise((resolve) => setImmediate(resolve)))

/**
 * Lets the event loop turn until every fiber that can run has run. After a slow turn the library puts real sockets off
 * until the next, so that one does not count. In memory every turn does, or a run would not repeat.
 */
export const settle = Effect.gen(function* () {
  const isInMemory = Option.exists(yield* Effect.serviceOption(KernelKey), ({ driver }) => !driver.now)
  for (let quick = 0, turns = 0; quick < 4 && turns < 16; turns++) {
    const start = performance.now()
    yield* turn
    if (isInMemory || performance.now() - start < 2) quick++
  }
})

export const advance = (duration: string | number): Effect.Effect<void> =>
  Effect.andThen(Effect.andThen(settle, TestClock.adjust(duration)), settle) as any

/** Forks, and returns once the fiber has finished or waits. */
export const start = <A, E, R>(program: Effect.Effect<A, E, R>) =>
  Effect.tap(Effect.forkScoped(program), () => settle)

export const isDone = (fiber: any) =>
  isEffect4 ? fiber.pollUnsafe() !== undefined : fiber.unsafePoll() !== null

/**
 * Lets the event loop turn until `holds` does. Wait with this for whatever follows from a readiness event: on Bun and
 * Deno those come from a thread, so no number of turns is sure to be enough.
 */
export const until = (holds: () => boolean) =>
  Effect.gen(function* () {
    while (!holds()) yield* turn
  })

export const interruptNow = (fiber: any) =>
  isEffect4 ? fiber.interruptUnsafe() : fiber.unsafeInterruptAsFork(fiber.id())

export const provideScope = isEffect4 ? effect.Scope.provide : Scope.extend

export const finalizerCount = ({ state }: any): number =>
  (state.finalizers?.size ?? 0) + (state.finalizer === undefined ? 0 : 1)

export const text = (bytes: Uint8Array | Option.Option<Uint8Array>) =>
  Buffer.from(bytes instanceof Uint8Array ? bytes : Option.getOrThrow(bytes)).toString()

export const upTo = (count: number) => Array.from({ length: count }, (_, index) => index)

export const reasonOf = <A, E extends { reason: string }, R>(program: Effect.Effect<A, E, R>) =>
  Effect.map(Effect.flip(program), (error) => error.reason)

export const failureOf = <A, E>(fiber: Fiber.Fiber<A, E>) => Effect.flip(Fiber.join(fiber))

/** `logged` sends a program's log lines, of every level, to a queue that `next` takes from. */
export const captureLogs = Effect.map(Queue.unbounded<{ level: string; message: string }>(), (queue: any) => {
  const logger = Logger.make(({ logLevel, message }: any) => {
    const line = { level: String(logLevel.label ?? logLevel).toLowerCase(), message: String(message) }
    Effect.runSync(Queue.offer(queue, line))
  })
  const logged = (program: Effect.Effect<any, any, any>): Effect.Effect<any, any, any> =>
    isEffect4
      ? Effect.provideService(
          Effect.provide(program, effect.Logger.layer([logger])),
          effect.References.MinimumLogLevel,
          "All"
        )
      : Effect.provide(
          Logger.withMinimumLogLevel(program, effect.LogLevel.All),
          Logger.replace(Logger.defaultLogger, logger)
        )
  return { logged, next: Queue.take(queue) }
})

export const openCount = Effect.map(Leaks.openDescriptors, (all) => all.length)

/** Runs a program, and interrupts it just before the runtime's `step`th step of it or of its children. */
export const interruptedAtStep = <A, E, R>(program: Effect.Effect<A, E, R>, step: number) =>
  Effect.gen(function* () {
    let [count, root]: [number, any] = [0, undefined]
    const usual = isEffect4 ? new effect.Scheduler.MixedScheduler() : effect.Scheduler.defaultScheduler
    const shouldYield = (fiber: any) => {
      root ??= fiber
      if (++count !== step) return false
      // The fiber stops here, and its next task is queued behind this one.
      queueMicrotask(() => interruptNow(root))
      return true
    }
    const scheduler = isEffect4
      ? { executionMode: "async", shouldYield, makeDispatcher: () => usual.makeDispatcher() }
      : {
          shouldYield,
          scheduleTask: (task: () => void) =>
            void (count === step ? setImmediate(task) : queueMicrotask(task))
        }
    const stepped = isEffect4
      ? Effect.provideService(program, effect.Scheduler.Scheduler, scheduler)
      : effect.Effect.withScheduler(program, scheduler)
    return yield* Effect.scoped(Effect.flatMap(Effect.forkScoped(stepped), Fiber.await))
  })
