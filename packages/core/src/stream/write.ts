import type * as Effect from "effect/Effect"
import { Gather } from "../buffers/Gather.js"
import { dual } from "../engine/dual.js"
import { type Mode, tryWriting, writing } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { payload } from "../model/arguments.js"
import type { WriteError } from "../model/errors.js"
import type { ByteStream, Payload } from "../model/types.js"
import { sendBytes, sendSome } from "./sendAttempt.js"
import { contract, writer } from "./writer.js"

type Write = {
  (data: Payload): (self: ByteStream) => Effect.Effect<number, WriteError>
  (self: ByteStream, data: Payload): Effect.Effect<number, WriteError>
}

const writeWith = (mode: Mode): Write =>
  dual(1, (self, data) =>
    fromOperation<number, WriteError>(contract, mode, self, (descriptor) => {
      if (Array.isArray(data)) {
        const gather = new Gather(data)
        return { attempt: () => sendSome(descriptor, gather, 0) }
      }
      const bytes = payload(data)
      const { length } = bytes
      return { attempt: () => sendBytes(descriptor, bytes, 0, length) }
    })
  )

/**
 * Waits for room and writes what fits, with one send(2). It gives the count of bytes, which may be short.
 * Interrupted while waiting, it has written nothing.
 *
 * @category writing bytes
 */
export const write: Write = writeWith(writing)

/**
 * {@link write} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryWrite: Write = writeWith(tryWriting)

/**
 * Writes every byte of any number of pieces, and never interleaves with another write. Leave the bytes unchanged until it ends.
 * If it is interrupted or times out part-way, later writes fail with reason `"PartialWrite"`.
 *
 * @example
 * ```ts
 * import { Effect } from "effect"
 * import { Socket, Tcp } from "sockstate"
 *
 * const program = Effect.gen(function* () {
 *   const connection = yield* Tcp.connect("localhost:8080")
 *   yield* Socket.writeAll(connection, "GET / HTTP/1.0\r\n\r\n")
 *   return yield* Socket.readToEnd(connection)
 * }).pipe(Effect.scoped)
 * ```
 *
 * @category writing bytes
 */
export const writeAll: {
  (data: Payload): (self: ByteStream) => Effect.Effect<void, WriteError>
  (self: ByteStream, data: Payload): Effect.Effect<void, WriteError>
} = dual(1, (self, data) => fromOperation(contract, writing, self, writer, data))
