import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { dual as dualBy } from "effect/Function"
import * as Option from "effect/Option"
import * as Scope from "effect/Scope"
import * as Sink from "effect/Sink"
import type * as Stream from "effect/Stream"
import { defaultCloseTimeout, deliverOnClose } from "./closing/Closer.js"
import type { Codec } from "./codec/codecTypes.js"
import { formatOf } from "./codec/Format.js"
import { childScope, type DurationInput, singly, sinkOfBatches } from "./effect/compat.js"
import type { Contract } from "./engine/Contract.js"
import type { Descriptor } from "./engine/Descriptor.js"
import { dual } from "./engine/dual.js"
import { Handle } from "./engine/Handle.js"
import {
  awaitingRoom,
  type Mode,
  type Operation,
  type Progress,
  reading,
  untilRetried
} from "./engine/operation.js"
import { currentClock } from "./engine/Timer.js"
import { fromOperation } from "./fibers/fromOperation.js"
import { shortcut, usualWay, type Ways } from "./fibers/shortcut.js"
import { asFramer, making, receiving, sending } from "./framing/contracts.js"
import type { Framed } from "./framing/framedTypes.js"
import { Framer, type Shared } from "./framing/Framer.js"
import { assertBetweenFrames, firstDecoder, leaveRemnants } from "./framing/remnants.js"
import { Sender } from "./framing/Sender.js"
import { shutdown } from "./lifecycle/lifetime.js"
import { anyDuration, invalidArgument, maxReceive, wholeNumber } from "./model/arguments.js"
import type { CodecError, FramedError, ReadError, ShutdownError, WriteError } from "./model/errors.js"
import { refuse } from "./model/Fault.js"
import { phantom } from "./model/phantom.js"
import type { ByteStream } from "./model/types.js"

export { body, type BodyOptions } from "./framing/bodyStream.js"
export type { Framed }

type Any = Framed<never, unknown>

/** The connection of each member of a union. From `Framed<never, unknown, C>` alone, the compiler infers only one. */
type ConnectionOf<F> = F extends Framed<never, unknown, infer C> ? C : never

/** Runs a step on a value that is still current, and turns what it throws into the contract's error. */
const using = <A, E>(
  contract: Contract<E>,
  self: unknown,
  step: (framer: Framer) => Effect.Effect<A, E>
): Effect.Effect<A, E> =>
  Effect.suspend(() => {
    try {
      return step(asFramer(self))
    } catch (thrown) {
      return contract.fail(thrown, self instanceof Framer ? self.sender.handle : undefined)
    }
  })

/** Options of {@link make}. */
export interface Options {
  /** With this many bytes unsent, `send` waits and `trySend` fails. One call may go beyond it. Default 64 KiB. */
  readonly maxBufferedBytes?: number | undefined
  /** How long a scope that ends well waits for the peer to take the last frames, on Effect's Clock. Default 10 seconds. */
  readonly closeTimeout?: DurationInput | undefined
}

/**
 * Puts a codec on a connection, for as long as the current scope lasts. The connection keeps its owner.
 *
 * A scope that ends well first gives the kernel all that was sent, and if it cannot, dies with the `WriteError`
 * unless a call has already failed with it. One that fails or is interrupted writes what fits, and does not wait.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Codec, Framed, Tcp } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const lines = yield* Framed.make(yield* Tcp.connect("localhost:7000"), Codec.lines())
 *   yield* Framed.send(lines, "PING")
 *   return yield* Framed.next(lines)
 * }).pipe(Effect.scoped)
 * ```
 */
export const make: {
  <Send, Recv>(
    codec: Codec<Send, Recv>,
    options?: Options
  ): <C extends ByteStream>(connection: C) => Effect.Effect<Framed<Send, Recv, C>, FramedError, Scope.Scope>
  <C extends ByteStream, Send, Recv>(
    connection: C,
    codec: Codec<Send, Recv>,
    options?: Options
  ): Effect.Effect<Framed<Send, Recv, C>, FramedError, Scope.Scope>
} = dual(1, "options", (socket, codec, options) =>
  Effect.uninterruptible(
    Effect.gen(function* () {
      const { format, handle, limit, timeout } = yield* making.run(socket, () => ({
        handle: making.admit(socket),
        format: formatOf(codec),
        limit: wholeNumber("maxBufferedBytes", options?.maxBufferedBytes ?? 64 * 1024, 1, maxReceive),
        timeout: anyDuration("closeTimeout", options?.closeTimeout ?? defaultCloseTimeout)
      }))
      const clock = yield* currentClock
      const sender = new Sender(handle, clock, limit)
      // A plain close need not wait, since the scope below reports frames that never leave.
      deliverOnClose(sender.descriptor, { timeout, clock, isDetached: true })
      const scope = yield* childScope(yield* Effect.scope)
      const shared: Shared = { sender, scope, current: undefined }
      const framer = new Framer(shared, format, firstDecoder(sender.descriptor.endpoint, format))
      yield* Scope.addFinalizerExit(scope, (exit) =>
        Effect.suspend(() => {
          shared.current!.retire("closed")
          leaveRemnants(shared.current!)
          return Exit.isSuccess(exit) ? sender.finish(timeout) : sender.abandon()
        })
      )
      return phantom(framer)
    })
  )
)

type Received<A> = Effect.Effect<Option.Option<A>, ReadError | WriteError | CodecError>

const one = (_: Descriptor, framer: Framer): Operation<unknown> => framer
const many = (_: Descriptor, framer: Framer): Operation<unknown> => ({ attempt: () => framer.attemptMany() })

const waysToReceive: Ways<unknown, undefined, unknown, unknown> = {
  quick: (self) => (self instanceof Framer ? self.takeAtHand() : usualWay),
  usual: (self) => fromOperation(receiving, reading, self, one, phantom(self)),
  fail: (thrown, self) => receiving.fail(thrown, self)
}

/**
 * The next frame's value; None if the stream ends between frames. Interrupted or timed out, it has consumed nothing.
 * It is the call that reports a failed write, if no other has.
 */
export const recv = <Recv>(self: Framed<never, Recv>): Received<Recv> =>
  phantom(shortcut(waysToReceive, self, undefined))

/** {@link recv} for a frame that must come. At the end of the stream it fails with a `ReadError` of reason `"UnexpectedEnd"`. */
export const next = <Recv>(
  self: Framed<never, Recv>
): Effect.Effect<Recv, ReadError | WriteError | CodecError> =>
  Effect.flatMap(recv(self), (value) =>
    Option.isSome(value)
      ? Effect.succeed(value.value)
      : receiving.fail(refuse("UnexpectedEnd", "the stream ended where a frame was expected"), self)
  )

/** {@link recv} for the next frame and those that have arrived behind it, up to 4,096. */
export const recvMany = <Recv>(self: Framed<never, Recv>): Received<[Recv, ...Array<Recv>]> =>
  phantom(fromOperation(receiving, reading, self, many, phantom(self)))

type Sent = Effect.Effect<void, WriteError | CodecError>

const tryingRoom: Mode = { ...awaitingRoom, waits: false }

const sendFrames = (self: Any, values: ReadonlyArray<unknown>, mode: Mode): Sent =>
  fromOperation(sending, mode, self, () => ({
    attempt: () => {
      if (!Array.isArray(values)) throw invalidArgument("the values", "an array", values)
      return asFramer(self).attemptSend(values, mode.waits)
    }
  }))

const waysToSend: Ways<Any, unknown, void, WriteError | CodecError> = {
  quick: (self, value) => (self instanceof Framer ? self.addAtOnce(value) : usualWay),
  usual: (self, value) => sendFrames(self, [value], awaitingRoom),
  fail: (thrown, self) => sending.fail(thrown, self)
}

/**
 * Sends one frame. It leaves with its neighbours when the event loop's turn ends or `recv` would wait, so a write
 * that fails is reported by the next call. It waits only while `maxBufferedBytes` are unsent, and sends nothing if it
 * is interrupted there. A value that the codec refuses harms nothing.
 */
export const send: {
  <Send>(value: Send): (self: Framed<Send, unknown>) => Sent
  <Send>(self: Framed<Send, unknown>, value: NoInfer<Send>): Sent
} = dualBy(2, (self: Any, value: unknown) => shortcut(waysToSend, self, value))

/** {@link send} for several frames, with none of another sender between them. It sends all or none. */
export const sendMany: {
  <Send>(values: ReadonlyArray<Send>): (self: Framed<Send, unknown>) => Sent
  <Send>(self: Framed<Send, unknown>, values: ReadonlyArray<NoInfer<Send>>): Sent
} = dualBy(2, (self: Any, values: ReadonlyArray<unknown>) => sendFrames(self, values, awaitingRoom))

/** {@link send} that fails with reason `"WouldBlock"` rather than wait. It first asks the kernel, so the peer really is behind. */
export const trySend: {
  <Send>(value: Send): (self: Framed<Send, unknown>) => Sent
  <Send>(self: Framed<Send, unknown>, value: NoInfer<Send>): Sent
} = dualBy(2, (self: Any, value: unknown) => sendFrames(self, [value], tryingRoom))

/** Runs a step of the sending half that meets no codec. */
const sendStep = <A, E>(
  self: unknown,
  step: (framer: Framer) => Effect.Effect<A, E>
): Effect.Effect<A, E | WriteError> => phantom(using<A, unknown>(sending, self, step))

/** Runs an operation behind the sends that are waiting for room. A socket that is closed has none. */
const behindSends = (framer: Framer, attempt: () => Progress<void>): Effect.Effect<void, WriteError> =>
  Handle.isLive(framer.sender.handle)
    ? phantom(fromOperation(sending, awaitingRoom, framer, () => ({ attempt })))
    : Effect.void

/** Waits until the kernel has every frame that was sent before. Nothing needs it to leave; it tells that it has. */
export const flush = (self: Any): Effect.Effect<void, WriteError> =>
  sendStep(self, ({ sender }) =>
    Effect.andThen(
      sender.flushed,
      Effect.try({ try: () => sender.throwWriteError(), catch: (error) => error as WriteError })
    )
  )

/** Flushes and half-closes, so that the peer reads the end. Later sends fail; receiving goes on. */
export const end = (self: Any): Effect.Effect<void, WriteError | ShutdownError> =>
  sendStep(self, (framer) => {
    const { sender } = framer
    return behindSends(framer, () => void (sender.hasEnded = true)).pipe(
      Effect.andThen(flush(self)),
      Effect.flatMap(() =>
        sender.descriptor.endpoint.writeShut ? Effect.void : shutdown(phantom(sender.handle), "write")
      )
    )
  })

/**
 * Changes the codec, from the next frame on in both directions. Bytes that were read ahead go to the new one, and
 * the old value is stale.
 */
export const withCodec: {
  <Send, Recv>(
    codec: Codec<Send, Recv>
  ): <C extends ByteStream = never, F extends Any = never>(
    self: Framed<never, unknown, C> | F
  ) => Effect.Effect<Framed<Send, Recv, C | ConnectionOf<F>>, FramedError>
  <C extends ByteStream, Send, Recv, F extends Any = never>(
    self: Framed<never, unknown, C> | F,
    codec: Codec<Send, Recv>
  ): Effect.Effect<Framed<Send, Recv, C | ConnectionOf<F>>, FramedError>
} = dualBy(2, (self: Any, codec: unknown) =>
  using(making, self, (framer) => {
    const format = formatOf(codec)
    const successor = new Framer(framer.shared, format, framer.decoder.withFormat(format))
    framer.retire("replaced")
    return Effect.succeed(successor)
  })
)

/**
 * The connection underneath, for its addresses, options and closing. It stays framed, and this value stays usable.
 * It throws a `FramedError` for anything that `make` did not give.
 */
export const connection = <C extends ByteStream, F extends Any = never>(
  self: Framed<never, unknown, C> | F
): C | ConnectionOf<F> => {
  if (self instanceof Framer) return phantom(self.sender.handle)
  throw making.error(invalidArgument("the argument", "what Framed.make gave", self), undefined)
}

/**
 * Flushes, and gives the connection back. Bytes that were read ahead go to its next read, and this value is stale.
 * Within a body or a skipped frame it fails with reason `"UnreadData"`, and this value stays usable.
 */
export const detach = <C extends ByteStream, F extends Any = never>(
  self: Framed<never, unknown, C> | F
): Effect.Effect<C | ConnectionOf<F>, WriteError> =>
  sendStep(self, (framer) => {
    const { sender, shared } = framer
    const drained = behindSends(framer, () => {
      sender.descriptor.endpoint.writes.flush()
      sender.throwWriteError()
      return sender.unsent > 0 ? untilRetried : undefined
    })
    const retire = sendStep(self, () => {
      assertBetweenFrames(framer)
      framer.retire("detached")
      return Effect.as(Scope.close(shared.scope, Exit.void), phantom(sender.handle) as C)
    })
    return drained.pipe(Effect.andThen(flush(self)), Effect.andThen(Effect.uninterruptible(retire)))
  })

/** {@link recv} that logs each over-long frame that the codec skips, and goes on. */
const recvPastSkipped = <Recv>(self: Framed<never, Recv>): Received<Recv> =>
  Effect.catchIf(
    recv(self),
    (error) => error._tag === "CodecError" && error.skipped === true && error.reason === "LimitExceeded",
    (error) => Effect.flatMap(Effect.logWarning(error.message), () => recvPastSkipped(self))
  )

/**
 * The values, up to the end of the stream. Each is taken when it is pulled, so stopping early loses none.
 * A frame that `tooLong: "skip"` skips is logged as a warning, and the Stream goes on.
 */
export const recvStream = <Recv>(
  self: Framed<never, Recv>
): Stream.Stream<Recv, ReadError | WriteError | CodecError> =>
  singly(self instanceof Framer && self.format.edges.skip ? recvPastSkipped<Recv>(self) : recv(self))

/** Options of {@link sendSink}. */
export interface SendSinkOptions {
  /** Half-close after the last frame, so that the peer reads the end. Default true. */
  readonly end?: boolean | undefined
}

type FrameSink<Send> = Sink.Sink<void, Send, never, WriteError | CodecError | ShutdownError>

/** Sends each element of a stream as a frame, and ends when the kernel has them all. It pulls only as fast as the peer reads. */
export const sendSink: {
  (options?: SendSinkOptions): <Send>(self: Framed<Send, unknown>) => FrameSink<Send>
  <Send>(self: Framed<Send, unknown>, options?: SendSinkOptions): FrameSink<Send>
} = dualBy(
  (args) => args[0] instanceof Framer,
  (self: Framed<unknown>, options?: SendSinkOptions) =>
    Sink.mapEffect(
      sinkOfBatches((batch) => Effect.forEach(batch, (value) => send(self, value), { discard: true })),
      () => (options?.end === false ? flush(self) : end(self))
    )
)
