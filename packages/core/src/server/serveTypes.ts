import type { Addr } from "@sockstate/addr"
import type * as Cause from "effect/Cause"
import type * as Effect from "effect/Effect"
import type { DurationInput } from "../effect/compat.js"
import type { AcceptError } from "../model/errors.js"

/** Options of {@link serve}. */
export interface ServeOptions<E = unknown, R = never> {
  /** While this many handlers run, nothing is accepted, and clients wait in the backlog. By default there is no cap. */
  readonly maxConnections?: number | undefined
  /** How long running handlers get to finish when the server stops, on Effect's Clock. By default they are interrupted at once. */
  readonly drainTimeout?: DurationInput | undefined
  /**
   * Close the listener as the server stops, so that during the drain new clients are refused, or go to another
   * listener of its reuse-port group. Those that were already queued are served. Default false.
   */
  readonly closeListener?: boolean | undefined
  /** How long a connection may outlive its handler, until the peer has the whole reply. Default 10 seconds; zero closes at once. */
  readonly closeTimeout?: DurationInput | undefined
  /**
   * Told of each handler that fails or dies, with its peer; and, with none, when accepting starts to back off.
   * By default it logs an error, or only a debug line if the peer reset, hung up or timed out.
   */
  readonly onError?:
    ((cause: Cause.Cause<E | AcceptError>, peer?: Addr.Addr) => Effect.Effect<unknown, never, R>) | undefined
}

/** What a handler knows of its server. */
export interface Serving {
  /** Waits until the server has stopped accepting. An idle connection can then end without waiting for the deadline. */
  readonly draining: Effect.Effect<void>
}
