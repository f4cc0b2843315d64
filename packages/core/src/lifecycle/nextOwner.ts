// What must hold before a socket gets another holder.
import { host } from "@sockstate/native"
import type { Descriptor } from "../engine/Descriptor.js"
import { eachDuty, holdsInput } from "../engine/Slot.js"
import { Fault, refuse } from "../model/Fault.js"

/** Readies a socket for another owner. It refuses while that owner would miss bytes, unless it `takesUnread`. */
export const prepareForNextOwner = (descriptor: Descriptor, takesUnread: boolean): void => {
  const { endpoint } = descriptor
  if (descriptor.kernel.driver.system === host.system && !host.hasDescriptors)
    throw refuse("Unsupported", `on ${host.system} a socket is no descriptor that other code could take`)
  endpoint.writes.forceFlush()
  eachDuty(endpoint, ({ assertCanHandOver }) => assertCanHandOver?.(endpoint))
  if (endpoint.writes.members.some(({ isAccepted, isPartWay }) => isAccepted || isPartWay))
    throw refuse("PartialWrite", "a write is part-way")
  if (holdsInput(endpoint) && !takesUnread)
    throw refuse("UnreadData", "some data has left the kernel but not been read", { cure: "Read it first." })
  if (endpoint.brokenBy !== undefined)
    throw new Fault(endpoint.brokenBy, { cure: "Close it: its next owner would take that for a clean end." })
  descriptor.share()
}
