import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { readdirSync, readlinkSync } from "node:fs"

/** One open descriptor. */
export interface OpenDescriptor {
  readonly fd: number
  /** What it refers to. */
  readonly description: string
}

/** Descriptors were left open. The message names each. */
export class LeakError extends Data.TaggedError("LeakError")<{
  readonly leaked: ReadonlyArray<OpenDescriptor>
  readonly message: string
}> {}

// Node and the reactor open these on first use, and keep them.
const eventLoopInternals = /^anon_inode:\[(eventpoll|eventfd|io_uring)\]$/

const listProcess = (): Array<OpenDescriptor> =>
  readdirSync("/proc/self/fd").flatMap((name) => {
    try {
      const description = readlinkSync(`/proc/self/fd/${name}`)
      return eventLoopInternals.test(description) ? [] : [{ fd: Number(name), description }]
    } catch {
      // The descriptor of the listing itself is already closed.
      return []
    }
  })

/** The descriptors that the process has open now, less the event loop's own. */
export const openDescriptors: Effect.Effect<ReadonlyArray<OpenDescriptor>> = Effect.sync(listProcess)

/**
 * Runs an Effect, and fails if it succeeds with more descriptors open than it found. It looks at the whole
 * process, so run such tests one at a time. Put `Effect.scoped` inside it.
 */
export const check = <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E | LeakError, R> =>
  Effect.gen(function* () {
    const key = ({ description, fd }: OpenDescriptor): string => `${fd} ${description}`
    const before = new Set((yield* openDescriptors).map(key))
    const result = yield* effect
    const leaked = (yield* openDescriptors).filter((descriptor) => !before.has(key(descriptor)))
    if (leaked.length === 0) return result
    const lines = leaked.map(({ description, fd }) => `\n  fd ${fd}: ${description}`)
    return yield* Effect.fail(new LeakError({ leaked, message: `Left open:${lines.join("")}` }))
  })
