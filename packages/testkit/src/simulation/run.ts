// One run of a program on a new network, and the verdict on it.
import { firstOf, forker, signalInterrupt } from "@sockstate/core/siblings"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import { leakError, listWorld } from "../driver/descriptors.js"
import { retireHosts } from "../driver/Host.js"
import { acquireWorld, contextOf } from "../driver/networks.js"
import { waitingCalls } from "../driver/processes.js"
import { DeadlockError, SimulationError } from "../model/errors.js"
import { afterReal } from "../runtime/eventLoop.js"
import type { RunOptions } from "../model/networkTypes.js"
import { checked, millisOf } from "../model/plans.js"
import { pause } from "../runtime/realTime.js"
import { awaiting, scheduledBy, seededBy, timedBy, type Wrap } from "../runtime/processor.js"
import { VirtualTimeline } from "../world/VirtualTimeline.js"
import type { World } from "../world/World.js"
import { evidenceOf } from "./evidence.js"

export const storyOf = ({ chronicle, seed }: World): string =>
  `Replay it with the seed ${seed}. ${chronicle.story()}`

const textOf = (cause: unknown): string => {
  try {
    return cause instanceof Error ? String(cause) : JSON.stringify(cause)
  } catch {
    return String(cause)
  }
}

/** An earlier defect that nobody handled is blamed, since what came after it is likely its consequence. */
const errorOf = (world: World, latest: unknown, culprit?: string): SimulationError => {
  const { defect: cause, who } = world.defects?.firstUnhandled ?? { defect: latest, who: culprit }
  return new SimulationError({
    seed: world.seed,
    ...evidenceOf(world),
    plan: { ...world.plan, seed: world.seed },
    cause,
    message: `${who === undefined ? "" : `${who} failed: `}${textOf(cause)}\n${storyOf(world)}`
  })
}

const listOfWaiting = (world: World): string => {
  const calls = waitingCalls(world).map(({ call, host }) => `\n  ${host}: ${call}`)
  return calls.length === 0 ? "No call waits on a socket." : `These calls wait:${calls.join("")}`
}

const deadlockOf = (world: World): DeadlockError =>
  new DeadlockError({
    waiting: waitingCalls(world),
    message: `Nothing can ever wake the program. ${listOfWaiting(world)}\nIf it waits for real I/O, put that in Network.outside.`
  })

/** In real milliseconds, how long finalizers may keep virtual time going once the verdict is in. */
const windDown = 2000

/** Only a run that asks for it leaves Effect's own scheduler and clock. */
const surroundings = ({ life, plan, seed, timeline }: World): Wrap => {
  if (timeline instanceof VirtualTimeline)
    return (effect) => scheduledBy(life)(timedBy(life)(seededBy(seed)(effect)))
  return plan.shuffle === true ? scheduledBy(life) : (effect) => effect
}

/** The program's result, or why it was stopped. Either way, its finalizers have run unless they too are stuck. */
const supervise = <A>(world: World, program: Effect.Effect<A, unknown>): Effect.Effect<A, SimulationError> =>
  Effect.flatMap(forker, (fork) => {
    const { timeline } = world
    const virtual = timeline instanceof VirtualTimeline ? timeline : undefined
    const judge = (exit: Exit.Exit<A, unknown>): Effect.Effect<A, SimulationError> => {
      if (world.unmodelled !== undefined) return Effect.fail(errorOf(world, world.unmodelled))
      if (exit._tag === "Failure") return Effect.fail(errorOf(world, Cause.squash(exit.cause)))
      if (world.defects?.firstUnhandled !== undefined) return Effect.fail(errorOf(world, undefined))
      const leaked = listWorld(world)
      return leaked.length === 0 ? Effect.succeed(exit.value) : Effect.fail(errorOf(world, leakError(leaked)))
    }
    return Effect.acquireUseRelease(
      Effect.sync(() => {
        let verdict: Effect.Effect<A, SimulationError> | undefined
        let wake: ((verdict: Effect.Effect<A, SimulationError>) => void) | undefined
        const decide = (make: () => Effect.Effect<A, SimulationError>): void => {
          if (verdict !== undefined) return
          verdict = make()
          wake?.(verdict)
        }
        world.onFailure = (cause, who) =>
          decide(() => Effect.fail(errorOf(world, world.unmodelled ?? cause, who)))
        if (virtual !== undefined) {
          virtual.onDeadlock = () => world.fail(deadlockOf(world))
          virtual.hasWaitingCalls = () => waitingCalls(world).length > 0
          virtual.begin()
        }
        const fiber = timeline.enter(() =>
          fork(surroundings(world)(Effect.map(Effect.exit(program), (exit) => decide(() => judge(exit)))))
        )
        const outcome = awaiting<Effect.Effect<A, SimulationError>>((resume) =>
          verdict === undefined ? void (wake = resume) : resume(verdict)
        )
        return { fiber, outcome }
      }),
      ({ outcome }) => Effect.flatten(outcome),
      ({ fiber }) =>
        awaiting((wake) => {
          fiber.addObserver(() => wake())
          signalInterrupt(fiber)
          if (virtual === undefined) return
          virtual.onDeadlock = wake
          return afterReal(windDown, wake)
        })
    )
  })

/** Those that `run` takes beyond a network's. `explore` passes them on, and prints them in its replay line. */
export const runOptionNames: ReadonlyArray<keyof RunOptions> = ["clock", "timeout", "timeLimit"]

const lateWords = "The program did not end in time"

export const isTimeout = ({ cause }: SimulationError): boolean =>
  cause instanceof Error && cause.message.startsWith(lateWords)

/** Invariants are checked at rest, so a program that has some comes to rest once more before it ends. */
const lastRest = ({ timeline }: World): Effect.Effect<void> =>
  Effect.suspend(() => (timeline.hasChecks ? awaiting((wake) => timeline.atRest(wake)) : Effect.void))

export const run = <A>(
  program: Effect.Effect<A, unknown, unknown>,
  options: RunOptions,
  watch?: (world: World) => void
): Effect.Effect<A, SimulationError> =>
  Effect.scoped(
    Effect.flatMap(acquireWorld(options, options), (world) => {
      watch?.(world)
      const body = Effect.ensuring(
        Effect.tap(program, () => lastRest(world)),
        Effect.sync(() => {
          world.timeline.endChecks()
          world.chronicle.journal.end()
        })
      )
      const whole = Effect.ensuring(Effect.scoped(body), retireHosts(world))
      const supervised = supervise(
        world,
        Effect.provide(whole, contextOf(world, options)) as Effect.Effect<A, unknown>
      )
      const { timeLimit, timeout } = options
      if (timeLimit !== undefined) {
        const millis = checked(() => millisOf("the timeLimit", timeLimit))
        const words = `The program did not end within its timeLimit of ${millis} ms.`
        world.timeline.limit(millis, () => world.fail(new Error(`${words} ${listOfWaiting(world)}`)))
      }
      if (timeout === undefined) return supervised
      return firstOf(
        supervised,
        Effect.flatMap(pause(timeout), () =>
          Effect.fail(errorOf(world, new Error(`${lateWords}. ${listOfWaiting(world)}`)))
        )
      )
    })
  )
