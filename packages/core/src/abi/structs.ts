// The kernel's structs, under their C names. A test compares each size with the system headers'.
import { bytes, int32, int64, struct, uint16, uint32, uint64, uint8 } from "./layout.js"

export const cmsghdr = struct({ length: uint64, level: int32, type: int32 })
export const ip_mreqn = struct({ group: bytes(4), address: bytes(4), index: int32 })
export const ip_mreq_source = struct({ group: bytes(4), address: bytes(4), source: bytes(4) })
export const ipv6_mreq = struct({ group: bytes(16), index: uint32 })
export const ucred = struct({ pid: int32, uid: uint32, gid: uint32 })
export const group_source_req = struct({
  index: uint32,
  padding: uint32,
  group: bytes(128),
  source: bytes(128)
})
export const in_pktinfo = struct({ index: int32, local: bytes(4), destination: bytes(4) })
export const in6_pktinfo = struct({ address: bytes(16), index: uint32 })
export const linger = struct({ on: int32, seconds: int32 })
export const sock_filter = struct({ code: uint16, jt: uint8, jf: uint8, k: uint32 })
export const timespec = struct({ seconds: int64, nanos: int64 })
