// The transition from a plain connection to one under TLS.
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { intBytes } from "../abi/scalars.js"
import { closeBy } from "../closing/Closer.js"
import { firstOf, nextTurn } from "../effect/race.js"
import { Contract } from "../engine/Contract.js"
import { type Descriptor, usualClose } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { more, type Operation, reading, writing } from "../engine/operation.js"
import { type Clock, currentClock } from "../engine/Timer.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { traced } from "../lifecycle/spans.js"
import { TlsError } from "../model/errors.js"
import { catchFault, type Fault, refuse } from "../model/Fault.js"
import { assertWhole } from "../stream/partialWrites.js"
import { takeUnread, unreadLength } from "../stream/readAttempt.js"
import { table } from "../table/index.js"
import type { Chooser, Opening } from "./Engine.js"
import { cutShort, hungUpCure } from "./failures.js"
import { type Settings, TlsFilter } from "./TlsFilter.js"

/** One end's options, checked and ready for any number of handshakes. */
export interface Role {
  readonly settings: Settings
  /** As they were given. */
  readonly options: object
  /** About options that nobody knows. */
  readonly warnings: ReadonlyArray<string>
  /** For one connection. It may throw a fault. */
  readonly begin: (descriptor: Descriptor) => Opening | Chooser
}

const terms = {
  error: TlsError,
  syscall: "recv",
  allowed: table["Tls.client"].from,
  takesTls: true
} as const

const handshaking = new Contract({
  ...terms,
  action: "complete the TLS handshake",
  cures: { ECONNRESET: hungUpCure, EPIPE: hungUpCure }
})
const configuring = new Contract({ ...terms, action: "set up TLS" })

const warnedOf = new WeakSet<object>()

/** Options that serve many connections are warned of once. */
const warn = ({ options, warnings }: Role): Effect.Effect<void> => {
  if (warnings.length === 0 || warnedOf.has(options)) return Effect.void
  warnedOf.add(options)
  return Effect.logWarning(warnings.join(" "))
}

/** Runs a step that checks options and makes a role, before there is any socket. It logs the role's warnings. */
export const checkRole = (roleOf: () => Role): Effect.Effect<Role, TlsError> =>
  Effect.mapError(catchFault(roleOf), (fault) => configuring.error(fault, undefined)).pipe(Effect.tap(warn))

const late = (): Fault =>
  refuse("Timeout", "the peer did not finish it in time", {
    cure: "Check that it speaks TLS on this port, or raise handshakeTimeout."
  })

/** Puts the filter on. The bytes that were read ahead are its first input, so they can never pass for decrypted ones. */
const putOn = (descriptor: Descriptor, { begin, settings }: Role, clock: Clock): Handle => {
  const { endpoint } = descriptor
  if (descriptor.closed) throw descriptor.whyClosed
  assertWhole(endpoint)
  const filter = new TlsFilter(descriptor, begin(descriptor), settings)
  usualClose.set(endpoint, closeBy({ until: "sent", timeout: settings.closeTimeout, clock }))
  const handle = Handle.filter(descriptor, filter)
  const early = takeUnread(endpoint, unreadLength(endpoint), false)
  endpoint.reads.bytes = Math.max(0, endpoint.reads.bytes - (early?.length ?? 0))
  if (early !== undefined) filter.inbound.accept(early, true)
  return handle
}

/**
 * Tickets would have carried the acknowledgement of the client's last handshake message. Without them it is delayed by
 * 40 ms, and Nagle's algorithm keeps the client's first request back for as long. Only Linux can be told to send it.
 */
const acknowledgeNow = ({ endpoint, fd, kernel: { driver } }: Descriptor): void => {
  const { IPPROTO_TCP, TCP_QUICKACK } = driver.constants
  // A simulated system delays no acknowledgement, and its plan of faults would count the call.
  if (driver.now !== undefined && TCP_QUICKACK !== undefined && endpoint.isIp)
    driver.setsockopt(fd, IPPROTO_TCP!, TCP_QUICKACK, intBytes(1))
}

const exchange = (descriptor: Descriptor): Operation<Handle> => {
  const filter = descriptor.filter as TlsFilter
  const { engine } = filter
  return {
    attempt: () => {
      const sent = filter.flush()
      // A failure behind the handshake is the first read's to report, after the bytes that came before it.
      if (engine.isEstablished) {
        if (engine.outbound.isHolding) acknowledgeNow(descriptor)
        return descriptor.handle as Handle
      }
      if (engine.hasEnded) throw cutShort(false)
      const count = filter.inbound.fetch(true)
      if (count > 0) return more
      // A peer that refuses to be written to has mostly said why, so reading comes first.
      const isRefused = sent < 0 && sent !== descriptor.kernel.again && !filter.inbound.hasMetEnd
      return isRefused ? sent : count
    }
  }
}

/**
 * Runs a handshake, within `limit` too if there is one. Once the handle is admitted, any failure closes the socket.
 * A caller that has masked interruption already gives its own way to restore it.
 */
export const handshake = (
  socket: unknown,
  roleOf: () => Role,
  limit?: number,
  restoreOuter?: (steps: Effect.Effect<Handle, TlsError>) => Effect.Effect<Handle, TlsError>
): Effect.Effect<Handle, TlsError> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.flatMap(
      handshaking.run(socket, (descriptor) => descriptor),
      (descriptor) => {
        let current = socket
        const steps = Effect.gen(function* () {
          const role = yield* configuring.run(socket, roleOf)
          yield* warn(role)
          const clock = yield* currentClock
          // In its turn among the writers, so that a reply to STARTTLS leaves first, in the clear.
          const begin = fromOperation<Handle, TlsError>(handshaking, writing, socket, () => ({
            attempt: () => descriptor.wire.flush() || (current = putOn(descriptor, role, clock))
          }))
          const timeout = Math.min(Duration.toMillis(role.settings.handshakeTimeout), limit ?? Infinity)
          return yield* firstOf(
            Effect.flatMap(begin, (handle) => fromOperation(handshaking, reading, handle, exchange)),
            Effect.flatMap(Effect.andThen(Effect.sleep(timeout), nextTurn), () =>
              handshaking.fail(late(), current)
            )
          )
        })
        return Effect.onError((restoreOuter ?? restore)(traced("tls", socket, steps)), () => {
          // Another call may have moved the socket on meanwhile.
          if (descriptor.handle !== current) return Effect.void
          descriptor.abandon()
          return descriptor.closeEarly()
        })
      }
    )
  )
