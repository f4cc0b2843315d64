// The control messages of Unix sockets: descriptors and credentials.
import type { Constants } from "@sockstate/native"
import { type ControlMessage, maxFds } from "../abi/control.js"
import { ucred } from "../abi/structs.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { Handle } from "../engine/Handle.js"
import { numberOf } from "../engine/OwnedFd.js"
import { invalidArgument } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import type * as Fd from "../model/fdTypes.js"
import { constant } from "../options/access.js"

/** The receiver could write into the middle of frames that are still buffered here, so those must have left. */
const flushBeforePassing = (source: unknown, channel: Endpoint): void => {
  if (!Handle.is(source)) return
  const { endpoint } = Handle.assertLive(source)
  // A message that carries its own socket is queued behind that socket's frames.
  if (endpoint === channel) return
  endpoint.writes.forceFlush()
  if (endpoint.writes.hasAccepted)
    throw refuse("PartialWrite", "a socket to pass has buffered output that the kernel has no room for", {
      cure: "Wait for Framed.flush first."
    })
}

export const unixControl = (channel: Endpoint, { credentials, fds }: UnixOutgoing): Array<ControlMessage> => {
  const { family, kernel } = channel
  if (fds === undefined && credentials === undefined) return []
  if (family !== "unix") throw refuse("WrongFamily", "only a Unix socket carries descriptors or credentials")
  const { SOL_SOCKET: level } = kernel.driver.constants
  const messages: Array<ControlMessage> = []
  if (fds !== undefined && !Array.isArray(fds)) throw invalidArgument("fds", "an array", fds)
  if (fds !== undefined && fds.length > 0) {
    if (fds.length > maxFds) {
      throw refuse(
        "LimitExceeded",
        `there are ${fds.length} descriptors, and one message carries at most ${maxFds}`
      )
    }
    for (const source of fds) flushBeforePassing(source, channel)
    const numbers = Int32Array.from(fds, (source) => numberOf(source, kernel))
    messages.push({ level, type: constant({ kernel }, "SCM_RIGHTS"), data: new Uint8Array(numbers.buffer) })
  }
  if (credentials !== undefined) {
    const data = ucred.encode(credentials === true ? kernel.driver.identity() : credentials)
    messages.push({ level, type: constant({ kernel }, "SCM_CREDENTIALS"), data })
  }
  return messages
}

/** The descriptors in a received control message; undefined if it is of another type. */
export const descriptorsIn = (
  { data, level, type }: ControlMessage,
  constants: Constants
): Array<number> | undefined =>
  level === constants.SOL_SOCKET && (type === constants.SCM_RIGHTS || type === constants.SCM_PIDFD)
    ? [...new Int32Array(data.buffer, 0, data.length >> 2)].filter((fd) => fd >= 0)
    : undefined

/** What only a Unix socket can send. */
export interface UnixOutgoing {
  /**
   * Up to 253 descriptors. The receiver gets copies; these keep their owners. A socket's buffered frames are written
   * first, and if the kernel has no room for them the call fails with reason `"PartialWrite"`.
   */
  readonly fds?: ReadonlyArray<Fd.Source> | undefined
  /** Credentials for the kernel to vouch for; `true` means this process's. */
  readonly credentials?:
    true | { readonly pid: number; readonly uid: number; readonly gid: number } | undefined
}
