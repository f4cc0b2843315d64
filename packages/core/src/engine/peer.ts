import type { Addr } from "@sockstate/addr"
import { addressLanding, fromSockaddr } from "../abi/address.js"
import { check } from "../model/Fault.js"
import type { Descriptor } from "./Descriptor.js"
import type { Endpoint } from "./Endpoint.js"
import { Slot } from "./Slot.js"

/** The client that a trusted proxy has named. Messages name it in place of the proxy. */
export const proxiedClient = new Slot<Addr.Addr>()

/** The client of a connection that was accepted, even if that has closed since. */
export const clientOf = (endpoint: Endpoint): Addr.Addr =>
  proxiedClient.get(endpoint) ?? fromSockaddr(endpoint.peer!, 0, endpoint.peer!.length)

export const peerOf = ({ endpoint: { peer }, fd, kernel: { driver } }: Descriptor): Addr.Addr => {
  const result = driver.getpeername(fd, addressLanding)
  return result === -driver.constants.ENOTCONN && peer !== undefined
    ? fromSockaddr(peer, 0, peer.length)
    : fromSockaddr(addressLanding, 0, check(result, { syscall: "getpeername" }))
}
