import * as Effect from "effect/Effect"
import { callback } from "./compat.js"

/** Lets fibers wait for a condition that plain code changes. */
export class Signal {
  readonly #waiters = new Set<() => void>()

  /** Calls back once, after the next change. Gives the way to cancel. */
  subscribe(wake: () => void): () => void {
    this.#waiters.add(wake)
    return () => void this.#waiters.delete(wake)
  }

  changed(): void {
    if (this.#waiters.size === 0) return
    const waiters = [...this.#waiters]
    this.#waiters.clear()
    // Later, so that no fiber runs inside the one that made the change.
    queueMicrotask(() => waiters.forEach((wake) => wake()))
  }

  until(holds: () => boolean): Effect.Effect<void> {
    return Effect.suspend(() => {
      if (holds()) return Effect.void
      let cancel: (() => void) | undefined
      const change = callback<void>((resume) => {
        if (holds()) resume(Effect.void)
        else cancel = this.subscribe(() => resume(Effect.void))
      })
      return Effect.flatMap(
        Effect.ensuring(
          change,
          Effect.sync(() => cancel?.())
        ),
        () => this.until(holds)
      )
    })
  }
}
