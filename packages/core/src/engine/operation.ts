// What a call that may wait is made of.
import type { Fault } from "../model/Fault.js"
import type { Kernel } from "./Kernel.js"

/** The attempt made progress and should be made again. */
export const more: unique symbol = Symbol("more")

/** Wait for something other than the socket's readiness. `subscribe` returns how to cancel. */
export class Until {
  constructor(readonly subscribe: (wake: () => void) => (() => void) | void) {}
}

/** Wait until some other code calls the waiter's `scheduleRetry`. */
export const untilRetried = new Until(() => {})

/** For what no edge announces: a turn of the event loop, then pauses that double up to 64 ms. */
export const backoff = ({ driver }: Kernel, failures: number): Until =>
  new Until(failures === 0 ? driver.defer : (wake) => driver.after(2 ** Math.min(failures - 1, 6), wake))

/** The call's value, a negated errno (`EAGAIN` waits for an edge), or one of the two above. */
export type Progress<A> = A | number | typeof more | Until

/** The work of one call. */
export interface Operation<A> {
  /** Makes at most one transfer, and no interruption can come before its result. It may throw a fault. */
  attempt(): Progress<A>
  /** For a write: whether it has given all of its bytes, and only waits for a filter to pass them on. */
  isAllTaken?(): boolean
  /** The call ends without a value: by `fault`, or else by interruption. Gives further fields for the error. */
  abandon?(fault: Fault | undefined): object | undefined
}

export interface Mode {
  /** The lane that the call waits in. */
  readonly direction: "read" | "write" | "urgent" | "room"
  /** False for the `try…` forms, which fail with `EAGAIN` instead. */
  readonly waits: boolean
  /** What one attempt takes from the budget. */
  readonly cost: number
}

export const reading: Mode = { direction: "read", waits: true, cost: 1 }
export const writing: Mode = { direction: "write", waits: true, cost: 1 }
export const awaitingRoom: Mode = { direction: "room", waits: true, cost: 1 / 64 }
export const tryReading: Mode = { direction: "read", waits: false, cost: 1 }
export const tryWriting: Mode = { direction: "write", waits: false, cost: 1 }
