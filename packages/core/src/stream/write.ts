import type * as Effect from "effect/Effect"
import { Gather } from "../buffers/Gather.js"
import { largestStaged } from "../engine/Batch.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { dual } from "../engine/dual.js"
import { type Mode, more, type Operation, type Progress, tryWriting, writing } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { payload } from "../model/arguments.js"
import { WriteError } from "../model/errors.js"
import type { Fault } from "../model/Fault.js"
import type { ByteStream, Payload } from "../model/types.js"
import { notePartialWrite } from "./partialWrites.js"
import { flushFilter, noControl, sendAll, sendBytes, sendSome, stageBytes } from "./sendAttempt.js"

const contract = new Contract({
  error: WriteError,
  syscall: "send",
  action: "write",
  takesTls: true,
  allowed: [{ states: ["Connected"], kinds: ["stream"] }]
})

type Write = {
  (data: Payload): (self: ByteStream) => Effect.Effect<number, WriteError>
  (self: ByteStream, data: Payload): Effect.Effect<number, WriteError>
}

const writeWith = (mode: Mode): Write =>
  dual(1, (self, data) =>
    fromOperation<number, WriteError>(contract, mode, self, (descriptor) => {
      if (Array.isArray(data)) {
        const gather = new Gather(data)
        return { attempt: () => sendSome(descriptor, gather, 0, noControl()) }
      }
      const bytes = payload(data)
      const { length } = bytes
      return { attempt: () => sendBytes(descriptor, bytes, 0, length) }
    })
  )

/**
 * Waits for room and writes what fits, with one send(2). It gives the count of bytes, which may be short.
 * Interrupted while waiting, it has written nothing.
 */
export const write: Write = writeWith(writing)

/** {@link write} that fails with reason `"WouldBlock"` rather than wait. */
export const tryWrite: Write = writeWith(tryWriting)

class WriteAll implements Operation<void> {
  private readonly length: number
  private written = 0

  constructor(
    private readonly descriptor: Descriptor,
    private readonly bytes: Uint8Array
  ) {
    this.length = bytes.length
  }

  get canPostpone(): boolean {
    return this.length <= largestStaged
  }

  stage(): void {
    if (this.bytes.length === this.length) stageBytes(this.descriptor, this.bytes)
  }

  attempt(): Progress<void> {
    if (this.written > 0 && this.written === this.length) return flushFilter(this.descriptor) || undefined
    const count = sendBytes(this.descriptor, this.bytes, this.written, this.length)
    if (count < 0) return count
    this.written += count
    return this.written < this.length || flushFilter(this.descriptor) !== 0 ? more : undefined
  }

  isAllTaken(): boolean {
    return this.written === this.length
  }

  abandon(fault: Fault | undefined): object | undefined {
    return notePartialWrite(this.descriptor.endpoint, this.written, fault)
  }
}

const writer = (descriptor: Descriptor, data: Payload): Operation<void> =>
  Array.isArray(data) && data.length !== 1
    ? sendAll(descriptor, new Gather(data), 0, noControl, undefined)
    : new WriteAll(descriptor, payload(Array.isArray(data) ? data[0] : data))

/**
 * Writes every byte of any number of pieces, and never interleaves with another write. Leave the bytes unchanged until it ends.
 * If it is interrupted or times out part-way, later writes fail with reason `"PartialWrite"`.
 */
export const writeAll: {
  (data: Payload): (self: ByteStream) => Effect.Effect<void, WriteError>
  (self: ByteStream, data: Payload): Effect.Effect<void, WriteError>
} = dual(1, (self, data) => fromOperation(contract, writing, self, writer, data))
