import type * as Effect from "effect/Effect"
import { noBytes } from "../abi/address.js"
import { type ControlMessage, encodeControl } from "../abi/control.js"
import { flagNames } from "../abi/families.js"
import { Gather } from "../buffers/Gather.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { dual } from "../engine/dual.js"
import { type Mode, type Operation, tryWriting, writing } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { invalidArgument, oneOf } from "../model/arguments.js"
import { SendError } from "../model/errors.js"
import { refuse } from "../model/Fault.js"
import type { Addressed } from "../model/reach.js"
import type { AddressInput, Connected, IpFamily, Kind, Payload, Socket, State } from "../model/types.js"
import { canSendTo, type CanSendTo } from "../model/unconnected.js"
import { withResolved } from "../names/resolving.js"
import { constant } from "../options/access.js"
import { reachOf, toDestination } from "../options/dualStack.js"
import { assertStaysUnbound, SendAll, sendSome, stalled } from "../stream/sendAttempt.js"
import { packetControl, type PacketOutgoing } from "./packetInfo.js"
import { unixControl, type UnixOutgoing } from "./unixControl.js"

const terms = {
  error: SendError,
  syscall: "sendmsg",
  cures: {
    EPERM: "Another process's credentials need the capabilities CAP_SYS_ADMIN, CAP_SETUID and CAP_SETGID."
  }
}
const contracts = {
  toPeer: new Contract({ ...terms, action: "send", allowed: [{ states: ["Connected"] }] }),
  toAddress: new Contract({ ...terms, action: "send to", allowed: canSendTo })
}

const sendFlags = ["confirm", "dontRoute", "endOfRecord", "more", "outOfBand"] as const

/** `MSG_CONFIRM`, `MSG_DONTROUTE`, `MSG_EOR`, `MSG_MORE` and `MSG_OOB`. */
export type SendFlag = (typeof sendFlags)[number]

/** What every socket can send with {@link sendMsg}. */
export interface Outgoing {
  readonly data: Payload
  /** The destination. A socket that is not Connected needs it; a stream or seqpacket socket refuses it. */
  readonly to?: AddressInput | undefined
  /** Flags for this send. Out-of-band data is exactly one byte. */
  readonly flags?: ReadonlyArray<SendFlag> | undefined
  /** Control messages of any level and type. */
  readonly control?: ReadonlyArray<ControlMessage> | undefined
}

/** The sockets that can send message `M`. */
export type CanSendMsg<M> = ([M] extends [{ readonly to: AddressInput }]
  ? CanSendTo
  : [(M extends { readonly to: infer To } ? To : never) & {}] extends [never]
    ? Socket<Connected>
    : Socket<Connected, "datagram" | "raw">) &
  ([keyof M & keyof UnixOutgoing] extends [never] ? unknown : Socket<State, Kind, "unix">) &
  ([keyof M & keyof PacketOutgoing] extends [never] ? unknown : Socket<State, "datagram" | "raw", IpFamily>)

type Message = Outgoing & UnixOutgoing & PacketOutgoing

const flagsOf = ({ kernel }: Descriptor, names: unknown, length: number): number => {
  if (!Array.isArray(names)) throw invalidArgument("flags", "an array", names)
  // The kernel marks the last byte of each syscall, and a partial write would move that.
  if (names.includes("outOfBand") && length !== 1)
    throw refuse("InvalidArgument", "out-of-band data is exactly one byte")
  return names.reduce(
    (bits: number, name) => bits | constant({ kernel }, flagNames[oneOf("each flag", name, sendFlags)]),
    0
  )
}

const sending = (descriptor: Descriptor, message: Message, to: unknown, mode: Mode): Operation<number> => {
  const { endpoint, fd, kernel } = descriptor
  if (typeof message !== "object" || message === null)
    throw invalidArgument("the message", "an object", message)
  const gather = new Gather(message.data, endpoint.kind !== "stream")
  const extra = message.control ?? []
  if (!Array.isArray(extra)) throw invalidArgument("control", "an array", extra)
  const flags = flagsOf(descriptor, message.flags ?? [], gather.length)
  const target = to === undefined ? noBytes : toDestination(to, descriptor)
  const packet = packetControl(descriptor, message, target)
  // Built for each attempt, since a descriptor could be closed, and its number reused, during a wait.
  const control = (): Uint8Array => encodeControl([...unixControl(endpoint, message), ...packet, ...extra])
  const hasControl = control().length > 0

  if (endpoint.kind === "stream") {
    if (gather.length === 0 && hasControl) {
      throw refuse("InvalidArgument", "a stream drops control data that has no bytes with it", {
        cure: "Send at least one byte."
      })
    }
    // The control data goes with the first bytes only.
    const sendFrom = (start: number): number =>
      sendSome(descriptor, gather, start, flags, start === 0 ? control() : noBytes)
    return mode.waits
      ? new SendAll(descriptor, gather.length, sendFrom, gather.length)
      : { attempt: () => sendFrom(0) }
  }
  assertStaysUnbound(descriptor, target)
  let stalls = 0
  return {
    attempt: () => {
      const result = kernel.driver.sendmsg(fd, gather.next(0, Infinity), flags, target, control())
      return result === kernel.again ? stalled(descriptor, target, stalls++) : descriptor.noteSent(result)
    }
  }
}

type SendMsg = {
  <M extends Message>(
    message: M
  ): <T extends Socket>(self: T & CanSendMsg<M> & Addressed<M, T>) => Effect.Effect<number, SendError>
  <M extends Message, T extends Socket = Socket>(
    self: T & NoInfer<CanSendMsg<M>>,
    message: M & Addressed<M, T>
  ): Effect.Effect<number, SendError>
}

const sendMsgWith = (mode: Mode): SendMsg =>
  dual(1, (self, message) => {
    const address = message?.to
    const contract = address === undefined ? contracts.toPeer : contracts.toAddress
    return withResolved(contract, self, address, reachOf, (to) =>
      fromOperation(
        contract,
        mode,
        self,
        (descriptor) => sending(descriptor, message, to, mode),
        undefined,
        address
      )
    )
  })

/**
 * Sends data with control messages, with sendmsg(2), and gives the count of bytes. A message goes whole or
 * not at all. On a stream it is like `writeAll`, and the control data goes exactly once, with the first bytes.
 *
 * @category sending messages
 */
export const sendMsg: SendMsg = sendMsgWith(writing)

/**
 * {@link sendMsg} that fails with reason `"WouldBlock"` rather than wait. On a stream the count may be short.
 *
 * @category without waiting
 */
export const trySendMsg: SendMsg = sendMsgWith(tryWriting)
