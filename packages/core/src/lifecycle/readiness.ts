import type * as Effect from "effect/Effect"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { type Progress, reading, writing } from "../engine/operation.js"
import { holdsInput } from "../engine/Slot.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { InspectError, WaitError } from "../model/errors.js"
import { check } from "../model/Fault.js"
import type { Connected, Listening, Socket } from "../model/types.js"
import { type CanRecvFrom, canRecvFrom, type CanSendTo, canSendTo } from "../model/unconnected.js"

const waiting = { error: WaitError, syscall: "poll" }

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

/** Waits until a read, receive or accept would not wait: for data, the end or an error. It consumes nothing. */
export const waitReadable = (
  self: Socket<Connected | Listening> | CanRecvFrom
): Effect.Effect<void, WaitError> =>
  fromOperation(contracts.readable, reading, self, (descriptor) => ({
    attempt: () => (holdsInput(descriptor.endpoint) ? undefined : poll(descriptor, "POLLIN"))
  }))

/** Waits until the socket has room to write or send, or an error. */
export const waitWritable = (self: Socket<Connected> | CanSendTo): Effect.Effect<void, WaitError> =>
  fromOperation(contracts.writable, writing, self, (descriptor) => ({
    attempt: () => poll(descriptor, "POLLOUT")
  }))

/** Whether everything that was sent before the out-of-band byte has been read, from sockatmark(3). */
export const atMark = (self: Socket<Connected, "stream">): Effect.Effect<boolean, InspectError> =>
  contracts.atMark.run(
    self,
    ({ endpoint, fd, kernel }) => !holdsInput(endpoint) && check(kernel.driver.sockatmark(fd)) === 1
  )
