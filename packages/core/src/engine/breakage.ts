// The kernel reports a broken connection once, to whichever call comes first, and a clean end ever after.
import { codeOf } from "../model/errno.js"
import { Fault } from "../model/Fault.js"
import type { Endpoint } from "./Endpoint.js"

// Not EPIPE, which follows a peer that had ended its stream properly.
const breaking = new Set<string | undefined>([
  "ECONNABORTED",
  "ECONNREFUSED",
  "ECONNRESET",
  "EHOSTDOWN",
  "EHOSTUNREACH",
  "ENETRESET",
  "ENETUNREACH",
  "ETIMEDOUT"
])

/** Remembers an errno that any call met, if it means that the connection is broken. Says whether it does. */
export const noteErrno = (endpoint: Endpoint, errno: number): boolean => {
  const { kernel, kind, state } = endpoint
  const isConnection = state === "Connected" && (kind === "stream" || kind === "seqpacket")
  if (!isConnection || !breaking.has(codeOf(kernel.driver.constants, errno))) return false
  endpoint.brokenBy ??= errno
  return true
}

/** For a receive that found the end. It throws unless that is a clean one. */
export const noteEnd = (endpoint: Endpoint): void => {
  if (endpoint.brokenBy !== undefined) throw new Fault(endpoint.brokenBy)
  endpoint.inputEnded = !endpoint.readShut
}
