// Ties descriptors to a Scope. The finalizer is in place before the syscall, so none is ever unowned.
import { Readiness } from "@sockstate/native"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { addRemovableFinalizer } from "../effect/compat.js"
import { Signal } from "../effect/Signal.js"
import { refuse } from "../model/Fault.js"
import type { Kernel } from "./Kernel.js"

/** Closes a lingering socket in the background, and gives an Effect that waits for that. */
export const closeLingering = (kernel: Kernel, fd: number): Effect.Effect<void> => {
  const { driver } = kernel
  const done = driver.closeLingering(fd)
  if (done < 0) return Effect.void
  let ended = false
  const signal = new Signal()
  const end = (): void => {
    ended = true
    driver.close(done)
    signal.changed()
  }
  // The watcher may also be called for an event that was meant for the number's last holder.
  const onReady = (): void => void (driver.poll(done, driver.constants.POLLIN) !== 0 && end())
  if (driver.watch(done, Readiness.readable, { onReady }) < 0) end()
  return Effect.acquireUseRelease(
    Effect.sync(() => kernel.hold()),
    () => signal.until(() => ended),
    () => Effect.sync(() => kernel.letGo())
  )
}

/** Closes a descriptor that no scope is to have. A peer can make it one that lingers. */
export const discard = (kernel: Kernel, fd: number): void => {
  if (kernel.driver.close(fd) === kernel.again) closeLingering(kernel, fd)
}

/** An open descriptor that belongs to a scope. */
export interface Resource {
  readonly closed: boolean
  /** Its scope has failed or was interrupted, and is about to close it. */
  abandon(): void
  /** Closes it as far as any call can tell. The Effect waits for the rest. */
  closeNow(): Effect.Effect<void>
}

/** One finalizer in a scope, for the descriptors that one call makes. */
export class Owner {
  readonly resources: Array<Resource> = []
  /** Runs the finalizer and takes it out of the scope. */
  end: Effect.Effect<void> = Effect.void
  #ended = false

  /** Called before each syscall that makes a descriptor. */
  assertOpen(): void {
    if (this.#ended) throw refuse("Closed", "the scope that would own the descriptor is closed")
  }

  finalize(hasFailed: boolean = false): Effect.Effect<void> {
    this.#ended = true
    if (hasFailed) for (const resource of this.resources) resource.abandon()
    let waits = Effect.void
    for (const resource of this.resources) {
      const wait = resource.closeNow()
      if (wait !== Effect.void) waits = Effect.andThen(waits, wait)
    }
    return waits
  }

  /** Leaves the scope once there is nothing left to close. */
  prune(): Effect.Effect<void> {
    return this.resources.every((resource) => resource.closed) ? this.end : Effect.void
  }
}

/** Runs `make` with a new owner in the current scope. If it fails or is interrupted, what it made is closed. */
export const withOwner = <A, E, R>(
  make: (owner: Owner, context: Context.Context<never>) => Effect.Effect<A, E, R>
): Effect.Effect<A, E, R | Scope.Scope> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.flatMap(Effect.context<Scope.Scope>(), (context) => {
      const owner = new Owner()
      const finalizer = (exit: Exit.Exit<unknown, unknown>): Effect.Effect<void> =>
        Effect.suspend(() => owner.finalize(exit._tag === "Failure"))
      return Effect.flatMap(addRemovableFinalizer(Context.get(context, Scope.Scope), finalizer), (end) => {
        owner.end = end
        return Effect.matchCauseEffect(restore(Effect.suspend(() => make(owner, context))), {
          onFailure: (cause) => Effect.flatMap(end, () => Effect.failCause(cause)),
          onSuccess: (value) => (owner.resources.length === 0 ? Effect.as(end, value) : Effect.succeed(value))
        })
      })
    })
  )
