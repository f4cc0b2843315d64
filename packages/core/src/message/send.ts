import type * as Effect from "effect/Effect"
import { noBytes } from "../abi/address.js"
import { partsOf } from "../buffers/Gather.js"
import { offHeap } from "../buffers/landing.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { dual } from "../engine/dual.js"
import { type Mode, type Operation, type Progress, tryWriting, writing } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { payload } from "../model/arguments.js"
import type { NotStream } from "../model/cures.js"
import { SendError } from "../model/errors.js"
import type { Reaches, Written } from "../model/reach.js"
import type { AddressInput, Connected, Payload, Socket } from "../model/types.js"
import { canSendTo, type CanSendTo, hasMessagePeer } from "../model/unconnected.js"
import { needsLookup, withResolved } from "../names/resolving.js"
import { reachOf, toDestination } from "../options/dualStack.js"
import { assertStaysUnbound, stalled } from "../stream/sendAttempt.js"

const cures = { EACCES: "Sending to a broadcast address needs Opt.Broadcast." }
const terms = { error: SendError, syscall: "sendto", cures }

const contracts = {
  send: new Contract({ ...terms, action: "send", allowed: [hasMessagePeer] }),
  sendTo: new Contract({ ...terms, action: "send to", allowed: canSendTo })
}

class SendMessage implements Operation<number> {
  private readonly data: Uint8Array | Array<Uint8Array>
  private stalls = 0

  constructor(
    private readonly descriptor: Descriptor,
    data: Payload,
    private readonly target: Uint8Array
  ) {
    assertStaysUnbound(descriptor, target)
    this.data = Array.isArray(data) ? partsOf(data) : payload(data)
  }

  attempt(): Progress<number> {
    const { data, descriptor, target } = this
    const { fd, kernel } = descriptor
    const result = Array.isArray(data)
      ? kernel.driver.sendmsg(fd, data, 0, target, noBytes)
      : kernel.driver.sendto(fd, offHeap(data), 0, target)
    return result === kernel.again ? stalled(descriptor, target, this.stalls++) : descriptor.noteSent(result)
  }
}

const toPeer = (descriptor: Descriptor, data: Payload): SendMessage =>
  new SendMessage(descriptor, data, noBytes)

const toTarget = (descriptor: Descriptor, data: Payload, _: Mode, address: unknown): SendMessage =>
  new SendMessage(descriptor, data, toDestination(address, descriptor))

type MessagePeer = Socket<Connected, "datagram" | "seqpacket" | "raw">

type Send = {
  (data: Payload): (self: NotStream & MessagePeer) => Effect.Effect<number, SendError>
  (self: NotStream & MessagePeer, data: Payload): Effect.Effect<number, SendError>
}

const sendWith = (mode: Mode): Send =>
  dual(1, (self, data) => fromOperation(contracts.send, mode, self, toPeer, data))

/**
 * Sends one message to the peer, whole or not at all, with sendto(2). It gives the message's length. On a stream, use
 * `writeAll`.
 *
 * @category sending messages
 */
export const send: Send = sendWith(writing)

/**
 * {@link send} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const trySend: Send = sendWith(tryWriting)

type SendTo = {
  <A extends AddressInput>(
    data: Payload,
    address: A
  ): <T extends CanSendTo>(self: T & Reaches<A, T["kind"], T["family"]>) => Effect.Effect<number, SendError>
  <T extends CanSendTo, A extends AddressInput>(
    self: T,
    data: Payload,
    address: A & NoInfer<Reaches<A, T["kind"], T["family"], Written<T["family"]>>>
  ): Effect.Effect<number, SendError>
}

const sendToWith = (mode: Mode): SendTo =>
  dual(2, (self, data, address) =>
    needsLookup(address)
      ? withResolved(contracts.sendTo, self, address, reachOf, (to) =>
          fromOperation(contracts.sendTo, mode, self, (each) => toTarget(each, data, mode, to), data, address)
        )
      : fromOperation(contracts.sendTo, mode, self, toTarget, data, address)
  )

/**
 * Sends one message to an address, whole or not at all, with sendto(2). It gives the message's length.
 * A name is looked up each time, and must have exactly one address of the socket's family.
 * A dual-stack socket also takes an IPv4 address, or a name that has no other.
 *
 * @category sending messages
 */
export const sendTo: SendTo = sendToWith(writing)

/**
 * {@link sendTo} that fails with reason `"WouldBlock"` rather than wait.
 *
 * @category without waiting
 */
export const trySendTo: SendTo = sendToWith(tryWriting)
