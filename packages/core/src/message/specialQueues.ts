// Receiving the out-of-band byte, or an entry of the error queue. A protocol that lacks one ignores the flag and
// hands out ordinary data, so each is asked for only once poll(2) has seen it.
import { Addr } from "@sockstate/addr"
import { socketAddress } from "@sockstate/addr/siblings"
import { Report, type Result } from "@sockstate/native"
import * as Option from "effect/Option"
import { report } from "../abi/address.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Progress } from "../engine/operation.js"
import { check, refuse } from "../model/Fault.js"
import { constant, sockopt } from "../options/access.js"
import { boolean } from "../options/codecs.js"
import { takeErrno } from "../options/pendingError.js"
import { assertReadable, lastSender } from "./recvAttempt.js"

export const queues = ["outOfBand", "errorQueue"] as const
export type Queue = (typeof queues)[number]

export const assertHasQueue = (descriptor: Descriptor, queue: Queue, peek: boolean): void => {
  const { family, kind } = descriptor.endpoint
  if (queue === "errorQueue") {
    if (family === "unix") throw refuse("WrongFamily", "a Unix socket has no error queue")
    if (peek) throw refuse("InvalidArgument", "the kernel cannot peek at the error queue")
  } else if (kind !== "stream") {
    throw refuse("WrongKind", "only a stream has out-of-band data")
  } else if (sockopt("SOL_SOCKET", "SO_OOBINLINE", boolean).get(descriptor)) {
    throw refuse("InvalidArgument", "with OutOfBandInline on, the byte comes with the ordinary data")
  }
}

/** A report on something that an unconnected socket sent may name nobody. */
export const lastReporter = (descriptor: Descriptor): Addr.Addr => {
  const { family, isIp, state } = descriptor.endpoint
  return report[Report.addressLength] === 0 && isIp && state !== "Connected"
    ? socketAddress(family === "ipv4" ? Addr.unspecifiedV4 : Addr.unspecifiedV6, 0)
    : lastSender(descriptor)
}

const receiveUrgent = <A>(
  descriptor: Descriptor,
  receive: () => Result,
  build: (count: number) => A
): Progress<Option.Option<A>> => {
  const { endpoint, fd, kernel } = descriptor
  const [POLLPRI, POLLRDHUP] = [constant(descriptor, "POLLPRI"), constant(descriptor, "POLLRDHUP")]
  // A read stops short at the mark, and once the byte is taken no event says so.
  endpoint.drained = endpoint.shortReadDrains = false
  const events = check(kernel.driver.poll(fd, POLLPRI | POLLRDHUP))
  if (events & POLLPRI) {
    const count = receive()
    if (count > 0) return Option.some(build(count))
  }
  if ((events & POLLRDHUP) === 0) return kernel.again
  takeErrno(descriptor)
  return endpoint.brokenBy === undefined ? Option.none() : -endpoint.brokenBy
}

/** One attempt. `build` makes the message from the last report. */
export const receiveSpecial = <A>(
  descriptor: Descriptor,
  queue: Queue,
  receive: () => Result,
  build: (count: number) => A
): Progress<A | Option.Option<A>> => {
  if (queue === "outOfBand") return receiveUrgent(descriptor, receive, build)
  const { endpoint, fd, kernel } = descriptor
  // Every IP protocol heeds this flag.
  const isDue = endpoint.isIp || (check(kernel.driver.poll(fd, 0)) & kernel.driver.constants.POLLERR) !== 0
  const count = isDue ? receive() : kernel.again
  assertReadable(descriptor, count)
  if (count < 0) return count
  // An entry may have no bytes, and is no end.
  return endpoint.kind === "stream" || endpoint.kind === "seqpacket"
    ? Option.some(build(count))
    : build(count)
}
