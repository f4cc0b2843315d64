// What must hold before a socket gets another holder.
import type { Descriptor } from "../engine/Descriptor.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { Fault, refuse } from "../model/Fault.js"
import { unmarkPackets } from "../message/packetEnds.js"
import type { OwnedFile } from "./socketFile.js"
import { assertWhole } from "../stream/partialWrites.js"

/** From here on the library keeps no setting of its own on the socket, and assumes nothing of what is queued. */
export const share = (descriptor: Descriptor): void => {
  const { endpoint } = descriptor
  unmarkPackets(descriptor)
  endpoint.isShared = true
  if (endpoint.state !== "Listening") endpoint.drained = endpoint.shortReadDrains = false
}

/** Readies a socket for another owner. It refuses while that owner would miss bytes, unless it `takesUnread`. */
export const prepareToLeave = (descriptor: Descriptor, takesUnread: boolean): void => {
  const { endpoint } = descriptor
  assertWhole(endpoint)
  if (endpoint.writes.first?.isPartWay) throw refuse("PartialWrite", "a write is part-way")
  if (endpoint.holdsInput && !takesUnread)
    throw refuse("UnreadData", "some data has left the kernel but not been read", { cure: "Read it first." })
  if (endpoint.brokenBy !== undefined)
    throw new Fault(endpoint.brokenBy, { cure: "Close it: its next owner would take that for a clean end." })
  share(descriptor)
}

/** Takes over the duty to remove the socket's file. */
export const takeFile = (endpoint: Endpoint): OwnedFile | undefined => {
  const { file } = endpoint
  endpoint.file = undefined
  return file
}
