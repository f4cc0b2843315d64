// Reading and writing an owned descriptor: a file, a pipe or a device.
import type * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { keep, landingBuffer, landingSize } from "../buffers/landing.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { dual } from "../engine/dual.js"
import { type Mode, more, type Operation, reading, writing } from "../engine/operation.js"
import { OwnedFd } from "../engine/OwnedFd.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { invalidArgument, maxReceive, payload, wholeNumber } from "../model/arguments.js"
import { ReadError, WriteError } from "../model/errors.js"
import type { Owned } from "../model/fdTypes.js"
import { largestSend } from "./sendAttempt.js"

const ESPIPE = "Only a file has positions."

const contracts = {
  read: new Contract({
    error: ReadError,
    syscall: "read",
    action: "read",
    cures: { ESPIPE, EBADF: "It must be open for reading." }
  }),
  write: new Contract({
    error: WriteError,
    syscall: "write",
    action: "write",
    cures: { ESPIPE, EBADF: "It must be open for writing." }
  })
}

/** Options of {@link write} and {@link writeAll}. */
export interface WriteOptions {
  /** Where in a file. By default at its own position, which then moves, and which every copy of the descriptor shares. */
  readonly position?: number | undefined
}

/** Options of {@link read}. */
export interface ReadOptions extends WriteOptions {
  /** The most bytes to return. One call returns at most 256 KiB in any case. */
  readonly maxBytes?: number | undefined
}

const run = <A, E>(
  contract: Contract<E>,
  mode: Mode,
  self: unknown,
  options: WriteOptions | undefined,
  prepare: (descriptor: Descriptor, isAt: boolean, position: number) => Operation<A>
): Effect.Effect<A, E> => {
  const handle = OwnedFd.resourceOf(self)?.handle
  if (handle === undefined)
    return contract.fail(invalidArgument("the descriptor", "an Fd.Owned", self), undefined)
  return fromOperation(contract, mode, handle, (descriptor) =>
    prepare(
      descriptor,
      options?.position !== undefined,
      wholeNumber("position", options?.position ?? 0, 0, 2 ** 52)
    )
  )
}

/**
 * Waits for bytes, with read(2); None at the end. Interrupted while waiting, it has consumed nothing. A file is read
 * on this thread. Give a pipe in blocking mode no reader in another process, which could empty it after the poll.
 */
export const read: {
  (options?: ReadOptions): (self: Owned) => Effect.Effect<Option.Option<Uint8Array>, ReadError>
  (self: Owned, options?: ReadOptions): Effect.Effect<Option.Option<Uint8Array>, ReadError>
} = dual(0, "options", (self, options) =>
  run<Option.Option<Uint8Array>, ReadError>(
    contracts.read,
    reading,
    self,
    options,
    ({ fd, kernel }, isAt, position) => {
      const maxBytes = wholeNumber("maxBytes", options?.maxBytes ?? landingSize, 1, maxReceive)
      return {
        attempt: () => {
          const landing = landingBuffer()
          const count = kernel.driver.read(fd, landing.subarray(0, maxBytes), isAt, position)
          return count < 0 ? count : count === 0 ? Option.none() : Option.some(keep(landing, count))
        }
      }
    }
  )
)

type Write<A> = {
  (data: Uint8Array | string, options?: WriteOptions): (self: Owned) => Effect.Effect<A, WriteError>
  (self: Owned, data: Uint8Array | string, options?: WriteOptions): Effect.Effect<A, WriteError>
}

const writeWith = <A>(outcomeOf: (written: number, length: number) => A | typeof more): Write<A> =>
  dual(1, "options", (self, data, options) =>
    run<A, WriteError>(contracts.write, writing, self, options, ({ fd, kernel }, isAt, position) => {
      const bytes = payload(data)
      let written = 0
      return {
        attempt: () => {
          const count = kernel.driver.write(
            fd,
            bytes.subarray(written, written + largestSend),
            isAt,
            position + written
          )
          if (count < 0) return count
          kernel.budget.chargeBytes(count)
          return outcomeOf((written += count), bytes.length)
        },
        abandon: () => ({ written })
      }
    })
  )

/** Waits for room and writes what fits, with write(2). It gives the count of bytes, which may be short. */
export const write: Write<number> = writeWith((written) => written)

/** Writes every byte, and never interleaves with another write of this descriptor. If interrupted, it may have written some. */
export const writeAll: Write<void> = writeWith<void>((written, length) =>
  written < length ? more : undefined
)
