// What every receive of a message has in common.
import { Addr } from "@sockstate/addr"
import { Report, type Result } from "@sockstate/native"
import * as Option from "effect/Option"
import { addressLanding, fromSockaddr, noBytes, report } from "./address.js"
import { boolean } from "./codecs.js"
import type { Descriptor } from "./Descriptor.js"
import { check, refuse } from "./Fault.js"
import { sockopt } from "./option.js"
import type { Step } from "./operation.js"

const timestamps = sockopt("SOL_SOCKET", "SO_TIMESTAMP", boolean)

/** Zero bytes means both "empty packet" and "peer closed"; only a packet carries a timestamp. */
export const markPackets = (descriptor: Descriptor, on: boolean): void => {
  const { endpoint } = descriptor
  if (endpoint.kind !== "seqpacket" || endpoint.marksPackets === on) return
  timestamps.set(descriptor, on)
  endpoint.marksPackets = on
}

export const peerOf = ({ endpoint: { peer }, fd, host: { driver } }: Descriptor): Addr.Addr => {
  const result = driver.getpeername(fd, addressLanding)
  return result === -driver.constants.ENOTCONN && peer !== undefined
    ? fromSockaddr(peer, 0, peer.length)
    : fromSockaddr(addressLanding, 0, check(result, { syscall: "getpeername" }))
}

/** The sender of a message, whose address the kernel wrote. It writes none for an unnamed socket, or on TCP. */
export const senderOf = (
  descriptor: Descriptor,
  source: Uint8Array,
  offset: number,
  length: number
): Addr.Addr =>
  length > 0
    ? fromSockaddr(source, offset, length)
    : descriptor.endpoint.family === "unix"
      ? Addr.unnamed
      : peerOf(descriptor)

export const lastSender = (descriptor: Descriptor): Addr.Addr =>
  senderOf(descriptor, addressLanding, 0, report[Report.addressLength]!)

export const lastFlagged = (flag: number): boolean => (report[Report.flags]! & flag) !== 0

export const assertReadable = ({ endpoint, host }: Descriptor, result: Result): void => {
  if (result === host.again && endpoint.readShut) throw refuse("UnexpectedEnd", "reading was shut down")
}

/** Turns a receive's result into a step. `build` makes the message from the last report. */
export const stepOfReceive = <A>(
  descriptor: Descriptor,
  count: Result,
  build: (count: number, descriptor: Descriptor, landing: Uint8Array) => A,
  landing: Uint8Array = noBytes
): Step<A | Option.Option<A>> => {
  const { endpoint, host } = descriptor
  const { kind } = endpoint
  assertReadable(descriptor, count)
  if (count < 0) return count
  host.spendBytes(count)
  if (kind === "datagram" || kind === "raw") return build(count, descriptor, landing)
  const isEnd =
    count === 0 &&
    !(
      kind === "seqpacket" &&
      (report[Report.controlLength]! > 0 || lastFlagged(host.driver.constants.MSG_CTRUNC))
    )
  return isEnd ? Option.none() : Option.some(build(count, descriptor, landing))
}
