// What a program says about itself: invariants, places to reach, places to fail, and when to expect progress.
// `Network` exports all of it.
import { phantom } from "@sockstate/core/siblings"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { theWorld } from "../driver/networks.js"
import { currentProcess } from "../driver/processes.js"
import { scheduleOf } from "../driver/Schedule.js"
import { PropertyError } from "../model/errors.js"
import type { Network } from "../model/networkTypes.js"
import { checked, text } from "../model/plans.js"
import { awaiting } from "../runtime/processor.js"
import type { Process } from "../sockets/Process.js"

/** Does nothing on real sockets, so that the call can stay in the code that ships. */
const inMemory = (name: string, act: (process: Process) => Effect.Effect<void> | void): Effect.Effect<void> =>
  Effect.flatMap(currentProcess, (process) => {
    checked(() => text("the name", name))
    return (process && act(process)) ?? Effect.void
  })

/**
 * Marks a place where a plan may crash or pause this host, such as between two writes to its disk. On real sockets it
 * does nothing.
 */
export const point = (name: string): Effect.Effect<void> =>
  inMemory(name, ({ life, machine, world }) => {
    world.points.add(name)
    world.events.point(machine.name, name)
    return life.isRunning ? undefined : awaiting((wake) => life.soon(wake))
  })

/**
 * Marks what some run must reach. `explore` counts how often it is, and fails if a mark that it knows of never is. It
 * learns of one from a call whose `condition` is false, or from its option `sometimes`. On real sockets it does nothing.
 */
export const sometimes = (name: string, condition: boolean = true): Effect.Effect<void> =>
  inMemory(name, ({ world }) => void world.marks.add(name, condition ? 1 : 0))

/**
 * Checks an invariant whenever the system is at rest, and at the program's end. The run fails with a `PropertyError` if
 * `check` gives `false`, throws or fails. It must not wait. One that an app has made ends with that app.
 */
export const always = <E = never, R = never>(
  name: string,
  check: Effect.Effect<unknown, E, R> | (() => unknown)
): Effect.Effect<void, never, R | Network> =>
  Effect.map(Effect.all([theWorld, currentProcess, Effect.context<R>()]), ([world, process, context]) => {
    checked(() => text("the name", name))
    const resultOf = (given: unknown): unknown => {
      if (given instanceof Promise) throw new TypeError("A check must not wait, but this one gave a Promise")
      if (!Effect.isEffect(given)) return typeof given === "function" ? resultOf(given()) : given
      const exit = Effect.runSyncExit(Effect.provide(phantom(given) as Effect.Effect<unknown, E, R>, context))
      if (exit._tag === "Failure") throw Cause.squash(exit.cause)
      return exit.value
    }
    const fail = (why: string, cause?: unknown): void => {
      cancel()
      world.fail(new PropertyError({ property: name, cause, message: `"${name}" does not hold${why}` }))
    }
    const cancel = world.timeline.atEachRest(() => {
      try {
        if (resultOf(check) === false) fail(".")
      } catch (cause) {
        fail(`: ${cause instanceof Error ? cause.message : String(cause)}`, cause)
      }
    })
    process?.life.whenDead(cancel)
  })

/**
 * Waits until the plan's faults are over, for checks of liveness: its `until` has passed, every partition and crash that
 * has an end has ended, and the packets that a `delay` slowed have arrived. From then on no event sets off a fault, no
 * call fails and no datagram is lost by the plan.
 */
export const calm: Effect.Effect<void, never, Network> = Effect.flatMap(theWorld, (world) =>
  awaiting((wake) => scheduleOf(world).whenCalm(wake))
)
