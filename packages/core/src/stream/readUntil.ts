import type * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { Decoder } from "../codec/Decoder.js"
import { delimited } from "../codec/delimited.js"
import { delimiterOf } from "../codec/delimiters.js"
import { blank, type Format, limitOf } from "../codec/Format.js"
import { lines } from "../codec/lines.js"
import { plainFraming } from "../codec/options.js"
import { dual } from "../engine/dual.js"
import { more, reading } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { payload } from "../model/arguments.js"
import type { ReadError } from "../model/errors.js"
import type { ByteStream } from "../model/types.js"
import { readAhead, takeFrame } from "./readAhead.js"
import { putBack, readContract } from "./readAttempt.js"

const readFrame = <A>(
  self: ByteStream,
  format: () => Format<A>
): Effect.Effect<Option.Option<A>, ReadError> =>
  fromOperation<Option.Option<A>, ReadError>(readContract, reading, self, (descriptor) => {
    const decoder = new Decoder(format())
    return {
      attempt: () => {
        const value = takeFrame(descriptor.endpoint, decoder, false)
        if (value !== blank) return value === more ? more : Option.some(value)
        const count = readAhead(descriptor, decoder)
        return count < 0 ? count : count === 0 ? Option.none() : more
      }
    }
  })

/** Options of {@link readUntil} and {@link readLine}. */
export interface ReadUntilOptions {
  /** The most bytes to accept before the delimiter. Default 1 MiB. */
  readonly maxBytes?: number | undefined
}

/**
 * The bytes before the next delimiter, which is consumed too; None if the stream ends before any byte. If it ends
 * later, that is reason `"UnexpectedEnd"`, and too many bytes are `"LimitExceeded"`. What was read ahead, and after
 * any failure or an interruption all that had arrived, goes to the next read.
 *
 * @category reading bytes
 */
export const readUntil: {
  (
    delimiter: Uint8Array | string,
    options?: ReadUntilOptions
  ): (self: ByteStream) => Effect.Effect<Option.Option<Uint8Array>, ReadError>
  (
    self: ByteStream,
    delimiter: Uint8Array | string,
    options?: ReadUntilOptions
  ): Effect.Effect<Option.Option<Uint8Array>, ReadError>
} = dual(1, "options", (self, delimiter, options) =>
  readFrame(self, () => delimited([delimiterOf(delimiter)], plainFraming(limitOf(options))))
)

/**
 * {@link readUntil} for a line, without its LF or CRLF. One that is not UTF-8 fails with reason `"Malformed"`, and stays unread.
 *
 * @category reading bytes
 */
export const readLine: {
  (options?: ReadUntilOptions): (self: ByteStream) => Effect.Effect<Option.Option<string>, ReadError>
  (self: ByteStream, options?: ReadUntilOptions): Effect.Effect<Option.Option<string>, ReadError>
} = dual(0, "options", (self, options) => readFrame(self, () => lines(plainFraming(limitOf(options)))))

/**
 * Puts a copy of some bytes back, ahead of all that is unread. The next read gets them, also one that already waits.
 *
 * @category reading bytes
 */
export const unread: {
  (bytes: Uint8Array | string): (self: ByteStream) => Effect.Effect<void, ReadError>
  (self: ByteStream, bytes: Uint8Array | string): Effect.Effect<void, ReadError>
} = dual(1, (self, bytes) => readContract.run(self, ({ endpoint }) => putBack(endpoint, payload(bytes))))
