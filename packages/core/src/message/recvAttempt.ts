// What every receive of a message has in common.
import { Addr } from "@sockstate/addr"
import { Report, type Result } from "@sockstate/native"
import * as Option from "effect/Option"
import { addressLanding, fromSockaddr, noBytes, report } from "../abi/address.js"
import { allocate, landingBuffer } from "../buffers/landing.js"
import { noteEnd, noteErrno } from "../engine/breakage.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { more, type Progress } from "../engine/operation.js"
import { peerOf } from "../engine/peer.js"
import { refuse } from "../model/Fault.js"
import { end, receivePacket } from "./packetEnds.js"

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

export const assertReadable = ({ endpoint, kernel }: Descriptor, result: Result): void => {
  if (result === kernel.again && endpoint.readShut) throw refuse("UnexpectedEnd", "reading was shut down")
}

/**
 * A buffer for the next message, if `maxBytes` allows more than the usual one holds. Memory follows the message and not the
 * limit: it grows until a peek leaves room to spare. A peek also consumes a pending error, so that is given instead.
 */
export const landingFor = (
  { endpoint, fd, kernel: { driver } }: Descriptor,
  maxBytes: number
): Uint8Array | Result => {
  let landing = landingBuffer()
  // An IP packet always fits, and a stream can be read in pieces.
  while (landing.length < maxBytes && !endpoint.isIp && endpoint.kind !== "stream") {
    const count = driver.recvfrom(fd, landing, landing.length, driver.constants.MSG_PEEK, noBytes, report)
    if (count < 0) return count
    if (count < landing.length) break
    landing = allocate(Math.min(maxBytes, 4 * landing.length))
  }
  return landing
}

type Build<A> = (count: number, descriptor: Descriptor, landing: Uint8Array) => A

/** Turns the result of a receive on a datagram or raw socket into an attempt's progress. `build` makes the message from the last report. */
export const datagramProgress = <A>(
  descriptor: Descriptor,
  count: Result,
  build: Build<A>,
  landing: Uint8Array
): Progress<A> => {
  assertReadable(descriptor, count)
  if (count < 0) return count
  descriptor.kernel.budget.chargeBytes(count)
  return build(count, descriptor, landing)
}

/** Makes one receive on any socket. On a connection the message comes in an Option, which is None at a clean end. */
export const attemptRecv = <A>(
  descriptor: Descriptor,
  receive: () => Result,
  peek: boolean,
  build: Build<A>,
  landing: Uint8Array = noBytes
): Progress<A | Option.Option<A>> => {
  const { endpoint, kernel } = descriptor
  if (endpoint.kind === "datagram" || endpoint.kind === "raw")
    return datagramProgress(descriptor, receive(), build, landing)
  const deliver = (count: Result): Progress<Option.Option<A>> => {
    if (count >= 0) return Option.some(build(descriptor.noteReceived(count, peek), descriptor, landing))
    if (count === end) {
      noteEnd(endpoint)
      return Option.none()
    }
    // On seqpacket the kernel reports a reset ahead of the packets that had arrived.
    const isFirstNews = endpoint.kind === "seqpacket" && endpoint.brokenBy === undefined
    return isFirstNews && count === -kernel.driver.constants["ECONNRESET"]! && noteErrno(endpoint, -count)
      ? more
      : count
  }
  return endpoint.kind === "stream" ? deliver(receive() || end) : receivePacket(descriptor, receive, deliver)
}
