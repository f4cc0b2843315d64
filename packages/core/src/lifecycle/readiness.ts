import type * as Effect from "effect/Effect"
import { InspectError, WaitError } from "../model/errors.js"
import { Call } from "../engine/Contract.js"
import { canRecvFrom, canSendTo } from "./transitionTable.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { check } from "../model/Fault.js"
import { reading, type Step, writing } from "../engine/operation.js"
import { perform } from "../fibers/fromOperation.js"
import type { CanRecvFrom } from "../message/recv.js"
import type { CanSendTo } from "../message/send.js"
import type { Connected, Listening, Socket } from "../model/types.js"

const waiting = { error: WaitError, syscall: "poll" }

const calls = {
  readable: new Call({
    ...waiting,
    action: "wait to read",
    where: [{ states: ["Connected", "Listening"] }, ...canRecvFrom]
  }),
  writable: new Call({
    ...waiting,
    action: "wait to write",
    where: [{ states: ["Connected"] }, ...canSendTo]
  }),
  atMark: new Call({
    error: InspectError,
    syscall: "ioctl",
    action: "find the out-of-band mark",
    where: [{ states: ["Connected"], kinds: ["stream"] }]
  })
}

const poll = ({ fd, host }: Descriptor, event: "POLLIN" | "POLLOUT"): Step<void> =>
  check(host.driver.poll(fd, host.driver.constants[event])) === 0 ? host.again : undefined

/** Waits until a read, receive or accept would not wait: for data, the end or an error. It consumes nothing. */
export const waitReadable = (
  self: Socket<Connected | Listening> | CanRecvFrom
): Effect.Effect<void, WaitError> =>
  perform(calls.readable, reading, self, (descriptor) => ({
    attempt: () => (descriptor.endpoint.holdsInput ? undefined : poll(descriptor, "POLLIN"))
  }))

/** Waits until the socket has room to write or send, or an error. */
export const waitWritable = (self: Socket<Connected> | CanSendTo): Effect.Effect<void, WaitError> =>
  perform(calls.writable, writing, self, (descriptor) => ({ attempt: () => poll(descriptor, "POLLOUT") }))

/** Whether everything that was sent before the out-of-band byte has been read, from sockatmark(3). */
export const atMark = (self: Socket<Connected, "stream">): Effect.Effect<boolean, InspectError> =>
  calls.atMark.run(
    self,
    ({ endpoint, fd, host }) => !endpoint.holdsInput && check(host.driver.sockatmark(fd)) === 1
  )
