// Parks a fiber with Effect's public API alone. It serves every call when the adapter has failed its self-test, and
// otherwise those of fibers that have a supervisor.
import * as Effect from "effect/Effect"
import { callback } from "../effect/compat.js"
import { Failed, isWaiting, type Outcome, type Parking } from "../engine/Waiter.js"
import type { Call } from "./Adapter.js"

type Restore = (effect: Effect.Effect<void>) => Effect.Effect<void>

class MaskedParking<A, E> implements Parking {
  #resume: ((effect: Effect.Effect<void>) => void) | undefined = undefined
  #isWoken = false

  constructor(
    private readonly call: Call<A, E>,
    private readonly restore: Restore
  ) {
    call.parking = this
  }

  wake(): void {
    const resume = this.#resume
    this.#isWoken = true
    this.#resume = undefined
    resume?.(Effect.void)
  }

  follow(outcome: Outcome<A, E>): Effect.Effect<A, E> {
    if (!isWaiting(outcome)) return outcome instanceof Failed ? outcome.failure : Effect.succeed(outcome)
    const park = callback<void>((resume) =>
      this.#isWoken ? resume(Effect.void) : void (this.#resume = resume)
    )
    // Only the wait can be interrupted, and it consumes nothing.
    return Effect.matchCauseEffect(this.restore(park), {
      onFailure: (cause) => {
        this.call.interrupted()
        return Effect.failCause(cause)
      },
      onSuccess: () => {
        this.#isWoken = false
        return this.follow(this.call.retry())
      }
    })
  }
}

export const runMasked = <A, E>(begin: () => Call<A, E> | Failed<E>): Effect.Effect<A, E> =>
  Effect.uninterruptibleMask((restore) => {
    const call = begin()
    return call instanceof Failed ? call.failure : new MaskedParking(call, restore).follow(call.advance())
  })
