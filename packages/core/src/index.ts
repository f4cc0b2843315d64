/**
 * Sockets for Effect whose state is in their type.
 *
 * @module sockstate
 */
export { Addr, AddressError } from "@sockstate/addr"
export * from "./errors.js"
/** Socket options, each limited by type to the sockets where it works. */
export * as Opt from "./Opt.js"
/** The socket type and everything that is done with one. */
export * as Socket from "./Socket.js"
export type { Bound, Connected, Listening, Unbound } from "./socket/types.js"
/** Make TCP sockets. */
export * as Tcp from "./Tcp.js"
/** Make UDP sockets. */
export * as Udp from "./Udp.js"
