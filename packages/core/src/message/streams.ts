import { chunksOf } from "effect/Array"
import * as Effect from "effect/Effect"
import type * as Sink from "effect/Sink"
import type * as Stream from "effect/Stream"
import { singly, sinkOfBatches, streamOfBatches } from "../effect/compat.js"
import { dual } from "../engine/dual.js"
import { maxVectors } from "../model/arguments.js"
import type { RecvError, SendError } from "../model/errors.js"
import { phantom } from "../model/phantom.js"
import type { IfConnected } from "../model/inference.js"
import type { Connected, Socket } from "../model/types.js"
import type { CanRecvFrom, CanSendTo } from "../model/unconnected.js"
import { type BatchElement, type Datagram, recvBatch, type RecvBatchOptions, sendBatch } from "./batch.js"
import type { Message } from "./Message.js"
import { recv } from "./recv.js"
import { send } from "./send.js"

type Packets = Socket<Connected, "seqpacket" | "datagram" | "raw">

type Messages<T extends Socket> = Stream.Stream<
  {
    stream: never
    seqpacket: Message<T["family"]>
    datagram: Datagram<T["family"]>
    raw: Datagram<T["family"]>
  }[T["kind"]],
  RecvError
>

/**
 * A socket's messages. Datagrams come in batches, as from `recvBatch`, and never end; a consumer that stops early
 * drops the rest of its batch. Packets come singly, until the peer closes.
 *
 * @category receiving messages
 */
export const recvStream: {
  (options?: RecvBatchOptions): <T extends CanRecvFrom | Packets>(self: T) => Messages<T>
  <T extends CanRecvFrom | Packets>(self: T, options?: RecvBatchOptions): Messages<T>
} = dual(0, "options", (self, options) =>
  phantom(
    self?.kind === "seqpacket"
      ? singly(recv(self as Socket<Connected, "seqpacket">, options))
      : streamOfBatches(recvBatch(self as CanRecvFrom, options), (batch) => batch)
  )
)

/**
 * Sends each element of a stream as one message; datagrams go in batches, as with `sendBatch`.
 *
 * @category sending messages
 */
export const sendSink = <T extends CanSendTo | Packets>(
  self: T
): Sink.Sink<
  void,
  | IfConnected<T["state"], Uint8Array | string>
  | ([T["kind"] & "seqpacket"] extends [never] ? BatchElement<T> : never),
  never,
  SendError
> =>
  sinkOfBatches((batch: ReadonlyArray<unknown>): Effect.Effect<unknown, SendError> =>
    self?.kind === "seqpacket"
      ? Effect.forEach(batch, (packet) => send(self as Packets, packet as string))
      : Effect.forEach(chunksOf(batch, maxVectors), (run) => sendBatch(self as CanSendTo, phantom(run)))
  )
