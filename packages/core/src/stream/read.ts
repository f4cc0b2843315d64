import type { Result } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { noBytes, report } from "../abi/address.js"
import { scatter, spread, totalLength } from "../buffers/Gather.js"
import { keep, landingBuffer, landingSize } from "../buffers/landing.js"
import { noteEnd } from "../engine/breakage.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { dual } from "../engine/dual.js"
import { type Mode, more, reading, tryReading } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { flag, maxInt, maxReceive, wholeNumber } from "../model/arguments.js"
import type { ReadError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import type { Buffers, ByteStream } from "../model/types.js"
import { ReadChunk, readContract, scatterUnread, stash, takeUnread, unreadLength } from "./readAttempt.js"

/** Options of {@link read}. */
export interface ReadOptions {
  /** The most bytes to return. One call returns at most 256 KiB in any case. */
  readonly maxBytes?: number | undefined
}

type Read = {
  (options?: ReadOptions): (self: ByteStream) => Effect.Effect<Option.Option<Uint8Array>, ReadError>
  (self: ByteStream, options?: ReadOptions): Effect.Effect<Option.Option<Uint8Array>, ReadError>
}

const reader = (descriptor: Descriptor, options: ReadOptions | undefined, mode: Mode): ReadChunk =>
  new ReadChunk(
    descriptor,
    mode,
    wholeNumber("maxBytes", options?.maxBytes ?? landingSize, 1, maxReceive),
    false
  )

const readWith = (mode: Mode): Read =>
  dual(0, "options", (self, options) => fromOperation(readContract, mode, self, reader, options))

/**
 * Waits for bytes and returns those that have arrived, with recv(2); None at the end of the stream.
 * A connection that any call has found broken gives its bytes and then that error, never None.
 * The bytes are never empty and never overwritten. Interrupted while waiting, it has consumed nothing.
 *
 * @example
 * ```ts
 * import { Effect, Option } from "effect"
 * import { Socket } from "sockstate"
 *
 * const countBytes = (connection: Socket.ByteStream) =>
 *   Effect.gen(function* () {
 *     let total = 0
 *     while (true) {
 *       const bytes = yield* Socket.read(connection)
 *       if (Option.isNone(bytes)) return total // EOF
 *       total += bytes.value.length
 *     }
 *   })
 * ```
 *
 * @category reading bytes
 */
export const read: Read = readWith(reading)

/**
 * {@link read} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryRead: Read = readWith(tryReading)

const receiveInto = (
  descriptor: Descriptor,
  mode: Mode,
  parts: ReadonlyArray<Uint8Array>,
  length: number,
  peek: boolean
): Result => {
  if (parts.length === 1) return descriptor.wire.recv(parts[0]!, length, peek, mode.waits)
  if (descriptor.filter === undefined) {
    const { driver } = descriptor.kernel
    const count = driver.recvmsg(
      descriptor.fd,
      parts,
      peek ? driver.constants.MSG_PEEK : 0,
      noBytes,
      noBytes,
      report
    )
    if (count === 0) noteEnd(descriptor.endpoint)
    return descriptor.noteReceived(count, peek)
  }
  const landing = landingBuffer()
  const count = descriptor.wire.recv(landing, Math.min(length, landingSize), peek, mode.waits)
  return count > 0 ? spread(landing.subarray(0, count), parts) : count
}

type ReadInto = {
  (
    buffers: Buffers,
    options?: IntoOptions
  ): (self: ByteStream) => Effect.Effect<Option.Option<number>, ReadError>
  (self: ByteStream, buffers: Buffers, options?: IntoOptions): Effect.Effect<Option.Option<number>, ReadError>
}

const readIntoWith = (mode: Mode): ReadInto =>
  dual(1, "options", (self, buffers, options) =>
    fromOperation<Option.Option<number>, ReadError>(readContract, mode, self, (descriptor) => {
      const parts = scatter(buffers)
      const peek = flag("peek", options?.peek ?? false)
      return {
        attempt: () => {
          // Checked each time: with no room, a count of zero would pass for the end of the stream.
          const length = wholeNumber("the buffers' length", totalLength(parts), 1, maxInt)
          const count =
            scatterUnread(descriptor.endpoint, parts, peek) ??
            receiveInto(descriptor, mode, parts, length, peek)
          return count < 0 ? count : count === 0 ? Option.none() : Option.some(count)
        }
      }
    })
  )

/**
 * {@link read} into the caller's buffers, filled in order. It gives the count, or None at the end of the stream.
 *
 * @category reading bytes
 */
export const readInto: ReadInto = readIntoWith(reading)

/**
 * {@link readInto} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryReadInto: ReadInto = readIntoWith(tryReading)

/**
 * Reads exactly `length` bytes, and no more from the kernel. If the stream ends first, it fails with reason
 * `"UnexpectedEnd"`. After any failure or an interruption, the bytes that had arrived go to the next read.
 *
 * @category reading bytes
 */
export const readExact: {
  (length: number): (self: ByteStream) => Effect.Effect<Uint8Array, ReadError>
  (self: ByteStream, length: number): Effect.Effect<Uint8Array, ReadError>
} = dual(1, (self, length) =>
  fromOperation<Uint8Array, ReadError>(readContract, reading, self, (descriptor) => {
    const { endpoint } = descriptor
    wholeNumber("the length", length, 0, maxReceive)
    return {
      attempt: () => {
        const have = unreadLength(endpoint)
        if (have >= length) return takeUnread(endpoint, length, false) ?? new Uint8Array(0)
        // Memory grows with what arrives, so a length that a peer made up allocates nothing.
        const landing = landingBuffer()
        const count = descriptor.wire.recv(landing, Math.min(length - have, landingSize), false, true)
        if (count < 0) return count
        if (count === 0) throw refuse("UnexpectedEnd", `the stream ended after ${have} of ${length} bytes`)
        if (count === length) return keep(landing, count)
        stash(endpoint, landing.subarray(0, count))
        return have + count === length ? takeUnread(endpoint, length, false)! : more
      }
    }
  })
)

/** Options of {@link readToEnd}. */
export interface ReadToEndOptions {
  /** The longest stream to accept. Default 64 MiB. */
  readonly maxBytes?: number | undefined
}

/**
 * Reads until the peer ends the stream. A stream longer than `maxBytes` fails with reason `"LimitExceeded"`.
 * After any failure or an interruption, the bytes that had arrived go to the next read.
 *
 * @category reading bytes
 */
export const readToEnd: {
  (options?: ReadToEndOptions): (self: ByteStream) => Effect.Effect<Uint8Array, ReadError>
  (self: ByteStream, options?: ReadToEndOptions): Effect.Effect<Uint8Array, ReadError>
} = dual(0, "options", (self, options) =>
  fromOperation<Uint8Array, ReadError>(readContract, reading, self, (descriptor) => {
    const { endpoint } = descriptor
    const maxBytes = wholeNumber("maxBytes", options?.maxBytes ?? 64 * 1024 * 1024, 0, maxReceive)
    return {
      attempt: () => {
        const have = unreadLength(endpoint)
        if (have > maxBytes) {
          throw refuse("LimitExceeded", `the stream is longer than ${maxBytes} bytes`, {
            cure: "Raise maxBytes, or read it in pieces."
          })
        }
        const landing = landingBuffer()
        const count = descriptor.wire.recv(landing, Math.min(maxBytes + 1 - have, landingSize), false, true)
        if (count < 0) return count
        if (count === 0) return takeUnread(endpoint, have, false) ?? new Uint8Array(0)
        stash(endpoint, landing.subarray(0, count))
        return more
      }
    }
  })
)

/** Options of {@link recvInto} and `readInto`. */
export interface IntoOptions {
  /** Leave the data queued. */
  readonly peek?: boolean | undefined
}
