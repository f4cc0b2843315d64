import type * as Effect from "effect/Effect"
import { SendError } from "../errors.js"
import { noAddress, toSockaddr } from "../internal/address.js"
import { payload } from "../internal/arguments.js"
import { Call } from "../internal/Call.js"
import { type Mode, perform, tryWriting, writing } from "../internal/perform.js"
import { dual } from "../internal/phantom.js"
import type { AddressFor, AddressInput, Bound, Connected, Fits, Payload, Socket } from "./types.js"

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
    where: [{ states: ["Bound", "Connected"], kinds: ["datagram", "raw"] }],
    cures
  })
}

type MessagePeer = Socket<Connected, "datagram" | "seqpacket" | "raw">

type Send = {
  (data: Payload): (self: MessagePeer) => Effect.Effect<number, SendError>
  (self: MessagePeer, data: Payload): Effect.Effect<number, SendError>
}

const sendWith = (mode: Mode): Send =>
  dual(1, (self, data) =>
    perform<number, SendError>(calls.send, mode, self, ({ fd, host }) => {
      const bytes = payload(data)
      return { attempt: () => host.driver.sendto(fd, bytes, 0, noAddress) }
    })
  )

/** Sends one message to the peer, whole or not at all, with sendto(2). It gives the message's length. */
export const send: Send = sendWith(writing)

/** {@link send} that fails with reason `"WouldBlock"` rather than wait. */
export const trySend: Send = sendWith(tryWriting)

/** The sockets that may send to any address. The kernel would bind an Unbound IP datagram socket silently. */
export type CanSendTo = Socket<Bound | Connected, "datagram" | "raw">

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
    perform<number, SendError>(
      calls.sendTo,
      mode,
      self,
      ({ endpoint, fd, host }) => {
        const bytes = payload(data)
        const target = toSockaddr(address, endpoint.family)
        return { attempt: () => host.driver.sendto(fd, bytes, 0, target) }
      },
      { address }
    )
  )

/** Sends one message to an address, whole or not at all, with sendto(2). It gives the message's length. */
export const sendTo: SendTo = sendToWith(writing)

/** {@link sendTo} that fails with reason `"WouldBlock"` rather than wait. */
export const trySendTo: SendTo = sendToWith(tryWriting)
