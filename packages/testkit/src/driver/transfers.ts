// Every send and receive of the in-memory driver goes through one of these two.
import type { Addr } from "@sockstate/addr"
import { encode } from "@sockstate/addr/siblings"
import {
  type ControlMessage,
  decodeControl,
  encodeControl,
  lengthOf,
  spaceOf,
  spread,
  totalLength
} from "@sockstate/core/siblings"
import { Report } from "@sockstate/native"
import { linux, Unmodelled } from "../model/linux.js"
import type { Process } from "../sockets/Process.js"
import type { Incoming, Sock } from "../sockets/Sock.js"
import { land } from "../unix/UnixSock.js"

const assertOrdinary = (sock: Sock, flags: number): void => {
  if (flags & linux.MSG_OOB) throw new Unmodelled("out-of-band data")
  if (flags & linux.MSG_ERRQUEUE) throw new Unmodelled("the error queue")
  if (flags & linux.MSG_MORE && sock.kind === "datagram")
    throw new Unmodelled("joining datagrams with MSG_MORE")
}

export const send = (
  sender: Process,
  sock: Sock,
  whole: Uint8Array,
  flags: number,
  to: Addr.Addr | undefined,
  control: Uint8Array
): number => {
  assertOrdinary(sock, flags)
  const mayBeShort = sock.kind === "stream" && whole.length > 0 && (sock.poll() & linux.POLLOUT) !== 0
  const data = mayBeShort
    ? whole.subarray(0, sock.world.injector.shorten(sock.machine, "send", whole))
    : whole
  return sock.send({ data, offered: whole, to, control: decodeControl(control), sender })
}

/** Where a receive puts what it gets. */
export interface Landing {
  readonly parts: ReadonlyArray<Uint8Array>
  readonly address: Uint8Array
  readonly control: Uint8Array
  readonly report: Int32Array
}

export const writeAddress = (address: Addr.Addr | undefined, into: Uint8Array): number => {
  if (address === undefined) return 0
  const bytes = encode(address)
  into.set(bytes.subarray(0, into.length))
  return bytes.length
}

/** The control data that fits, with descriptors for the passed sockets that do. */
const deliverControl = (
  receiver: Process,
  { control = [], rights = [] }: Incoming,
  room: number
): [Uint8Array, boolean] => {
  const messages: Array<ControlMessage> = []
  let left = room
  for (const message of control) if ((left -= spaceOf(message.data.length)) >= 0) messages.push(message)
  const fds: Array<number> = []
  for (const sock of rights) {
    if (lengthOf(4 * (fds.length + 1)) <= left && receiver.hasRoom()) fds.push(receiver.install(sock))
  }
  land(rights)
  const isCut = left < 0 || fds.length < rights.length
  if (fds.length > 0)
    messages.push({
      level: linux.SOL_SOCKET,
      type: linux.SCM_RIGHTS,
      data: new Uint8Array(Int32Array.from(fds).buffer)
    })
  return [encodeControl(messages).subarray(0, room), isCut]
}

const nothing = new Uint8Array(0)

/** What a stream has for a read now. */
const available = (sock: Sock, room: number): Uint8Array => {
  const { error } = sock
  if ((sock.poll() & linux.POLLIN) === 0) return nothing
  // Hidden, since a peek would take it.
  sock.error = undefined
  try {
    const { data, rights = [] } = sock.receive(room, true)
    land(rights)
    return data
  } finally {
    sock.error = error
  }
}

export const receive = (
  receiver: Process,
  sock: Sock,
  flags: number,
  { address, control, parts, report }: Landing
): Uint8Array => {
  assertOrdinary(sock, flags)
  const room = totalLength(parts)
  const ready = sock.kind === "stream" ? available(sock, room) : nothing
  const limit = ready.length > 0 ? sock.world.injector.shorten(sock.machine, "recv", ready) : room
  const isPeek = (flags & linux.MSG_PEEK) !== 0
  const incoming = sock.receive(limit, isPeek)
  if (!isPeek) sock.inbound?.read(incoming.data.length, limit < ready.length)
  const [controlBytes, isCut] = deliverControl(receiver, incoming, control.length)
  spread(incoming.data, parts)
  control.set(controlBytes)
  report[Report.flags] = (incoming.truncated ? linux.MSG_TRUNC : 0) | (isCut ? linux.MSG_CTRUNC : 0)
  report[Report.addressLength] = writeAddress(incoming.from, address)
  report[Report.controlLength] = controlBytes.length
  return incoming.data
}
