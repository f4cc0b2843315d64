// On seqpacket, zero bytes means both "empty packet" and "peer closed"; only a packet carries a timestamp.
import { Report, type Result } from "@sockstate/native"
import { report } from "../abi/address.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Slot } from "../engine/Slot.js"
import { sockopt } from "../options/access.js"
import { boolean } from "../options/codecs.js"

const timestamps = sockopt("SOL_SOCKET", "SO_TIMESTAMP", boolean)
const fineTimestamps = sockopt("SOL_SOCKET", "SO_TIMESTAMPNS", boolean)

/** `SO_TIMESTAMP` is on, and the library turned it on. */
export const isMarked = new Slot<true>({ onShare: (descriptor) => unmarkPackets(descriptor) })

const markPackets = (descriptor: Descriptor): void => {
  const { endpoint } = descriptor
  // Timestamps that somebody asked for serve as well, and stay theirs.
  if (isMarked.get(endpoint) || timestamps.get(descriptor) || fineTimestamps.get(descriptor)) return
  timestamps.set(descriptor, true)
  isMarked.set(endpoint, true)
}

const unmarkPackets = (descriptor: Pick<Descriptor, "endpoint" | "fd" | "kernel">): void => {
  if (!isMarked.get(descriptor.endpoint)) return
  timestamps.set(descriptor, false)
  isMarked.set(descriptor.endpoint, undefined)
}

/** Stands for the end among the results of a receive. It is no errno. */
export const end = -4096

/**
 * Makes one receive on a seqpacket socket, and gives what `deliver` makes of its count, or of {@link end}.
 * Timestamps would crowd out another holder's descriptors, so a shared socket has them only for the length of a
 * receive that could meet the end.
 */
export const receivePacket = <A>(
  descriptor: Descriptor,
  receive: () => Result,
  deliver: (result: Result) => A
): A => {
  const { endpoint, fd, kernel } = descriptor
  const { MSG_CTRUNC, POLLIN, POLLRDHUP } = kernel.driver.constants
  if (endpoint.isShared) {
    const events = kernel.driver.poll(fd, POLLIN | POLLRDHUP!)
    if (events === 0) return deliver(kernel.again)
    if (events === POLLIN) return deliver(receive())
  }
  markPackets(descriptor)
  try {
    const count = receive()
    const isStamped = report[Report.controlLength]! > 0 || (report[Report.flags]! & MSG_CTRUNC) !== 0
    return deliver(count === 0 && !isStamped ? end : count)
  } finally {
    if (endpoint.isShared) unmarkPackets(descriptor)
  }
}
