import type * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Stream from "effect/Stream"
import { streamOfBatches } from "./compat.js"

/** A stream of what `next` gives, until it gives None. */
export const singly = <A, E, R>(next: Effect.Effect<Option.Option<A>, E, R>): Stream.Stream<A, E, R> =>
  streamOfBatches(next, (item) => (Option.isSome(item) ? ([item.value] as const) : undefined))
