import type { Result } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import type * as Option from "effect/Option"
import { addressLanding, noBytes, report } from "../abi/address.js"
import { scatter } from "../buffers/Gather.js"
import { keep, landingSize } from "../buffers/landing.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { dual } from "../engine/dual.js"
import { type Mode, type Operation, reading, tryReading } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { flag, maxReceive, wholeNumber } from "../model/arguments.js"
import type { NotStream } from "../model/cures.js"
import { ReadError, RecvError } from "../model/errors.js"
import { phantom } from "../model/phantom.js"
import type { Buffers, Connected, Family, Kind, Socket, SocketLike } from "../model/types.js"
import { type CanRecvFrom, canRecvFrom, hasMessagePeer } from "../model/unconnected.js"
import { coalesces } from "../options/mirrors.js"
import type { IntoOptions } from "../stream/read.js"
import { ReadChunk } from "../stream/readAttempt.js"
import { receiveCoalesced } from "./datagrams.js"
import type { Message } from "./Message.js"
import { attemptRecv, datagramProgress, landingFor, lastFlagged, lastSender } from "./recvAttempt.js"

const terms = { error: RecvError, syscall: "recvmsg", action: "receive" }

const contracts = {
  recv: new Contract({ ...terms, allowed: [hasMessagePeer] }),
  recvFrom: new Contract({ ...terms, allowed: canRecvFrom }),
  recvInto: new Contract({ ...terms, allowed: [hasMessagePeer, ...canRecvFrom] }),
  peekBytes: new Contract({
    error: ReadError,
    syscall: "recv",
    action: "peek",
    takesTls: true,
    allowed: [{ states: ["Connected"] }]
  })
}

/** `A`, in an Option on the kinds of socket whose input can end. */
export type Received<K extends Kind, A> = {
  stream: Option.Option<A>
  seqpacket: Option.Option<A>
  datagram: A
  raw: A
}[K]

/** Options of {@link recv}, {@link recvFrom} and {@link peek}. */
export interface RecvOptions {
  /** The most bytes to return. Default 256 KiB. */
  readonly maxBytes?: number | undefined
}

const maxBytesOf = (options: RecvOptions | undefined, min: number): number =>
  wholeNumber("maxBytes", options?.maxBytes ?? landingSize, min, maxReceive)

class ReceiveMessage implements Operation<unknown> {
  private readonly maxBytes: number

  constructor(
    private readonly descriptor: Descriptor,
    options: RecvOptions | undefined,
    private readonly peek: boolean
  ) {
    this.maxBytes = maxBytesOf(options, 0)
  }

  attempt(): unknown {
    const { descriptor, maxBytes, peek } = this
    const landing = landingFor(descriptor, maxBytes)
    if (typeof landing === "number") return attemptRecv(descriptor, () => landing, false, messageIn)
    if (coalesces.get(descriptor.endpoint)) {
      const next = receiveCoalesced(descriptor, [landing.subarray(0, maxBytes)], peek)
      return typeof next === "number"
        ? next
        : { data: keep(landing, next.length), from: next.from, truncated: next.truncated }
    }
    const { kind } = descriptor.endpoint
    return kind === "datagram"
      ? datagramProgress(descriptor, this.receive(landing), messageIn, landing)
      : attemptRecv(descriptor, () => this.receive(landing), this.peek, messageIn, landing)
  }

  private receive(landing: Uint8Array): Result {
    const { descriptor, maxBytes, peek } = this
    const { driver } = descriptor.kernel
    const flags = peek ? driver.constants.MSG_PEEK : 0
    return driver.recvfrom(
      descriptor.fd,
      landing,
      Math.min(maxBytes, landing.length),
      flags,
      addressLanding,
      report
    )
  }
}

const messageIn = (count: number, descriptor: Descriptor, landing: Uint8Array): Message => ({
  data: keep(landing, count),
  from: lastSender(descriptor),
  truncated: lastFlagged(descriptor.kernel.truncated)
})

const receiver = (descriptor: Descriptor, options: RecvOptions | undefined): ReceiveMessage =>
  new ReceiveMessage(descriptor, options, false)

const peeker = (descriptor: Descriptor, options: RecvOptions | undefined): ReceiveMessage =>
  new ReceiveMessage(descriptor, options, true)

type Receive<Allowed extends Socket> = {
  (
    options?: RecvOptions
  ): <T extends Allowed>(
    self: NotStream & T
  ) => Effect.Effect<Received<T["kind"], Message<T["family"]>>, RecvError>
  <T extends Allowed>(
    self: NotStream & T,
    options?: RecvOptions
  ): Effect.Effect<Received<T["kind"], Message<T["family"]>>, RecvError>
}

const receiveWith = <Allowed extends Socket>(
  contract: Contract<RecvError>,
  mode: Mode,
  peek: boolean
): Receive<Allowed> =>
  dual(0, "options", (self, options) =>
    phantom(fromOperation(contract, mode, self, peek ? peeker : receiver, options))
  )

type MessagePeer = Socket<Connected, "datagram" | "seqpacket" | "raw">

/**
 * Waits for one message from the peer, with recvmsg(2). Interrupted while waiting, it has consumed nothing.
 * On seqpacket it gives None once the peer has closed; an empty packet is still a message.
 * On UDP it fails once for each ICMP error that an earlier send drew, and then works again.
 * On a stream, use `read`.
 *
 * @category receiving messages
 */
export const recv: Receive<MessagePeer> = receiveWith(contracts.recv, reading, false)

/**
 * {@link recv} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryRecv: Receive<MessagePeer> = receiveWith(contracts.recv, tryReading, false)

/**
 * {@link recv} for a socket that need not be connected.
 *
 * @category receiving messages
 */
export const recvFrom: Receive<CanRecvFrom> = receiveWith(contracts.recvFrom, reading, false)

/**
 * {@link recvFrom} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryRecvFrom: Receive<CanRecvFrom> = receiveWith(contracts.recvFrom, tryReading, false)

/**
 * {@link recvFrom} that leaves the message queued.
 *
 * @category receiving messages
 */
export const peekFrom: Receive<CanRecvFrom> = receiveWith(contracts.recvFrom, reading, true)

/**
 * {@link peekFrom} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryPeekFrom: Receive<CanRecvFrom> = receiveWith(contracts.recvFrom, tryReading, true)

type ByKind<K extends Kind, OnStream, Other> = {
  stream: OnStream
  seqpacket: Other
  datagram: Other
  raw: Other
}[K]

type Peeked<T extends SocketLike> = Effect.Effect<
  {
    stream: Option.Option<Uint8Array>
    seqpacket: Option.Option<Message<T["family"]>>
    datagram: Message<T["family"]>
    raw: Message<T["family"]>
  }[T["kind"]],
  ByKind<T["kind"], ReadError, RecvError>
>

type Peek = {
  (options?: RecvOptions): <T extends SocketLike<Connected>>(self: T) => Peeked<T>
  // For a generic `T`, `Peeked<T>` stays unresolved, and Effect 4's `Option.map` would infer `undefined` among its values.
  (
    self: SocketLike<Connected, "stream">,
    options?: RecvOptions
  ): Effect.Effect<Option.Option<Uint8Array>, ReadError>
  <T extends SocketLike<Connected>>(self: T, options?: RecvOptions): Peeked<T>
}

const peekWith = (mode: Mode): Peek =>
  dual(0, "options", (self, options) =>
    phantom(
      self?.kind === "stream"
        ? fromOperation(
            contracts.peekBytes,
            mode,
            self,
            (descriptor) => new ReadChunk(descriptor, mode, maxBytesOf(options, 1), true)
          )
        : fromOperation(contracts.recv, mode, self, peeker, options)
    )
  )

/**
 * What `read` would give on a stream, or {@link recv} on any other socket, but the data stays queued.
 *
 * @category reading bytes
 */
export const peek: Peek = peekWith(reading)

/**
 * {@link peek} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryPeek: Peek = peekWith(tryReading)

/** A message that was received into the caller's buffers. */
export interface MessageInto<F extends Family = Family> extends Omit<Message<F>, "data"> {
  /** How many bytes were written. */
  readonly length: number
}

type ReceivedInto<T extends Socket> = Effect.Effect<Received<T["kind"], MessageInto<T["family"]>>, RecvError>

type RecvInto = {
  (buffers: Buffers, options?: IntoOptions): <T extends MessagePeer | CanRecvFrom>(self: T) => ReceivedInto<T>
  <T extends MessagePeer | CanRecvFrom>(self: T, buffers: Buffers, options?: IntoOptions): ReceivedInto<T>
}

const recvIntoWith = (mode: Mode): RecvInto =>
  dual(1, "options", (self, buffers, options) =>
    phantom(
      fromOperation(contracts.recvInto, mode, self, (descriptor) => {
        const { driver } = descriptor.kernel
        const { MSG_PEEK, MSG_TRUNC } = driver.constants
        const parts = scatter(buffers)
        const flags = flag("peek", options?.peek ?? false) ? MSG_PEEK : 0
        return {
          attempt: (): unknown => {
            if (coalesces.get(descriptor.endpoint)) {
              const next = receiveCoalesced(descriptor, parts, flags !== 0)
              return typeof next === "number"
                ? next
                : { length: next.length, from: next.from, truncated: next.truncated }
            }
            const receive = (): Result =>
              driver.recvmsg(descriptor.fd, parts, flags, addressLanding, noBytes, report)
            return attemptRecv(descriptor, receive, flags !== 0, (length) => ({
              length,
              from: lastSender(descriptor),
              truncated: lastFlagged(MSG_TRUNC)
            }))
          }
        }
      })
    )
  )

/**
 * Receives one message into the caller's buffers, filled in order, with recvmsg(2).
 *
 * @category receiving messages
 */
export const recvInto: RecvInto = recvIntoWith(reading)

/**
 * {@link recvInto} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryRecvInto: RecvInto = recvIntoWith(tryReading)
