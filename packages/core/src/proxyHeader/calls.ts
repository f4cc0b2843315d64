import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { landingBuffer } from "../buffers/landing.js"
import type { DurationInput } from "../effect/compat.js"
import { firstOf, nextTurn } from "../effect/race.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { dual } from "../engine/dual.js"
import { more, type Operation, reading, writing } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { byteStream } from "../model/allowed.js"
import { positiveDuration, wholeNumber } from "../model/arguments.js"
import { ReadError, WriteError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import type { ByteStream } from "../model/types.js"
import { leftover, stash, takeUnread } from "../stream/readAttempt.js"
import { writer } from "../stream/writer.js"
import { formatHeader, type OutgoingHeader, parseHeader, type ProxyHeader } from "./format.js"

/** The limits on reading a PROXY header. */
export interface ProxyHeaderOptions {
  /** For the whole header, on Effect's Clock. Default 5 seconds. */
  readonly timeout?: DurationInput | undefined
  /** Default 4,096. */
  readonly maxBytes?: number | undefined
}

export interface Limits {
  readonly timeout: Duration.Duration
  readonly maxBytes: number
}

export const limitsOf = (options: ProxyHeaderOptions | undefined): Limits => ({
  timeout: positiveDuration("timeout", options?.timeout ?? Duration.seconds(5)),
  maxBytes: wholeNumber("maxBytes", options?.maxBytes ?? 4096, 16, 16 + 0xffff)
})

const headerReader = (descriptor: Descriptor, maxBytes: number | undefined): Operation<ProxyHeader> => ({
  attempt: () => {
    const { endpoint } = descriptor
    const have = leftover.get(endpoint)?.view() ?? new Uint8Array(0)
    const parsed = parseHeader(have, maxBytes!)
    if (typeof parsed !== "number") {
      takeUnread(endpoint, parsed.length, false)
      return parsed.header
    }
    const landing = landingBuffer()
    const count = descriptor.wire.recv(landing, parsed - have.length, false, true)
    if (count < 0) return count
    if (count === 0) throw refuse("UnexpectedEnd", "the stream ended before the PROXY header did")
    stash(endpoint, landing.subarray(0, count))
    return more
  }
})

export const readHeader = <E>(
  contract: Contract<E>,
  socket: unknown,
  { maxBytes, timeout }: Limits
): Effect.Effect<ProxyHeader, E> =>
  firstOf(
    fromOperation(contract, reading, socket, headerReader, maxBytes),
    // After a busy spell timers run before sockets are served, so the header gets one more turn.
    Effect.flatMap(Effect.andThen(Effect.sleep(timeout), nextTurn), () =>
      contract.fail(refuse("Timeout", "the PROXY header did not arrive in time"), socket)
    )
  )

const reads = new Contract({
  ...byteStream,
  error: ReadError,
  syscall: "recv",
  action: "read a PROXY header"
})
const writes = new Contract({
  ...byteStream,
  error: WriteError,
  syscall: "send",
  action: "write a PROXY header"
})

/**
 * Reads a PROXY header of version 1 or 2. Call it first, before TLS, and only on a peer that you trust, since anyone can
 * claim any address. What follows the header goes to the next read. So does everything after a failure, whose reason is
 * `"Malformed"` if there is no header.
 */
export const readProxyHeader: {
  (options?: ProxyHeaderOptions): (self: ByteStream) => Effect.Effect<ProxyHeader, ReadError>
  (self: ByteStream, options?: ProxyHeaderOptions): Effect.Effect<ProxyHeader, ReadError>
} = dual(0, "options", (self, options) =>
  Effect.flatMap(
    reads.run(self, () => limitsOf(options)),
    (limits) => readHeader(reads, self, limits)
  )
)

/** Writes a PROXY header, which must be the first thing on the connection. If one address is IPv6, both are sent as that. */
export const writeProxyHeader: {
  (header: OutgoingHeader): (self: ByteStream) => Effect.Effect<void, WriteError>
  (self: ByteStream, header: OutgoingHeader): Effect.Effect<void, WriteError>
} = dual(1, (self, header) =>
  fromOperation<void, WriteError>(writes, writing, self, (descriptor) =>
    writer(descriptor, formatHeader(Object(header)))
  )
)
