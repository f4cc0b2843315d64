// The kernel's structs, under their C names. A test compares each size with the system headers'.
import { bytes, int32, struct, uint32, uint64 } from "./layout.js"

export const cmsghdr = struct({ length: uint64, level: int32, type: int32 })
export const ip_mreqn = struct({ group: bytes(4), address: bytes(4), index: int32 })
export const ipv6_mreq = struct({ group: bytes(16), index: uint32 })
export const ucred = struct({ pid: int32, uid: uint32, gid: uint32 })
