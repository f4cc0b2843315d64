import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { delimiterOf, searchFor } from "../codec/delimiters.js"
import { ofLength, Span, upToDelimiter } from "../codec/Span.js"
import { singly } from "../effect/compat.js"
import { reading } from "../engine/operation.js"
import { type Clock, currentClock } from "../engine/Timer.js"
import { Failed, Waiter } from "../engine/Waiter.js"
import { runMasked } from "../fibers/masked.js"
import { wholeNumber } from "../model/arguments.js"
import type { CodecError, ReadError, WriteError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import { Body } from "./Body.js"
import { asFramer, receiving } from "./contracts.js"
import type { Framed } from "./framedTypes.js"

/** Where a {@link body} ends: after so many bytes, or at a delimiter. */
export type BodyOptions =
  | {
      /** How many bytes the body has. */
      readonly length: number
      readonly until?: undefined
    }
  | {
      /** The bytes that follow the body. They are consumed, and are no part of it. */
      readonly until: Uint8Array | string
      readonly length?: undefined
    }

type Failure = ReadError | WriteError | CodecError

const spanOf = (options: BodyOptions | undefined): Span => {
  const { length, until } = options ?? {}
  if ((length === undefined) === (until === undefined))
    throw refuse("InvalidArgument", "a body takes exactly one of the options length and until")
  if (until !== undefined) return new Span("body", upToDelimiter(searchFor([delimiterOf(until)]), false))
  const span = new Span("body", ofLength(wholeNumber("length", length, 0, Number.MAX_SAFE_INTEGER)))
  span.isDone = length === 0
  return span
}

/** One run of the Stream. Its first pull claims the body, so that the finalizer is in place by then. */
const run = (self: unknown, options: BodyOptions, clock: Clock): Stream.Stream<Uint8Array, Failure> => {
  let span: Span | undefined
  let body: Body | undefined
  const pull = runMasked<Option.Option<Uint8Array>, Failure>(() => {
    try {
      const handle = receiving.admit(self)
      body ??= new Body(asFramer(self), (span = spanOf(options)))
      body.pulls.timeout = body.descriptor.endpoint.reads.timeout
      return new Waiter(receiving, reading, handle, body.pulls, body, clock)
    } catch (thrown) {
      return new Failed(receiving.fail(thrown, self))
    }
  })
  const next = Effect.suspend(() => (span?.isDone ? Effect.succeedNone : pull))
  return Stream.ensuring(
    singly(next),
    Effect.sync(() => body?.stop())
  )
}

/**
 * The next `length` bytes, or those before `until`, piece by piece, for a body that is too large for memory. Frames
 * go on after it, and other receives wait until it has been read. If the Stream is stopped, fails or is interrupted,
 * the next receive discards the rest of the body.
 */
export const body: {
  (options: BodyOptions): (self: Framed<never, unknown>) => Stream.Stream<Uint8Array, Failure>
  (self: Framed<never, unknown>, options: BodyOptions): Stream.Stream<Uint8Array, Failure>
} = dual(2, (self: unknown, options: BodyOptions) =>
  Stream.unwrap(Effect.map(currentClock, (clock) => run(self, options, clock)))
)
