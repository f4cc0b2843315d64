// Ties descriptors to a Scope. The finalizer is in place before the syscall, so none is ever unowned.
import { Readiness } from "@sockstate/native"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { addRemovableFinalizer, callback } from "../effect/compat.js"
import { refuse } from "../model/Fault.js"
import type { Kernel } from "./Kernel.js"

/** Closes a lingering socket in the background, and gives an Effect that waits for that. */
const closeLingering = (kernel: Kernel, fd: number): Effect.Effect<void> => {
  const { driver } = kernel
  const done = driver.closeLingering(fd)
  if (done < 0) return Effect.void
  let ended = false
  let wake: ((effect: Effect.Effect<void>) => void) | undefined
  const end = (): void => {
    ended = true
    driver.close(done)
    wake?.(Effect.void)
  }
  // The watcher may also be called for an event that was meant for the number's last holder.
  const onReady = (): void => void (driver.poll(done, driver.constants.POLLIN) !== 0 && end())
  if (driver.watch(done, Readiness.readable, { onReady }) < 0) end()
  return Effect.acquireUseRelease(
    Effect.sync(() => kernel.hold()),
    () => callback<void>((resume) => (ended ? resume(Effect.void) : void (wake = resume))),
    () => Effect.sync(() => kernel.letGo())
  )
}

/** Closes a descriptor that no scope is to have. A peer can make it one that lingers. */
export const discard = (kernel: Kernel, fd: number): void => {
  if (kernel.driver.close(fd) === kernel.again) closeLingering(kernel, fd)
}

/** An open descriptor that belongs to a scope. */
export class Resource {
  closed = false
  /** The negated errno of a close that failed, or 0. */
  closeResult = 0

  constructor(
    readonly kernel: Kernel,
    readonly fd: number,
    readonly owner: Owner
  ) {
    owner.resources.push(this)
  }

  /** From here on the number is never used again. */
  protected retire(): void {
    this.closed = true
  }

  /** Its scope has failed or was interrupted, and is about to close it. */
  abandon(): void {}

  /** Closes at once. The Effect waits only for a lingering socket. */
  closeNow(): Effect.Effect<void> {
    if (this.closed) return Effect.void
    this.retire()
    return this.release()
  }

  protected release(): Effect.Effect<void> {
    const result = this.kernel.driver.close(this.fd)
    if (result === this.kernel.again) return closeLingering(this.kernel, this.fd)
    this.closeResult = result
    return Effect.void
  }

  /** Lets go at once without closing. The Effect makes the scope forget this descriptor. */
  giveUp(): Effect.Effect<void> {
    this.retire()
    return this.owner.prune()
  }

  /** Closes ahead of the scope, which then forgets this descriptor. */
  closeEarly(): Effect.Effect<void> {
    return Effect.uninterruptibleMask((restore) => {
      const lingering = this.closeNow()
      return Effect.flatMap(this.owner.prune(), () => restore(lingering))
    })
  }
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

  /** For a scope that did not end well. */
  abandon(): void {
    for (const resource of this.resources) resource.abandon()
  }

  finalize(): Effect.Effect<void> {
    this.#ended = true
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
        Effect.suspend(() => (exit._tag === "Failure" && owner.abandon(), owner.finalize()))
      return Effect.flatMap(addRemovableFinalizer(Context.get(context, Scope.Scope), finalizer), (end) => {
        owner.end = end
        return Effect.matchCauseEffect(restore(Effect.suspend(() => make(owner, context))), {
          onFailure: (cause) => Effect.flatMap(end, () => Effect.failCause(cause)),
          onSuccess: (value) => (owner.resources.length === 0 ? Effect.as(end, value) : Effect.succeed(value))
        })
      })
    })
  )
