import type * as Effect from "effect/Effect"
import type * as Option from "effect/Option"

/** One end of a two-way stream of bytes. */
export interface Duplex<E = unknown> {
  /** Waits for some bytes; None at the end of the stream. */
  readonly read: Effect.Effect<Option.Option<Uint8Array>, E>
  /** Writes all of the bytes. */
  readonly write: (bytes: Uint8Array) => Effect.Effect<void, E>
  /** Ends the direction that this end writes. */
  readonly end: Effect.Effect<void, E>
  /** Closes both directions. */
  readonly close: Effect.Effect<void, E>
}
