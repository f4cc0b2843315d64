import type { Descriptor } from "./Descriptor.js"
import { refuse } from "./Fault.js"
import { markPackets } from "./receiving.js"
import { assertWhole } from "./torn.js"

/** Readies a socket for another owner. It refuses while that owner would miss bytes, unless it `takesUnread`. */
export const prepareToLeave = (descriptor: Descriptor, takesUnread: boolean): void => {
  const { endpoint } = descriptor
  assertWhole(endpoint)
  if (endpoint.writes.first?.isPartWay) throw refuse("PartialWrite", "a write is part-way")
  if (endpoint.holdsInput && !takesUnread)
    throw refuse("UnreadData", "some data has left the kernel but not been read", { cure: "Read it first." })
  markPackets(descriptor, false)
}
