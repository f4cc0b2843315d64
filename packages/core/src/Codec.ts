import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import * as Stream from "effect/Stream"
import { ByteQueue } from "./buffers/ByteQueue.js"
import { copyOut } from "./buffers/landing.js"
import type { Codec, Reader, Reading, Uint } from "./codec/codecTypes.js"
import type {
  DelimitedOptions,
  LengthPrefixedOptions,
  Limit,
  LinesOptions,
  NdjsonOptions
} from "./codec/optionTypes.js"
import { custom, transformed } from "./codec/custom.js"
import * as ended from "./codec/delimited.js"
import { delimitersOf } from "./codec/delimiters.js"
import { codecError, type Flaw, flawOf } from "./codec/Flaw.js"
import { defineCodec, Format, formatOf } from "./codec/Format.js"
import * as text from "./codec/lines.js"
import { charsetOf, endingOf, framingOf } from "./codec/options.js"
import { decodePieces, PieceDecoder } from "./codec/PieceDecoder.js"
import * as sized from "./codec/sized.js"
import { uintOf } from "./codec/uints.js"
import { invalidArgument, maxReceive, wholeNumber } from "./model/arguments.js"
import type { CodecError } from "./model/errors.js"
import type { Payload } from "./model/types.js"

export type {
  Codec,
  DelimitedOptions,
  LengthPrefixedOptions,
  Limit,
  LinesOptions,
  NdjsonOptions,
  Reader,
  Reading,
  Uint
}

const callable = <F>(what: string, value: F | undefined): F => {
  if (typeof value === "function") return value
  throw invalidArgument(what, "a function", value)
}

/** Lines of text, without their LF or CRLF. In UTF-8, a byte order mark at the start of the stream is discarded. */
export const lines = (options?: LinesOptions): Codec<string> =>
  defineCodec(() => {
    const taken = ["tooLong", "unterminated", "keepDelimiter", "invalid", "encoding"] as const
    const framing = framingOf("lines", options, taken)
    return text.lines(framing, endingOf(options?.ending, framing), charsetOf(options))
  })

/**
 * The bytes before each delimiter. A string is sent as UTF-8.
 *
 * Given a list, a frame ends at the delimiter that begins first, and of those at the longest. The first in the list is
 * the one that is sent.
 */
export const delimited = (
  delimiter: Uint8Array | string | ReadonlyArray<Uint8Array | string>,
  options?: DelimitedOptions
): Codec<Uint8Array | string, Uint8Array> =>
  defineCodec(() =>
    ended.delimited(
      delimitersOf(delimiter),
      framingOf("delimited", options, ["tooLong", "unterminated", "keepDelimiter"])
    )
  )

/** Frames of exactly `size` bytes. */
export const fixed = (size: number): Codec<Uint8Array | string, Uint8Array> =>
  defineCodec(() => sized.fixed(wholeNumber("the size", size, 1, maxReceive)))

/** One JSON text on each line. Blank lines, and a byte order mark at the start of the stream, are passed over. */
export const ndjson: {
  /** One JSON text on each line, whose value is what `parse` makes of it. Blank lines are passed over. */
  <Recv>(options: NdjsonOptions & { readonly parse: (line: string) => Recv }): Codec<unknown, Recv>
  /** One JSON text on each line. Blank lines are passed over. `JSON.parse` rounds integers beyond 2^53. */
  (options?: NdjsonOptions): Codec<unknown>
} = (options?: NdjsonOptions) =>
  defineCodec(() =>
    text.ndjson(
      framingOf("ndjson", options, ["tooLong", "unterminated", "invalid", "parse"]),
      charsetOf(options),
      callable("parse", options?.parse ?? JSON.parse)
    )
  )

/**
 * Frames that state their length. A value is the frame without that field, so any other bytes of a header come
 * first in it. PostgreSQL is `"u32be"` with an offset of 1 and an adjustment of -4; HTTP/2 is `"u24be"` with an
 * adjustment of 6.
 */
export const lengthPrefixed = (
  format: Uint | "u64be" | "u64le",
  options?: LengthPrefixedOptions
): Codec<Uint8Array | string, Uint8Array> =>
  defineCodec(() => {
    const framing = framingOf("lengthPrefixed", options, ["tooLong", "keepLengthField"])
    const { maxBytes } = framing
    const offset = wholeNumber("offset", options?.offset ?? 0, 0, maxBytes)
    const adjustment = wholeNumber("adjustment", options?.adjustment ?? 0, -maxReceive, maxBytes - offset)
    return sized.lengthPrefixed(uintOf(format), framing, offset, adjustment)
  })

/** A protocol of one's own, for {@link make}. */
export interface Definition<Send, Recv> {
  /** A generator that reads one frame, as if it had all arrived. It throws at input that is malformed. */
  readonly decode: (read: Reader) => Reading<Recv>
  /** The bytes of one frame. It throws to refuse the value. */
  readonly encode: (value: Send) => Payload
  /** The longest frame, sent or received, with all of its bytes. Default 1 MiB. */
  readonly maxBytes?: number | undefined
  /** With `"deliver"`, the reader's `line` and `until` give the last bytes of a stream that ends before their delimiter. */
  readonly unterminated?: "fail" | "deliver" | undefined
}

/** A codec for a protocol of one's own. The limit, waiting for bytes, and the offsets of errors are done for it. */
export const make = <Send, Recv>(definition: Definition<Send, Recv>): Codec<Send, Recv> =>
  defineCodec(() =>
    custom(
      callable("decode", definition?.decode),
      callable("encode", definition.encode),
      framingOf("make", definition, ["unterminated"])
    )
  )

/** The two functions of {@link transform}. Each throws to refuse. */
export interface Transformation<InnerSend, InnerRecv, Send, Recv> {
  readonly decode: (received: InnerRecv) => Recv
  readonly encode: (value: Send) => InnerSend
}

/** The same frames, with other values in them. A frame that `decode` refuses is malformed, and those after it can still be read. */
export const transform: {
  <InnerSend, InnerRecv, Send, Recv>(
    functions: Transformation<InnerSend, InnerRecv, Send, Recv>
  ): (self: Codec<InnerSend, InnerRecv>) => Codec<Send, Recv>
  <InnerSend, InnerRecv, Send, Recv>(
    self: Codec<InnerSend, InnerRecv>,
    functions: Transformation<NoInfer<InnerSend>, NoInfer<InnerRecv>, Send, Recv>
  ): Codec<Send, Recv>
} = dual(2, (self: unknown, functions: Transformation<unknown, never, never, unknown> | undefined) =>
  defineCodec(() =>
    transformed(formatOf(self), callable("decode", functions?.decode), callable("encode", functions?.encode))
  )
)

/** Sends with one codec, and receives with another. */
export const asymmetric = <Send, Recv>(codecs: {
  readonly send: Codec<Send, unknown>
  readonly recv: Codec<never, Recv>
}): Codec<Send, Recv> =>
  defineCodec(() => {
    const { edges, measure, value } = formatOf(codecs?.recv)
    return new Format(measure, value, formatOf(codecs.send).write, edges)
  })

const run = <A>(action: "decode" | "encode", step: () => A): Effect.Effect<A, CodecError> =>
  Effect.try({ try: step, catch: (thrown) => codecError(flawOf(thrown, "InvalidArgument"), action) })

/** The bytes of one value's frame. */
export const encode: {
  <Send>(value: Send): (self: Codec<Send, unknown>) => Effect.Effect<Uint8Array, CodecError>
  <Send>(self: Codec<Send, unknown>, value: NoInfer<Send>): Effect.Effect<Uint8Array, CodecError>
} = dual(2, (self: unknown, value: unknown) =>
  run("encode", () => {
    const out = new ByteQueue()
    formatOf(self).encode(value, out)
    return copyOut(out.view(), 0, out.length)
  })
)

/** Logs a warning for each over-long frame that was skipped, and empties the list. */
const logSkipped = (skipped: Array<Flaw>): Effect.Effect<void> =>
  Effect.suspend(() =>
    Effect.forEach(skipped.splice(0), (flaw) => Effect.logWarning(codecError(flaw, "decode").message), {
      discard: true
    })
  )

/**
 * Every value in a whole stream. A list of pieces is decoded as if each were one read. A frame that `tooLong: "skip"`
 * skips is logged as a warning.
 */
export const decode: {
  (stream: Payload): <Recv>(self: Codec<never, Recv>) => Effect.Effect<Array<Recv>, CodecError>
  <Recv>(self: Codec<never, Recv>, stream: Payload): Effect.Effect<Array<Recv>, CodecError>
} = dual(2, (self: unknown, stream: unknown) =>
  Effect.suspend(() => {
    const skipped: Array<Flaw> = []
    const pieces = Array.isArray(stream) ? stream : [stream]
    const values = run("decode", () => [
      ...decodePieces(formatOf(self), pieces, (flaw) => skipped.push(flaw))
    ])
    return Effect.ensuring(values, logSkipped(skipped))
  })
)

/** The values that a step of decoding gives, and then its error, if it has one. */
const emitted = <A>(step: () => Iterable<A>, skipped: Array<Flaw>): Stream.Stream<A, CodecError> =>
  Stream.suspend(() => {
    const values: Array<A> = []
    let stream: Stream.Stream<A, CodecError>
    try {
      for (const value of step()) values.push(value)
      stream = Stream.fromIterable(values)
    } catch (thrown) {
      const error = codecError(flawOf(thrown, "InvalidArgument"), "decode")
      stream = Stream.concat(Stream.fromIterable(values), Stream.fail(error))
    }
    return skipped.length === 0 ? stream : Stream.unwrap(Effect.as(logSkipped(skipped), stream))
  })

/**
 * The values in any Stream of bytes or text, such as a file or an HTTP body. It holds one frame and one piece at a time.
 * The values before a bad frame come first, and then its error. A stream that ends within a frame is `"UnexpectedEnd"`.
 * A frame that `tooLong: "skip"` skips is logged as a warning, and the Stream goes on.
 */
export const decodeStream: {
  <Recv>(
    codec: Codec<never, Recv>
  ): <E, R>(self: Stream.Stream<Uint8Array | string, E, R>) => Stream.Stream<Recv, E | CodecError, R>
  <Recv, E, R>(
    self: Stream.Stream<Uint8Array | string, E, R>,
    codec: Codec<never, Recv>
  ): Stream.Stream<Recv, E | CodecError, R>
} = dual(2, (self: Stream.Stream<unknown>, codec: unknown) =>
  Stream.unwrap(
    run("decode", () => {
      const skipped: Array<Flaw> = []
      const decoder = new PieceDecoder(formatOf(codec), (flaw) => skipped.push(flaw))
      return Stream.concat(
        Stream.flatMap(self, (piece) => emitted(() => decoder.push(piece), skipped)),
        emitted(() => decoder.end(), skipped)
      )
    })
  )
)

/** The frame of each value in a Stream. A value that the codec refuses fails the stream, after the frames before it. */
export const encodeStream: {
  <Send>(
    codec: Codec<Send, unknown>
  ): <E, R>(self: Stream.Stream<Send, E, R>) => Stream.Stream<Uint8Array, E | CodecError, R>
  <Send, E, R>(
    self: Stream.Stream<NoInfer<Send>, E, R>,
    codec: Codec<Send, unknown>
  ): Stream.Stream<Uint8Array, E | CodecError, R>
} = dual(2, (self: Stream.Stream<unknown>, codec: Codec<unknown>) =>
  Stream.mapEffect(self, (value) => encode(codec, value))
)
