// What becomes of the rest of a skipped frame or a stopped body when its Framed ends. It must never pass for frames.
import { Decoder } from "../codec/Decoder.js"
import type { Format } from "../codec/Format.js"
import type { Span } from "../codec/Span.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { Slot } from "../engine/Slot.js"
import { refuse } from "../model/Fault.js"
import { unreadLength } from "../stream/readAttempt.js"
import { Body } from "./Body.js"
import type { Framer } from "./Framer.js"

const leftBehind = new Slot<{ readonly position: number; readonly remnants: Array<Span> }>()

/** How many bytes of the stream have been consumed, by any call. */
const positionOf = (endpoint: Endpoint): number => endpoint.reads.bytes - unreadLength(endpoint)

/** For a Framed whose scope has closed. It leaves its remnants to the next one on the connection. */
export const leaveRemnants = ({ decoder, sender }: Framer): void => {
  const { endpoint } = sender.descriptor
  const { remnants } = decoder
  if (remnants.length > 0) leftBehind.set(endpoint, { position: positionOf(endpoint), remnants })
}

/** The decoder of a new Framed. It discards what an earlier one left, unless a plain read has taken charge of that. */
export const firstDecoder = (endpoint: Endpoint, format: Format): Decoder => {
  const decoder = Decoder.atStart(format)
  const left = leftBehind.get(endpoint)
  leftBehind.set(endpoint, undefined)
  if (left?.position === positionOf(endpoint)) for (const remnant of left.remnants) decoder.discard(remnant)
  return decoder
}

/** Throws unless the next unread byte is the first of a frame. */
export const assertBetweenFrames = ({ decoder, sender }: Framer): void => {
  if (sender.descriptor.endpoint.reads.members.some((member) => member instanceof Body))
    throw refuse("UnreadData", "a body is being read", { cure: "Run its Stream to the end first." })
  const [remnant] = decoder.remnants
  if (remnant !== undefined)
    throw refuse("UnreadData", `the rest of a ${remnant.kind} has not been discarded yet`, {
      cure: "Receive the next frame first, which discards it."
    })
}
