import type { Result } from "@sockstate/native"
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
  /** Its handshake is done. */
  readonly isEstablished: boolean
  /** `flush` is waiting for the filter's own work, which ends within a few turns, and not for the peer. */
  readonly isBusy: boolean
  /** Its output will not end cleanly, so closing need not wait to deliver it. */
  readonly isCutShort: boolean
  /** The peer is about to send bytes of the filter's own. If they met a closed socket, it would answer with a reset. */
  readonly expectsInput: boolean
  /** Hears of an edge before the waiters do, and gives the readiness that they are to hear of. */
  onReady(readiness: number): number
  /** What was written is not all that was meant, so closing must not look like a clean end. */
  abandon(): void
  /** Looks whether the peer has refused the connection, and with it all that was written. */
  findRefusal(): Fault | undefined
  /** The socket is about to be closed. The filter makes no syscall from here on. */
  destroy(): void
}
