import { Report, type Result } from "@sockstate/native"
import type * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type * as Scope from "effect/Scope"
import { addressLanding, report } from "../abi/address.js"
import { maxControlBytes, maxFds, spaceOf } from "../abi/control.js"
import { flagNames } from "../abi/families.js"
import { scatter, totalLength } from "../buffers/Gather.js"
import { keep, landingSize } from "../buffers/landing.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { dual } from "../engine/dual.js"
import { type Mode, type Operation, reading, tryReading } from "../engine/operation.js"
import { type Owner, withOwner } from "../engine/Owner.js"
import { peerOf } from "../engine/peer.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { flag, maxReceive, oneOf, wholeNumber } from "../model/arguments.js"
import { RecvError } from "../model/errors.js"
import { phantom } from "../model/phantom.js"
import type { Buffers, Connected, Socket } from "../model/types.js"
import { canRecvFrom, type CanRecvFrom } from "../model/unconnected.js"
import { constant } from "../options/access.js"
import { coalesces } from "../options/mirrors.js"
import { takeDroppedControl } from "../stream/readAhead.js"
import { scatterUnread } from "../stream/readAttempt.js"
import { receiveCoalesced } from "./datagrams.js"
import { type Envelope, noContents, openControl } from "./receivedControl.js"
import type { Received } from "./recv.js"
import { attemptRecv, landingFor, lastFlagged, lastSender } from "./recvAttempt.js"
import { assertHasQueue, lastReporter, queues, receiveSpecial } from "./specialQueues.js"

export type { Envelope }

const contract = new Contract({
  error: RecvError,
  syscall: "recvmsg",
  action: "receive",
  allowed: [{ states: ["Connected"] }, ...canRecvFrom]
})

/** Options of {@link recvMsgInto}. */
export interface RecvMsgIntoOptions {
  /** The most descriptors to take, 0 to 253, which is the default. Any more are closed and reported. */
  readonly maxFds?: number | undefined
  /** Room for control data beside the descriptors. Default 512, enough for all that this library's options ask for. */
  readonly controlBytes?: number | undefined
  /** Leave the message queued. Each peek gets its own copies of the descriptors. */
  readonly peek?: boolean | undefined
  /** Wait for a stream's out-of-band byte, or for an entry of the error queue, in place of ordinary data. An entry may have no bytes, and cannot be peeked at. */
  readonly queue?: "outOfBand" | "errorQueue" | undefined
}

/** Options of {@link recvMsg}. */
export interface RecvMsgOptions extends RecvMsgIntoOptions {
  /** The most bytes to return. Default 256 KiB. */
  readonly maxBytes?: number | undefined
}

/** Where one attempt's bytes go, and how they then appear in the result. */
interface Target {
  readonly parts: ReadonlyArray<Uint8Array>
  readonly fields: (count: number) => object
}

let controlLanding: Uint8Array | undefined

const recvOperation = (
  descriptor: Descriptor,
  owner: Owner | undefined,
  options: RecvMsgIntoOptions | undefined,
  targetFor: (descriptor: Descriptor) => Target | Result
): Operation<unknown> => {
  const { endpoint, fd, kernel } = descriptor
  const { constants } = kernel.driver
  const fdLimit = wholeNumber("maxFds", options?.maxFds ?? maxFds, 0, maxFds)
  const otherRoom = wholeNumber("controlBytes", options?.controlBytes ?? 512, 0, maxControlBytes / 2)
  const room =
    otherRoom +
    (owner === undefined ? 0 : spaceOf(4 * fdLimit)) +
    (endpoint.kind === "seqpacket" ? spaceOf(16) : 0)
  const peek = flag("peek", options?.peek ?? false)
  const queue = options?.queue === undefined ? undefined : oneOf("queue", options.queue, queues)
  if (queue !== undefined) assertHasQueue(descriptor, queue, peek)
  const flags =
    (queue === undefined ? 0 : constant(descriptor, flagNames[queue])) | (peek ? constants.MSG_PEEK : 0)
  return {
    attempt: () => {
      const target = targetFor(descriptor)
      if (typeof target === "number") return attemptRecv(descriptor, () => target, false, Number)
      const { fields, parts } = target
      const unread = queue === undefined ? scatterUnread(endpoint, parts, peek) : undefined
      if (unread !== undefined) {
        return Option.some({
          ...noContents,
          ...fields(unread),
          controlTruncated: takeDroppedControl(endpoint),
          from: peerOf(descriptor),
          truncated: false,
          flags: []
        })
      }
      if (queue === undefined && coalesces.get(endpoint)) {
        const next = receiveCoalesced(descriptor, parts, peek)
        if (typeof next === "number") return next
        const { contents, from, length, truncated } = next
        return { ...contents, ...fields(length), from, truncated, flags: [] }
      }
      owner?.assertOpen()
      const control = (controlLanding ??= new Uint8Array(maxControlBytes)).subarray(0, room)
      const receive = (): Result => kernel.driver.recvmsg(fd, parts, flags, addressLanding, control, report)
      const build = (count: number): object => ({
        // First, so that the descriptors have an owner whatever happens next.
        ...openControl(
          endpoint,
          control.subarray(0, report[Report.controlLength]),
          takeDroppedControl(endpoint) || lastFlagged(constants.MSG_CTRUNC),
          owner,
          fdLimit
        ),
        ...fields(count),
        from: queue === undefined ? lastSender(descriptor) : lastReporter(descriptor),
        truncated: lastFlagged(constants.MSG_TRUNC),
        flags: [...queues, "endOfRecord" as const].filter((name) =>
          lastFlagged(constants[flagNames[name]] ?? 0)
        )
      })
      return queue === undefined
        ? attemptRecv(descriptor, receive, peek, build)
        : receiveSpecial(descriptor, queue, receive, build)
    }
  }
}

const receive = (
  mode: Mode,
  self: Socket,
  options: RecvMsgIntoOptions | undefined,
  prepare: (minBytes: number) => (descriptor: Descriptor) => Target | Result
): never => {
  const run = (owner?: Owner): Effect.Effect<unknown, RecvError> =>
    fromOperation(
      contract,
      options?.queue === undefined ? mode : { ...mode, direction: "urgent" },
      self,
      (descriptor) =>
        // On a stream, a count of zero must mean its end.
        recvOperation(descriptor, owner, options, prepare(self.kind === "stream" ? 1 : 0))
    )
  return phantom(self?.family === "unix" ? withOwner(run) : run())
}

type CanRecvMsg = Socket<Connected> | CanRecvFrom

/** Only a Unix socket can receive descriptors, so only it needs a scope. */
type Receiving<T extends Socket, Bytes> = Effect.Effect<
  Received<T["kind"], Envelope<T["family"]> & Bytes>,
  RecvError,
  [T["family"] & "unix"] extends [never] ? never : Scope.Scope
>

type RecvMsg = {
  (options?: RecvMsgOptions): <T extends CanRecvMsg>(self: T) => Receiving<T, { readonly data: Uint8Array }>
  <T extends CanRecvMsg>(self: T, options?: RecvMsgOptions): Receiving<T, { readonly data: Uint8Array }>
}

const recvMsgWith = (mode: Mode): RecvMsg =>
  dual(0, "options", (self, options) =>
    receive(mode, self, options, (minBytes) => {
      const maxBytes = wholeNumber("maxBytes", options?.maxBytes ?? landingSize, minBytes, maxReceive)
      return (descriptor) => {
        const landing = landingFor(descriptor, options?.queue === undefined ? maxBytes : 0)
        if (typeof landing === "number") return landing
        return { parts: [landing.subarray(0, maxBytes)], fields: (count) => ({ data: keep(landing, count) }) }
      }
    })
  )

/**
 * Receives data with its control messages, with recvmsg(2). Descriptors that come with it belong to the current
 * scope. Interrupted while waiting, it has consumed nothing.
 *
 * @category receiving messages
 */
export const recvMsg: RecvMsg = recvMsgWith(reading)

/**
 * {@link recvMsg} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryRecvMsg: RecvMsg = recvMsgWith(tryReading)

type RecvMsgInto = {
  (
    buffers: Buffers,
    options?: RecvMsgIntoOptions
  ): <T extends CanRecvMsg>(self: T) => Receiving<T, { readonly length: number }>
  <T extends CanRecvMsg>(
    self: T,
    buffers: Buffers,
    options?: RecvMsgIntoOptions
  ): Receiving<T, { readonly length: number }>
}

const recvMsgIntoWith = (mode: Mode): RecvMsgInto =>
  dual(1, "options", (self, buffers, options) =>
    receive(mode, self, options, (minBytes) => {
      const parts = scatter(buffers)
      return () => {
        wholeNumber("the buffers' length", totalLength(parts), minBytes, Number.MAX_SAFE_INTEGER)
        return { parts, fields: (length) => ({ length }) }
      }
    })
  )

/**
 * {@link recvMsg} into the caller's buffers, filled in order. It gives the count as `length`.
 *
 * @category receiving messages
 */
export const recvMsgInto: RecvMsgInto = recvMsgIntoWith(reading)

/**
 * {@link recvMsgInto} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const tryRecvMsgInto: RecvMsgInto = recvMsgIntoWith(tryReading)
