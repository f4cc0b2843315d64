import { Report } from "@sockstate/native"
import { AcceptError } from "../model/errors.js"
import { addressLanding, report } from "../abi/address.js"
import { Call } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { codeOf } from "../model/errno.js"
import { Handle } from "../engine/Handle.js"
import type { Owner } from "../engine/Owner.js"
import { more, type Step } from "../engine/operation.js"

export const accepting = new Call({
  error: AcceptError,
  syscall: "accept",
  action: "accept a connection",
  where: [{ states: ["Listening"], kinds: ["stream", "seqpacket"] }]
})

// accept(2) passes on what befell one queued connection; the listener itself is well.
const perConnection = new Set<string | undefined>([
  "ECONNABORTED",
  "EHOSTDOWN",
  "EHOSTUNREACH",
  "ENETDOWN",
  "ENETUNREACH",
  "ENONET",
  "ENOPROTOOPT",
  "EPROTO"
])

/** One accept(2). */
export const acceptInto = ({ endpoint, fd, host: { driver } }: Descriptor, owner: Owner): Step<Handle> => {
  owner.assertOpen()
  const result = driver.accept(fd, addressLanding, report)
  if (result < 0) return perConnection.has(codeOf(driver.constants, -result)) ? more : result
  return Handle.open(endpoint.accepted(addressLanding.slice(0, report[Report.addressLength])), result, owner)
}
