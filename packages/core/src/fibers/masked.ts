// Parks a fiber with Effect's public API alone. It serves calls with a timeout on a clock of the user's, and any fiber
// that the two faster ways beside it do not recognise.
import * as Effect from "effect/Effect"
import { callback, forkDetached, type Running, signalInterrupt } from "../effect/compat.js"
import { Failed, isWaiting, type Outcome, type Parking, type Waiter } from "../engine/Waiter.js"

type Restore = (effect: Effect.Effect<void>) => Effect.Effect<void>

class MaskedParking<A, E> implements Parking {
  #resume: ((effect: Effect.Effect<void>) => void) | undefined = undefined
  #woken = false
  #timer: Running | undefined = undefined

  constructor(
    private readonly waiter: Waiter<A, E>,
    private readonly restore: Restore
  ) {
    waiter.parking = this
  }

  wake(): void {
    const resume = this.#resume
    this.#woken = true
    this.#resume = undefined
    resume?.(Effect.void)
  }

  stopTimer(): void {
    if (this.#timer !== undefined) signalInterrupt(this.#timer)
    this.#timer = undefined
  }

  follow(outcome: Outcome<A, E>): Effect.Effect<A, E> {
    if (!isWaiting(outcome)) return outcome instanceof Failed ? outcome.failure : Effect.succeed(outcome)
    const { waiter } = this
    const park = callback<void>((resume) =>
      this.#woken ? resume(Effect.void) : void (this.#resume = resume)
    )
    // Only the wait can be interrupted, and it consumes nothing.
    const parked = Effect.matchCauseEffect(this.restore(park), {
      onFailure: (cause) => {
        waiter.interrupted()
        return Effect.failCause(cause)
      },
      onSuccess: () => {
        this.#woken = false
        return this.follow(waiter.retry())
      }
    })
    const { timeout } = waiter.lane
    if (timeout === undefined || this.#timer !== undefined) return parked
    const expire = Effect.map(Effect.sleep(timeout), () => waiter.expire())
    return Effect.flatMap(forkDetached(Effect.interruptible(expire)), (timer) => {
      this.#timer = timer
      return parked
    })
  }
}

export const runMasked = <A, E>(begin: () => Waiter<A, E> | Failed<E>): Effect.Effect<A, E> =>
  Effect.uninterruptibleMask((restore) => {
    const waiter = begin()
    return waiter instanceof Failed
      ? waiter.failure
      : new MaskedParking(waiter, restore).follow(waiter.advance())
  })
