import type * as Effect from "effect/Effect"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Filter } from "../engine/Filter.js"
import type { Kernel } from "../engine/Kernel.js"
import { type Progress, reading, writing } from "../engine/operation.js"
import { holdsInput } from "../engine/Slot.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { InspectError, WaitError } from "../model/errors.js"
import { check, orElse } from "../model/Fault.js"
import type { Connected, Listening, Socket, SocketLike } from "../model/types.js"
import { type CanRecvFrom, canRecvFrom, type CanSendTo, canSendTo } from "../model/unconnected.js"

const waiting = { error: WaitError, syscall: "poll", takesTls: true }

const contracts = {
  readable: new Contract({
    ...waiting,
    action: "wait to read",
    allowed: [{ states: ["Connected", "Listening"] }, ...canRecvFrom]
  }),
  writable: new Contract({
    ...waiting,
    action: "wait to write",
    allowed: [{ states: ["Connected"] }, ...canSendTo]
  }),
  atMark: new Contract({
    error: InspectError,
    syscall: "ioctl",
    action: "find the out-of-band mark",
    allowed: [{ states: ["Connected"], kinds: ["stream"] }]
  })
}

const poll = ({ fd, kernel }: Descriptor, event: "POLLIN" | "POLLOUT"): Progress<void> =>
  check(kernel.driver.poll(fd, kernel.driver.constants[event])) === 0 ? kernel.again : undefined

/** Bytes on the socket may be only part of a record. An error is left for the read, which meets it again. */
const peekThrough = (filter: Filter, { again }: Kernel): Progress<void> =>
  orElse(undefined, () => (filter.recv(new Uint8Array(1), 1, true, true) === again ? again : undefined))

/**
 * Waits until a read, receive or accept would not wait: for data, the end or an error. It consumes nothing.
 *
 * @category readiness
 */
export const waitReadable = (
  self: SocketLike<Connected | Listening> | CanRecvFrom
): Effect.Effect<void, WaitError> =>
  fromOperation(contracts.readable, reading, self, (descriptor) => ({
    attempt: () => {
      if (holdsInput(descriptor.endpoint)) return undefined
      return descriptor.filter
        ? peekThrough(descriptor.filter, descriptor.kernel)
        : poll(descriptor, "POLLIN")
    }
  }))

/**
 * Waits until the socket has room to write or send, or an error.
 *
 * @category readiness
 */
export const waitWritable = (self: SocketLike<Connected> | CanSendTo): Effect.Effect<void, WaitError> =>
  fromOperation(contracts.writable, writing, self, (descriptor) => ({
    attempt: () =>
      descriptor.filter?.flush() === descriptor.kernel.again
        ? descriptor.kernel.again
        : poll(descriptor, "POLLOUT")
  }))

/**
 * Whether everything that was sent before the out-of-band byte has been read, from sockatmark(3).
 *
 * @category readiness
 */
export const atMark = (self: Socket<Connected, "stream">): Effect.Effect<boolean, InspectError> =>
  contracts.atMark.run(
    self,
    ({ endpoint, fd, kernel }) => !holdsInput(endpoint) && check(kernel.driver.sockatmark(fd)) === 1
  )
