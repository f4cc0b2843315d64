import type * as Effect from "effect/Effect"
import { noBytes } from "../abi/address.js"
import { joined, partsOf, totalLength } from "../buffers/Gather.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { dual } from "../engine/dual.js"
import { reading, writing } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { invalidArgument, wholeNumber } from "../model/arguments.js"
import { RecvError, SendError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import { phantom } from "../model/phantom.js"
import type { IfConnected, Watched } from "../model/inference.js"
import type { Addressed } from "../model/reach.js"
import type { AddressInput, Connected, IpFamily, Kind, Payload, Socket, State } from "../model/types.js"
import { canRecvFrom, type CanRecvFrom, canSendTo, type CanSendTo } from "../model/unconnected.js"
import { toDestination } from "../options/dualStack.js"
import { coalesces } from "../options/mirrors.js"
import { BatchSend, type Item } from "./BatchSend.js"
import {
  consume,
  cut,
  type Datagram,
  largestDatagram,
  maxBatch,
  receiveBatch,
  surplusOf
} from "./datagrams.js"
import { packetControl, type PacketOutgoing } from "./packetInfo.js"

export type { Datagram }

const contracts = {
  send: new Contract({ error: SendError, syscall: "sendmmsg", action: "send a batch", allowed: canSendTo }),
  recv: new Contract({
    error: RecvError,
    syscall: "recvmmsg",
    action: "receive a batch",
    allowed: canRecvFrom
  })
}

/** One element of a batch. */
export interface BatchMessage {
  readonly data: Payload
  /** The destination, which is not resolved as a host name. A socket that is not Connected needs it. */
  readonly to?: AddressInput | undefined
  /** Send `data` as datagrams of this size, the last perhaps shorter. The kernel cuts them where it can. */
  readonly segmentSize?: number | undefined
}

/** What a socket of type `T` can send in a batch. Only a Connected one can leave the destination out. */
export type BatchElement<T extends Socket> =
  | WithExtras<BatchMessage & { readonly to: AddressInput }, T["family"]>
  | IfConnected<T["state"], Uint8Array | string | WithExtras<BatchMessage, T["family"]>>

type WithExtras<M, F> =
  | (M & { readonly [Field in keyof PacketOutgoing]?: never })
  | ([F & ("unix" | "other")] extends [never] ? M & PacketOutgoing : never)

type ExtrasIn<M> = M extends BatchMessage ? Exclude<M[keyof M & keyof PacketOutgoing], undefined> : never

/** The sockets that take every element `M`. */
type Takes<M> = ([M] extends [{ readonly to: AddressInput }] ? unknown : Socket<Connected>) &
  ([ExtrasIn<M>] extends [never] ? unknown : Socket<State, Kind, IpFamily>)

type AnyElement = Uint8Array | string | (BatchMessage & PacketOutgoing)

const noControl: Item["control"] = []

const itemOf = (descriptor: Descriptor, element: AnyElement): Item => {
  const { state } = descriptor.endpoint
  const isBare = typeof element === "string" || ArrayBuffer.isView(element)
  const message = isBare ? undefined : element
  const parts = partsOf(isBare ? element : message?.data)
  const length = totalLength(parts)
  if (message?.to === undefined && state !== "Connected") {
    throw refuse("WrongState", "a message without a destination needs a socket that is Connected")
  }
  const target = message?.to === undefined ? noBytes : toDestination(message.to, descriptor)
  return {
    parts: parts.length > 1 ? joined(parts) : parts,
    length,
    target,
    control: message === undefined ? noControl : packetControl(descriptor, message, target),
    segmentSize:
      message?.segmentSize === undefined ? length : wholeNumber("segmentSize", message.segmentSize, 1, 0xffff)
  }
}

/**
 * Sends up to 1,024 messages in order, with sendmmsg(2), and gives the count of datagrams. All are checked
 * before any is sent. If it fails part-way, the error's `sent` counts those that went.
 *
 * @category sending messages
 */
export const sendBatch: {
  <M extends AnyElement>(
    messages: ReadonlyArray<M>
  ): <T extends CanSendTo>(self: T & Takes<M> & Addressed<M, T>) => Effect.Effect<number, SendError>
  <T extends CanSendTo, M = []>(
    self: T,
    messages: Watched<M, ReadonlyArray<NoInfer<BatchElement<T>>>> &
      Addressed<M extends ReadonlyArray<infer Each> ? Each : never, T>
  ): Effect.Effect<number, SendError>
} = dual(1, (self, messages) =>
  fromOperation(contracts.send, writing, self, (descriptor) => {
    if (!Array.isArray(messages)) throw invalidArgument("the messages", "an array", messages)
    if (messages.length > maxBatch) {
      throw refuse("LimitExceeded", `there are ${messages.length} messages, and the limit is ${maxBatch}`)
    }
    const items: Array<Item> = []
    for (const element of messages) items.push(itemOf(descriptor, element))
    return new BatchSend(descriptor, items)
  })
)

/** Options of {@link recvBatch}. */
export interface RecvBatchOptions {
  /** The most messages to return, up to 1,024. Default 32. */
  readonly maxMessages?: number | undefined
  /** The most bytes to return of each. Default 64 KiB; the two together may ask for 64 MiB. */
  readonly maxBytes?: number | undefined
}

type Batch<T extends Socket> = Effect.Effect<
  readonly [Datagram<T["family"]>, ...Array<Datagram<T["family"]>>],
  RecvError
>

/**
 * Waits for one message, and returns it with those queued behind it, with recvmmsg(2).
 * Interrupted while waiting, it has consumed nothing.
 *
 * @category receiving messages
 */
export const recvBatch: {
  (options?: RecvBatchOptions): <T extends CanRecvFrom>(self: T) => Batch<T>
  <T extends CanRecvFrom>(self: T, options?: RecvBatchOptions): Batch<T>
} = dual(0, "options", (self, options) =>
  phantom(
    fromOperation<Array<Datagram>, RecvError>(contracts.recv, reading, self, (descriptor) => {
      const maxMessages = wholeNumber("maxMessages", options?.maxMessages ?? 32, 1, maxBatch)
      const room = Math.floor((maxBatch * largestDatagram) / maxMessages)
      const maxBytes = wholeNumber("maxBytes", options?.maxBytes ?? largestDatagram, 0, room)
      return {
        attempt: () => {
          if (!coalesces.get(descriptor.endpoint)) {
            const datagrams: Array<Datagram> = []
            const count = receiveBatch(descriptor, maxMessages, maxBytes, datagrams)
            if (count > 0) descriptor.kernel.budget.charge(count >> 2)
            return count < 0 ? count : datagrams
          }
          // Each of the kernel's messages can hold 128 datagrams, so few slots keep the surplus small.
          const surplus = surplusOf(descriptor, Math.min(maxMessages, 16))
          if (typeof surplus === "number") return surplus
          const datagrams = surplus.datagrams.slice(surplus.next, surplus.next + maxMessages)
          consume(descriptor, surplus, datagrams.length)
          return maxBytes >= largestDatagram ? datagrams : datagrams.map((whole) => cut(whole, maxBytes))
        }
      }
    })
  )
)
