import { type Failed, isWaiting, type Outcome, type Parking, Waiter } from "../../engine/Waiter.js"

/** A call that ends in a callback, with no fiber. Unlike a background call's, its work is cancelled by a close. */
export class CallbackCall<A, E> extends Waiter<A, E> implements Parking {
  override parking: Parking = this
  /** Told of a result that comes after a wait. */
  onResult: ((result: A | Failed<E>) => void) | undefined = undefined
  #keepsAlive = true

  wake(): void {
    const outcome: Outcome<A, E> = this.retry()
    if (!isWaiting(outcome)) this.onResult!(outcome)
  }

  /** Whether its wait keeps the process alive. */
  setKeepsAlive(keepsAlive: boolean): void {
    if (this.isInLane) this.letGo()
    this.#keepsAlive = keepsAlive
    if (this.isInLane) this.hold()
  }

  protected override hold(): void {
    if (this.#keepsAlive) super.hold()
  }

  protected override letGo(): void {
    if (this.#keepsAlive) super.letGo()
  }
}
