// The control messages of Unix sockets: descriptors and credentials.
import type { Constants } from "@sockstate/native"
import * as Option from "effect/Option"
import type { UnixOutgoing } from "./sendMsg.js"
import { invalidArgument } from "../model/arguments.js"
import { type ControlMessage, maxFds } from "../abi/control.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { refuse } from "../model/Fault.js"
import { numberOf } from "../engine/OwnedFd.js"
import { ucred } from "../abi/structs.js"

/** Who a process is, as the kernel vouches. */
export interface Credentials {
  /** None when the process is in a pid namespace that this one cannot see. */
  readonly pid: Option.Option<number>
  readonly uid: number
  readonly gid: number
}

const nobody = 0xffff_ffff

export const decodeCredentials = (bytes: Uint8Array): Option.Option<Credentials> => {
  const { gid, pid, uid } = ucred.decode(bytes)
  return uid === nobody
    ? Option.none()
    : Option.some({ pid: pid === 0 ? Option.none() : Option.some(pid), uid, gid })
}

export const unixControl = (
  { family, host }: Endpoint,
  { credentials, fds }: UnixOutgoing
): Array<ControlMessage> => {
  if (fds === undefined && credentials === undefined) return []
  if (family !== "unix") throw refuse("WrongFamily", "only a Unix socket carries descriptors or credentials")
  const { SCM_CREDENTIALS, SCM_RIGHTS, SOL_SOCKET: level } = host.driver.constants
  const messages: Array<ControlMessage> = []
  if (fds !== undefined && !Array.isArray(fds)) throw invalidArgument("fds", "an array", fds)
  if (fds !== undefined && fds.length > 0) {
    if (fds.length > maxFds) {
      throw refuse(
        "LimitExceeded",
        `there are ${fds.length} descriptors, and one message carries at most ${maxFds}`
      )
    }
    const numbers = Int32Array.from(fds, (source) => numberOf(source, host))
    messages.push({ level, type: SCM_RIGHTS, data: new Uint8Array(numbers.buffer) })
  }
  if (credentials !== undefined) {
    const data = ucred.encode(credentials === true ? host.driver.identity() : credentials)
    messages.push({ level, type: SCM_CREDENTIALS, data })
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
