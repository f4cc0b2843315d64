// Closing a connection that has unread input makes the kernel reset it, and drop what it had yet to deliver. So this
// ends the output, and throws input away, before it closes.
import { Readiness, type Result } from "@sockstate/native"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { noBytes, report } from "../abi/address.js"
import { landingFor, landingSize } from "../buffers/slab.js"
import { firstOf } from "../effect/race.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { Handle } from "../engine/Handle.js"
import { more, type Operation, reading, Until, writing } from "../engine/operation.js"
import { Slot } from "../engine/Slot.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { end, receivePacket } from "../message/packetEnds.js"
import { CloseError } from "../model/errors.js"
import { Fault } from "../model/Fault.js"
import { lingering } from "../options/lingering.js"
import { hasPartialWrite } from "../stream/partialWrites.js"
import { flushFilter, shutWriting } from "../stream/sendAttempt.js"

export const closing = new Contract({
  error: CloseError,
  syscall: "close",
  action: "close gracefully",
  takesTls: true,
  allowed: [{ states: ["Connected"], kinds: ["stream", "seqpacket"] }]
})

export const defaultCloseTimeout: Duration.Duration = Duration.seconds(10)
export const defaultDiscardLimit = 64 * 1024 * 1024

export interface Bounds {
  readonly timeout: Duration.Duration
  readonly maxBytes: number
  /** Whether to stop once a peer that has sent nothing more has all of the output. */
  readonly trustsSilence: boolean
}

/** How many bytes were thrown away. */
const discarded = new Slot<number>()
const discardedOf = (endpoint: Endpoint): number => discarded.get(endpoint) ?? 0

/** Nothing that goes wrong on the way may keep a socket from closing. */
const orElse = <A>(fallback: A, step: () => A): A => {
  try {
    return step()
  } catch (thrown) {
    if (thrown instanceof Fault) return fallback
    throw thrown
  }
}

/** Throws one piece of input away. It gives the count, {@link end}, or a negated errno. */
const discardSome = (descriptor: Descriptor): Result => {
  const { endpoint, fd, kernel } = descriptor
  if (endpoint.inputEnded) return end
  if (kernel.driver.poll(fd, kernel.driver.constants.POLLIN) === 0) return kernel.again
  const receive = (): Result =>
    kernel.driver.recvfrom(fd, landingFor(landingSize), landingSize, 0, noBytes, report)
  const count =
    endpoint.kind === "stream"
      ? receive() || end
      : orElse(end, () => receivePacket(descriptor, receive, Number))
  if (count < 0) return count
  kernel.spendBytes(count)
  discarded.set(endpoint, discardedOf(endpoint) + Math.max(count, 1))
  return count
}

/** Whether the peer has all that the kernel took, a FIN aside. What a Unix socket wrote is in its peer's queue at once. */
export const isAcknowledged = ({ endpoint, fd, kernel }: Descriptor, isShut: boolean): boolean =>
  !endpoint.isIp || kernel.driver.unacknowledged(fd) <= Number(isShut)

const isDeliveredInSilence = (descriptor: Descriptor): boolean =>
  flushFilter(descriptor) !== descriptor.kernel.again &&
  discardedOf(descriptor.endpoint) === 0 &&
  isAcknowledged(descriptor, descriptor.endpoint.writeShut)

/** Closes as far as its handles can tell, and gives a descriptor for the same number that only the caller has. */
const withdraw = (descriptor: Descriptor): Descriptor => {
  const { endpoint, fd, owner } = descriptor
  const heir = Handle.descriptorOf(Handle.open(endpoint, fd, owner))
  heir.interest = descriptor.interest
  descriptor.giveUp()
  if (endpoint.descriptors === 1) endpoint.reads.timeout = undefined
  return heir
}

export const endOutput = (descriptor: Descriptor): void => {
  if (!descriptor.endpoint.writeShut) shutWriting(descriptor)
  descriptor.endpoint.writeShut = true
}

/** A linger of zero asks for a reset, which a FIN ahead of it would hide. */
export const resetsOnClose = (descriptor: Descriptor): boolean =>
  descriptor.endpoint.isIp && orElse(false, () => Option.exists(lingering.get(descriptor), Duration.isZero))

/**
 * Begins to close a connection behind a finished reply. It gives the descriptor to go on with, or undefined when a
 * plain close is right: nothing is at risk, or others hold the socket, whose input this must not touch.
 */
export const guardReply = (descriptor: Descriptor): Descriptor | undefined => {
  const { endpoint, kernel } = descriptor
  if (descriptor.closed || endpoint.isShared || endpoint.descriptors > 1) return undefined
  if (endpoint.brokenBy !== undefined || hasPartialWrite(endpoint) || endpoint.writes.first?.isPartWay)
    return undefined
  const count = discardSome(descriptor)
  const isSafe = count < 0 && (count !== kernel.again || isDeliveredInSilence(descriptor))
  if (isSafe || resetsOnClose(descriptor)) return undefined
  endOutput(descriptor)
  return withdraw(descriptor)
}

const discarding = (descriptor: Descriptor, { maxBytes, trustsSilence }: Bounds): Operation<void> => {
  const { endpoint, fd, kernel } = descriptor
  let wake: (() => void) | undefined
  // The peer's acknowledgement of the FIN comes as a writable edge.
  const isWatched =
    trustsSilence &&
    kernel.driver.watch(fd, Readiness.readable | Readiness.writable, { onReady: () => wake?.() }) === 0
  const anyEdge = new Until((onEdge) => ((wake = onEdge), () => (wake = undefined)))
  return {
    attempt: () => {
      const count = discardSome(descriptor)
      if (count >= 0) return discardedOf(endpoint) > maxBytes ? undefined : more
      if (count !== kernel.again && flushFilter(descriptor) !== kernel.again) return undefined
      return !isWatched ? kernel.again : isDeliveredInSilence(descriptor) ? undefined : anyEdge
    }
  }
}

/** Throws input away, as far as one turn's work goes. Says whether there was any, or its end. */
export const emptyInput = ({ fd, kernel }: Pick<Descriptor, "fd" | "kernel">): boolean => {
  const landing = landingFor(landingSize)
  for (let reads = 0; reads < 64; reads++) {
    const count = kernel.driver.recv(fd, landing, 0, landingSize, 0)
    if (count <= 0) return reads > 0 || count !== kernel.again
  }
  return true
}

/** Closes at once. It first empties the input, as far as one turn's work goes, so that the kernel sends no reset. */
export const closeWithoutReset = (descriptor: Descriptor): Effect.Effect<void> => {
  for (let reads = 0; reads < 64 && !descriptor.closed && discardSome(descriptor) >= 0; reads++);
  return descriptor.closeEarly()
}

/** Closes as far as its handles can tell. Where a reply is at risk, a server goes on from there; nobody else can wait. */
export const closeBehindReply = (descriptor: Descriptor, isServed: boolean): Effect.Effect<void> => {
  const guarded = guardReply(descriptor)
  if (guarded === undefined) return descriptor.closeEarly()
  return isServed ? Effect.void : closeWithoutReset(guarded)
}

const discardInput = (descriptor: Descriptor, bounds: Bounds): Effect.Effect<void, CloseError> =>
  fromOperation(closing, reading, descriptor.handle, () => discarding(descriptor, bounds))

/** Throws the input of a withdrawn descriptor away, up to its end or a bound. The caller then closes it. */
export const awaitPeer = (descriptor: Descriptor, bounds: Bounds): Effect.Effect<void> =>
  firstOf(Effect.ignore(discardInput(descriptor, bounds)), Effect.sleep(bounds.timeout))

/** {@link closeWithoutReset} for a caller that has done its waiting, so that a filter waits no more. */
export const closeAfterWaiting = (descriptor: Descriptor): Effect.Effect<void> =>
  Effect.suspend(() => (descriptor.abandon(), closeWithoutReset(descriptor)))

/** The whole of `Socket.closeGracefully`. Only what goes through `restore` can be interrupted. */
export const closeAfterWrites = (
  descriptor: Descriptor,
  bounds: Bounds,
  restore: (wait: Effect.Effect<void>) => Effect.Effect<void>
): Effect.Effect<void> => {
  let current = descriptor
  const attempt = (): void => {
    endOutput(descriptor)
    current = withdraw(descriptor)
  }
  // Input is thrown away only after the writes, so a peer that reads nothing until it is heard runs into the timeout.
  const steps = Effect.flatMap(
    fromOperation(closing, writing, descriptor.handle, () => ({ attempt })),
    () => discardInput(current, bounds)
  )
  return Effect.ensuring(
    restore(firstOf(Effect.ignore(steps), Effect.sleep(bounds.timeout))),
    Effect.suspend(() => closeAfterWaiting(current))
  )
}

const sparesOutput = new Slot<true>({
  onLastClose: (_, holder) => void (holder.endpoint.isShared || emptyInput(holder))
})

/** Has the socket's last close empty its input first, so that no reset cuts off what was written. */
export const closeBehindOutput = (endpoint: Endpoint): void => void sparesOutput.set(endpoint, true)
