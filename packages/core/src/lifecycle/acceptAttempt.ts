import { Report } from "@sockstate/native"
import { addressLanding, report } from "../abi/address.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { more, type Progress } from "../engine/operation.js"
import type { Owner } from "../engine/Owner.js"
import { codeOf } from "../model/errno.js"
import { AcceptError } from "../model/errors.js"

export const accepting = new Contract({
  error: AcceptError,
  syscall: "accept",
  action: "accept a connection",
  allowed: [{ states: ["Listening"], kinds: ["stream", "seqpacket"] }]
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
export const acceptInto = (
  { endpoint, fd, kernel: { driver } }: Descriptor,
  owner: Owner
): Progress<Handle> => {
  owner.assertOpen()
  const result = driver.accept(fd, addressLanding, report)
  if (result < 0) return perConnection.has(codeOf(driver.constants, -result)) ? more : result
  return Handle.open(endpoint.accepted(addressLanding.slice(0, report[Report.addressLength])), result, owner)
}
