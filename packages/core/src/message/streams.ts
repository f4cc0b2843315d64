import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import * as Sink from "effect/Sink"
import type * as Stream from "effect/Stream"
import type {
  AcceptError,
  ReadError,
  RecvError,
  SendError,
  ShutdownError,
  WriteError
} from "../model/errors.js"
import { maxVectors } from "../model/arguments.js"
import { sinkOfBatches, streamOfBatches } from "../effect/compat.js"
import { dual, phantom } from "../model/phantom.js"
import { accept } from "../lifecycle/accept.js"
import { type BatchElement, type Datagram, recvBatch, type RecvBatchOptions, sendBatch } from "./batch.js"
import { shutdown } from "../lifecycle/lifetime.js"
import { read, type ReadOptions } from "../stream/read.js"
import { type CanRecvFrom, type Message, recv } from "./recv.js"
import { type CanSendTo, send } from "./send.js"
import type { Connected, Family, Listening, Socket } from "../model/types.js"
import { writeAll } from "../stream/write.js"

type ByteStream = Socket<Connected, "stream">
type Packets = Socket<Connected, "seqpacket">

const singly = <A, E, R>(next: Effect.Effect<Option.Option<A>, E, R>): Stream.Stream<A, E, R> =>
  streamOfBatches(Effect.map(next, (item) => (Option.isSome(item) ? ([item.value] as const) : undefined)))

/** Sends a batch in runs that one call can take. */
const inRuns =
  <A, E>(sendRun: (run: ReadonlyArray<A>) => Effect.Effect<unknown, E>) =>
  (batch: ReadonlyArray<A>): Effect.Effect<unknown, E> =>
    Effect.forEach(
      Array.from({ length: Math.ceil(batch.length / maxVectors) }, (_, index) =>
        batch.slice(index * maxVectors, (index + 1) * maxVectors)
      ),
      (run) => sendRun(run),
      { discard: true }
    )

/**
 * A listener's connections, each accepted only when it is pulled. They belong to the scope that the stream runs
 * in, so close each when it is done; `serve` does that for you.
 */
export const acceptStream = <K extends "stream" | "seqpacket", F extends Family>(
  self: Socket<Listening, K, F>
): Stream.Stream<Socket<Connected, K, F>, AcceptError, Scope.Scope> =>
  singly(Effect.map(accept(self), Option.some))

/** A connection's bytes, up to the end of the stream. Nothing is read ahead, and the socket stays open. */
export const readStream: {
  (options?: ReadOptions): (self: ByteStream) => Stream.Stream<Uint8Array, ReadError>
  (self: ByteStream, options?: ReadOptions): Stream.Stream<Uint8Array, ReadError>
} = dual(0, "options", (self, options) => singly(read(self, options)))

type Messages<T extends Socket> = Stream.Stream<
  T["kind"] extends "seqpacket" ? Message<T["family"]> : Datagram<T["family"]>,
  RecvError
>

/**
 * A socket's messages. Datagrams come in batches, as from `recvBatch`, and never end; a consumer that stops early
 * drops the rest of its batch. Packets come singly, until the peer closes.
 */
export const recvStream: {
  (options?: RecvBatchOptions): <T extends CanRecvFrom | Packets>(self: T) => Messages<T>
  <T extends CanRecvFrom | Packets>(self: T, options?: RecvBatchOptions): Messages<T>
} = dual(0, "options", (self, options) =>
  phantom(
    self?.kind === "seqpacket" ? singly(recv(self, options)) : streamOfBatches(recvBatch(self, options))
  )
)

/** Options of {@link writeSink}. */
export interface WriteSinkOptions {
  /** Shut writing down after the last bytes, so that the peer reads the end. Default true. */
  readonly end?: boolean | undefined
}

type ByteSink = Sink.Sink<void, Uint8Array | string, never, WriteError | ShutdownError>

/** Writes a stream to a connection, each batch with one vectored `writeAll`. It pulls only as fast as the peer reads. */
export const writeSink: {
  (options?: WriteSinkOptions): (self: ByteStream) => ByteSink
  (self: ByteStream, options?: WriteSinkOptions): ByteSink
} = dual(0, "options", (self, options) =>
  Sink.mapEffect(
    sinkOfBatches((batch: ReadonlyArray<Uint8Array | string>) => writeAll(self, batch)),
    () => (options?.end === false ? Effect.void : shutdown(self, "write"))
  )
)

/** Sends each element of a stream as one message; datagrams go in batches, as with `sendBatch`. */
export const sendSink = <T extends CanSendTo | Packets>(
  self: T
): Sink.Sink<void, T["kind"] extends "seqpacket" ? Uint8Array | string : BatchElement<T>, never, SendError> =>
  sinkOfBatches(
    inRuns((run: ReadonlyArray<unknown>): Effect.Effect<unknown, SendError> =>
      self?.kind === "seqpacket"
        ? Effect.forEach(run, (packet) => send(self as Packets, packet as string))
        : sendBatch(self as CanSendTo, phantom(run))
    )
  )
