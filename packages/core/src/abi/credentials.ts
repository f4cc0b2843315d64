import * as Option from "effect/Option"
import { ucred } from "./structs.js"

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
