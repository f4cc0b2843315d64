import type { Result } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import type { Fault } from "../model/Fault.js"

/** The most that a filter is given at once from either side, and so about the most that it holds. */
export const largestFiltered = 128 * 1024

/** Where a connection's bytes come from and go to. No call waits: each gives `EAGAIN` instead, or throws a fault. */
export interface Wire {
  /** Zero is the end. A caller that `waits` for an edge may get `EAGAIN` with no syscall. */
  recv(into: Uint8Array, length: number, peek: boolean, waits: boolean): Result
  /** Takes some of the bytes, which will then leave whatever the caller does. */
  send(parts: ReadonlyArray<Uint8Array>): Result
  /** Zero once the kernel has all that was taken. */
  flush(): Result
  /** Ends the output behind what was taken. */
  end(): Result
}

/** What stands between a connection's calls and its socket, as TLS does. */
export interface Filter extends Wire {
  /** What closing found out: that the peer had refused the connection, and so all that was written to it. */
  readonly closeFault?: Fault | undefined
  /** Takes bytes that a batch has read from the socket. */
  absorb(bytes: Uint8Array): void
  /** Gives a batch the start of what `send` will pass on for these bytes. That call must come next. */
  stage(bytes: Uint8Array): void
  /** Hears of an edge before the waiters do, and gives the readiness that they are to hear of. */
  onReady(readiness: number): number
  /** What was written is not all that was meant, so closing must not look like a clean end. */
  abandon(): void
  /** Finishes, and calls `release` to close the socket, with the negated errno of a failure. The Effect waits for that. */
  close(release: (result: Result) => Effect.Effect<void>): Effect.Effect<void>
}
