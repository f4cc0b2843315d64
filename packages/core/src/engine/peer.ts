import type { Addr } from "@sockstate/addr"
import { addressLanding, fromSockaddr } from "../abi/address.js"
import { check } from "../model/Fault.js"
import type { Descriptor } from "./Descriptor.js"

export const peerOf = ({ endpoint: { peer }, fd, kernel: { driver } }: Descriptor): Addr.Addr => {
  const result = driver.getpeername(fd, addressLanding)
  return result === -driver.constants.ENOTCONN && peer !== undefined
    ? fromSockaddr(peer, 0, peer.length)
    : fromSockaddr(addressLanding, 0, check(result, { syscall: "getpeername" }))
}
