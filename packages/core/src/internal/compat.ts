// Everything that differs between Effect 3 and Effect 4. The rest of the source uses names that both have.
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Fiber from "effect/Fiber"
import * as Scope from "effect/Scope"

const isEffect4 = "callback" in Effect

// By name at run time, since a bundler refuses an import that the installed major lacks.
const pick = <A>(module: object, effect3: string, effect4: string): A =>
  Reflect.get(module, isEffect4 ? effect4 : effect3) as A

/** A `Duration`, milliseconds, or text such as `"30 seconds"`. */
export type DurationInput = Parameters<typeof Effect.sleep>[0]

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

export const serviceKey: <Service>(name: string) => Context.Tag<Service, Service> = pick(
  Context,
  "GenericTag",
  "Service"
)

const sequential = (isEffect4 ? "sequential" : { _tag: "Sequential" }) as Parameters<typeof Scope.fork>[1]

/** Adds a finalizer, and gives an Effect that runs it early and takes it out of the scope. */
export const addRemovableFinalizer = (
  scope: Scope.Scope,
  finalizer: Effect.Effect<void>
): Effect.Effect<Effect.Effect<void>> =>
  Effect.flatMap(Scope.fork(scope, sequential), (child) =>
    Effect.as(Scope.addFinalizer(child, finalizer), Scope.close(child, Exit.void))
  )
