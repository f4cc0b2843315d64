// Reading more than is asked for, which leaves the rest to the next read.
import { Report, type Result } from "@sockstate/native"
import { noBytes, report } from "../abi/address.js"
import { spaceOf } from "../abi/control.js"
import { ucred } from "../abi/structs.js"
import { ByteQueue } from "../buffers/ByteQueue.js"
import { landingBuffer, landingSize } from "../buffers/landing.js"
import type { Decoder } from "../codec/Decoder.js"
import { cutShort } from "../codec/Flaw.js"
import { blank } from "../codec/Format.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { more } from "../engine/operation.js"
import { Slot } from "../engine/Slot.js"
import { passesCredentials } from "../options/mirrors.js"
import { leftover, settleUnread, stash, unreadLength } from "./readAttempt.js"

/** Descriptors came with a frame's own bytes, and were closed. */
const droppedControl = new Slot<true>()

/** Says, once, whether reading a frame has dropped control data. */
export const takeDroppedControl = (endpoint: Endpoint): boolean => {
  const wasDropped = droppedControl.get(endpoint) === true
  droppedControl.set(endpoint, undefined)
  return wasDropped
}

/** Takes from the kernel only as many of the peeked bytes as the frame needs. The rest keep their control data. */
const takeForFrame = (descriptor: Descriptor, decoder: Decoder, peeked: Uint8Array): Result => {
  const { endpoint, fd, kernel } = descriptor
  const had = unreadLength(endpoint)
  stash(endpoint, peeked)
  const queue = leftover.get(endpoint)!
  let count = 0
  try {
    const wanted = (decoder.measure(queue) || queue.length) - had
    // The peeked bytes only showed where the frame ends.
    if (wanted <= 0) return peeked.length
    // Room for the credentials that every read has once they are asked for, and for nothing else.
    const control = passesCredentials.get(endpoint) ? new Uint8Array(spaceOf(ucred.size)) : noBytes
    count = kernel.driver.recvmsg(fd, [peeked.subarray(0, wanted)], 0, noBytes, control, report)
    if (count > 0 && report[Report.flags]! & kernel.driver.constants.MSG_CTRUNC)
      droppedControl.set(endpoint, true)
    if (count !== wanted) decoder.forget()
    return descriptor.noteReceived(count, false)
  } finally {
    queue.truncate(had + Math.max(count, 0))
    settleUnread(endpoint)
  }
}

const noneUnread = new ByteQueue()

/** The length of the frame that the end of the stream completes, or zero at a clean end between frames. */
const measureAtEnd = (endpoint: Endpoint, decoder: Decoder): number => {
  const queue = leftover.get(endpoint) ?? noneUnread
  // Our own shutdown looks like an end too, but the peer's frame may well go on.
  if (endpoint.readShut && queue.length > 0) throw cutShort(queue.length, decoder.offset)
  return decoder.measureAtEnd(queue)
}

/**
 * One read into the unread bytes, for a frame that they do not yet hold. A positive result means that there may be one
 * now, and zero is a clean end between frames.
 */
export const readAhead = (descriptor: Descriptor, decoder: Decoder): Result => {
  const { endpoint, fd, kernel } = descriptor
  const landing = landingBuffer()
  let length = landingSize
  leftover.get(endpoint)?.shrink()
  if (endpoint.family === "unix" && descriptor.filter === undefined) {
    // A plain read closes any descriptors on its way, and a peek tells of them without that.
    const { MSG_CTRUNC, MSG_PEEK } = kernel.driver.constants
    const peeked = kernel.driver.recvfrom(fd, landing, length, MSG_PEEK, noBytes, report)
    if (peeked < 0) return peeked
    if (peeked > 0 && report[Report.flags]! & MSG_CTRUNC)
      return takeForFrame(descriptor, decoder, landing.subarray(0, peeked))
    length = peeked || length
  }
  const count = descriptor.wire.recv(landing, length, false, true)
  if (count > 0) stash(endpoint, landing.subarray(0, count))
  return count === 0 ? measureAtEnd(endpoint, decoder) : count
}

/**
 * The value of the next frame among the unread bytes, or `blank` if there is none yet. It gives `more` once it has passed
 * over `mostBlanks` frames that hold no value, so that a flood of those is charged to the budget.
 */
export const takeFrame = <A>(
  endpoint: Endpoint,
  decoder: Decoder<A>,
  skipsFlawed: boolean,
  mostBlanks: number = 32
): A | typeof blank | typeof more => {
  const queue = leftover.get(endpoint)
  if (queue === undefined) return blank
  try {
    for (let blanks = 0; blanks < mostBlanks; blanks++) {
      if (decoder.measure(queue) === 0) return blank
      const value = decoder.take(queue, skipsFlawed)
      if (value !== blank) return value
    }
    return more
  } finally {
    settleUnread(endpoint)
  }
}
