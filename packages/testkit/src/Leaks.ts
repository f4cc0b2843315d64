import * as Effect from "effect/Effect"
import { leakError, listProcess, listWorld, withoutKey } from "./driver/descriptors.js"
import { currentProcess } from "./driver/processes.js"
import type { LeakError, OpenDescriptor } from "./model/errors.js"

const list = Effect.map(currentProcess, (process) =>
  process === undefined ? listProcess() : listWorld(process.world)
)

/** The descriptors that are open now: the in-memory network's; with Node on Linux the process's, less the event loop's; elsewhere sockstate's. */
export const openDescriptors: Effect.Effect<ReadonlyArray<OpenDescriptor>> = Effect.map(list, (all) =>
  all.map(withoutKey)
)

/**
 * Runs an Effect, and fails if it succeeds with more descriptors open than it found. On real sockets it sees
 * other tests' too, so run such tests one at a time. Put `Effect.scoped` inside it.
 */
export const check = <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | LeakError, R> =>
  Effect.gen(function* () {
    const before = new Set((yield* list).map(({ key }) => key))
    const result = yield* effect
    const leaked = (yield* list).filter(({ key }) => !before.has(key))
    return leaked.length === 0 ? result : yield* Effect.fail(leakError(leaked))
  })
