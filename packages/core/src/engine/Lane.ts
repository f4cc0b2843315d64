import type * as Duration from "effect/Duration"

export interface Waiter {
  previous: Waiter | undefined
  next: Waiter | undefined
  /** Whether the call has made progress that it cannot take back. */
  readonly isPartWay: boolean
  /** The kernel reported an edge. */
  onEdge(): void
  /** Something else changed: it is this waiter's turn, or its socket was closed or retired. */
  nudge(): void
  /** Its time is up. One last attempt asks the kernel, since the event loop may have been too busy to hear it. */
  expire(why?: string): void
}

/** The calls that wait on one direction of a socket, in order. Only the first may make a syscall. */
export class Lane {
  first: Waiter | undefined = undefined
  timeout: Duration.Duration | undefined = undefined
  #last: Waiter | undefined = undefined

  join(waiter: Waiter): void {
    waiter.previous = this.#last
    if (this.#last === undefined) this.first = waiter
    else this.#last.next = waiter
    this.#last = waiter
  }

  leave({ next, previous }: Waiter): void {
    if (next === undefined) this.#last = previous
    else next.previous = previous
    if (previous !== undefined) {
      previous.next = next
    } else {
      this.first = next
      next?.nudge()
    }
  }

  nudgeAll(): void {
    for (let waiter = this.first; waiter !== undefined; waiter = waiter.next) waiter.nudge()
  }
}
