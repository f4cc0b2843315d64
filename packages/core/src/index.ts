/**
 * Sockets for Effect whose state is in their type.
 *
 * @module sockstate
 */
export { Addr, AddressError } from "@sockstate/addr"
/** Take the sockets that systemd, or another launcher, passed in `LISTEN_FDS`. */
export * as Activation from "./Activation.js"
/** Share one framed connection among many requests. */
export * as Client from "./Client.js"
/** Read and write control messages of any level and type. */
export * as Cmsg from "./Cmsg.js"
/** Cut a stream of bytes into values, and back, with no I/O. */
export * as Codec from "./Codec.js"
/** Lay values out as C does, for options and control messages. */
export * as CStruct from "./CStruct.js"
export * from "./model/errors.js"
/** Owned and borrowed file descriptors. */
export * as Fd from "./Fd.js"
/** Send and receive the values of a codec on a connection. */
export * as Framed from "./Framed.js"
/** Socket options, each limited by type to the sockets where it works. */
export * as Opt from "./Opt.js"
/** Turn host names into addresses, with a resolver that can be replaced. */
export * as Resolver from "./Resolver.js"
/** Reusable steps that take a socket from one state to another. */
export * as Setup from "./Setup.js"
/** The socket type and everything that is done with one. */
export * as Socket from "./Socket.js"
export type { Bound, Connected, Listening, Unbound } from "./model/types.js"
/** Sockets described as data, for configuration. */
export * as Spec from "./Spec.js"
/** Make TCP sockets. */
export * as Tcp from "./Tcp.js"
/** Put a connection under TLS. */
export * as Tls from "./Tls.js"
/** Work with proxies. */
export * as Tunnel from "./Tunnel.js"
/** Make UDP sockets. */
export * as Udp from "./Udp.js"
/** Make Unix-domain sockets, and identify their peers. */
export * as Unix from "./Unix.js"
