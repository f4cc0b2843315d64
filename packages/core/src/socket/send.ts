import type * as Effect from "effect/Effect"
import { SendError } from "../errors.js"
import { noBytes, toSockaddr } from "../internal/address.js"
import { payload } from "../internal/arguments.js"
import { Call } from "../internal/Call.js"
import { canSendTo } from "../internal/calls.js"
import type { Descriptor } from "../internal/Descriptor.js"
import { partsOf } from "../internal/Gather.js"
import { withResolved } from "../internal/names.js"
import { type Mode, type Operation, perform, tryWriting, writing } from "../internal/perform.js"
import { dual } from "../internal/phantom.js"
import { stepOfSend } from "../internal/sending.js"
import type { CanRecvFrom } from "./receive.js"
import type { AddressFor, AddressInput, Connected, Fits, Payload, Socket, Unbound } from "./types.js"

const cures = { EACCES: "Sending to a broadcast address needs Opt.Broadcast." }

const calls = {
  send: new Call({
    error: SendError,
    syscall: "sendto",
    action: "send",
    where: [{ states: ["Connected"], kinds: ["datagram", "seqpacket", "raw"] }],
    cures
  }),
  sendTo: new Call({
    error: SendError,
    syscall: "sendto",
    action: "send to",
    where: canSendTo,
    cures
  })
}

const sending = (descriptor: Descriptor, data: Payload, target: Uint8Array): Operation<number> => {
  const { fd, host } = descriptor
  const step = stepOfSend(descriptor, target)
  if (Array.isArray(data)) {
    const parts = partsOf(data)
    return { attempt: () => step(host.driver.sendmsg(fd, parts, 0, target, noBytes)) }
  }
  const bytes = payload(data)
  return { attempt: () => step(host.driver.sendto(fd, bytes, 0, target)) }
}

type MessagePeer = Socket<Connected, "datagram" | "seqpacket" | "raw">

type Send = {
  (data: Payload): (self: MessagePeer) => Effect.Effect<number, SendError>
  (self: MessagePeer, data: Payload): Effect.Effect<number, SendError>
}

const sendWith = (mode: Mode): Send =>
  dual(1, (self, data) => perform(calls.send, mode, self, (descriptor) => sending(descriptor, data, noBytes)))

/** Sends one message to the peer, whole or not at all, with sendto(2). It gives the message's length. */
export const send: Send = sendWith(writing)

/** {@link send} that fails with reason `"WouldBlock"` rather than wait. */
export const trySend: Send = sendWith(tryWriting)

/** The sockets that may send to any address. The kernel would bind an Unbound IP datagram socket silently. */
export type CanSendTo = CanRecvFrom | Socket<Unbound, "datagram", "unix">

type SendTo = {
  <A extends AddressInput>(
    data: Payload,
    address: A
  ): <T extends CanSendTo>(self: T & Fits<A, T["family"]>) => Effect.Effect<number, SendError>
  <T extends CanSendTo, A extends AddressInput>(
    self: T,
    data: Payload,
    address: AddressFor<T["family"], A>
  ): Effect.Effect<number, SendError>
}

const sendToWith = (mode: Mode): SendTo =>
  dual(2, (self, data, address) =>
    withResolved(calls.sendTo, self, address, (to) =>
      perform(
        calls.sendTo,
        mode,
        self,
        (descriptor) => sending(descriptor, data, toSockaddr(to, descriptor.endpoint.family)),
        { address }
      )
    )
  )

/**
 * Sends one message to an address, whole or not at all, with sendto(2). It gives the message's length.
 * A name is looked up each time, and must have exactly one address of the socket's family.
 */
export const sendTo: SendTo = sendToWith(writing)

/** {@link sendTo} that fails with reason `"WouldBlock"` rather than wait. */
export const trySendTo: SendTo = sendToWith(tryWriting)
