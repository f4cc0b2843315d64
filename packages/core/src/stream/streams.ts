import * as Effect from "effect/Effect"
import * as Sink from "effect/Sink"
import type * as Stream from "effect/Stream"
import { singly, sinkOfBatches } from "../effect/compat.js"
import { dual } from "../engine/dual.js"
import { shutdown } from "../lifecycle/lifetime.js"
import type { ReadError, ShutdownError, WriteError } from "../model/errors.js"
import type { ByteStream } from "../model/types.js"
import { read, type ReadOptions } from "./read.js"
import { writeAll } from "./write.js"

/**
 * A connection's bytes, up to the end of the stream. Nothing is read ahead, and the socket stays open.
 *
 * @category reading bytes
 */
export const readStream: {
  (options?: ReadOptions): (self: ByteStream) => Stream.Stream<Uint8Array, ReadError>
  (self: ByteStream, options?: ReadOptions): Stream.Stream<Uint8Array, ReadError>
} = dual(0, "options", (self, options) => singly(read(self, options)))

/** Options of {@link writeSink}. */
export interface WriteSinkOptions {
  /** Shut writing down after the last bytes, so that the peer reads the end. Default true. */
  readonly end?: boolean | undefined
}

type ByteSink = Sink.Sink<void, Uint8Array | string, never, WriteError | ShutdownError>

/**
 * Writes a stream to a connection, each batch with one vectored `writeAll`. It pulls only as fast as the peer reads.
 *
 * @category writing bytes
 */
export const writeSink: {
  (options?: WriteSinkOptions): (self: ByteStream) => ByteSink
  (self: ByteStream, options?: WriteSinkOptions): ByteSink
} = dual(0, "options", (self, options) =>
  Sink.mapEffect(
    sinkOfBatches((batch: ReadonlyArray<Uint8Array | string>) => writeAll(self, batch)),
    () => (options?.end === false ? Effect.void : shutdown(self, "write"))
  )
)
