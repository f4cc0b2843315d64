import type { Addr } from "@sockstate/addr"
import { describe } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { addressLanding, fromSockaddr } from "../abi/address.js"
import { Contract } from "../engine/Contract.js"
import { Handle } from "../engine/Handle.js"
import { peerOf } from "../engine/peer.js"
import { InspectError, PendingError } from "../model/errors.js"
import { check, Fault } from "../model/Fault.js"
import type * as Fd from "../model/fdTypes.js"
import { phantom } from "../model/phantom.js"
import type { Bound, Connected, Family, Kind, Listening, Socket, SocketLike, State } from "../model/types.js"
import { takeErrno } from "../options/pendingError.js"

const terms = { error: InspectError, takesTls: true }

const contracts = {
  fd: new Contract({ error: InspectError, syscall: "fcntl", action: "borrow the descriptor" }),
  localAddress: new Contract({
    ...terms,
    syscall: "getsockname",
    action: "get the local address",
    allowed: [{ states: ["Bound", "Listening", "Connected"] }, { families: ["unix"] }]
  }),
  peerAddress: new Contract({
    ...terms,
    syscall: "getpeername",
    action: "get the peer's address",
    allowed: [{ states: ["Connected"] }]
  }),
  takeError: new Contract({ ...terms, syscall: "getsockopt", action: "take the pending error" }),
  pending: new Contract({ error: PendingError, syscall: "getsockopt", action: "complete an earlier call" })
}

/**
 * Whether a value is a socket. A TLS connection is not.
 *
 * @category guards
 */
export const isSocket = (value: unknown): value is Socket => Handle.is(value) && !Handle.isEncrypted(value)

/**
 * The socket's own address, from getsockname(2). It shows the port that the kernel chose.
 *
 * @category inspecting
 */
export const localAddress = <
  T extends SocketLike<Bound | Listening | Connected> | SocketLike<State, Kind, "unix">
>(
  self: T
): Effect.Effect<Addr.OfFamily<T["family"]>, InspectError> =>
  contracts.localAddress.run(self, ({ endpoint, fd, kernel }) => {
    endpoint.noteLocal(fromSockaddr(addressLanding, 0, check(kernel.driver.getsockname(fd, addressLanding))))
    return phantom(endpoint.local)
  })

/**
 * The peer's address, from getpeername(2). It stays known after the connection is reset.
 *
 * @category inspecting
 */
export const peerAddress = <F extends Family>(
  self: SocketLike<Connected, Kind, F>
): Effect.Effect<Addr.OfFamily<F>, InspectError> =>
  contracts.peerAddress.run(self, (descriptor) => phantom(peerOf(descriptor)))

/** How many bytes a connection has moved. */
export interface Stats {
  readonly bytesRead: number
  readonly bytesWritten: number
}

/**
 * How many bytes the library has read from a connection and written to it, through any of its handles or clones, also after
 * it has closed. Under TLS these are the application's bytes, not the records'. A frame that is still buffered is not yet written.
 *
 * @category inspecting
 */
export const stats = (self: SocketLike<Connected, "stream" | "seqpacket">): Effect.Effect<Stats> =>
  Effect.sync(() => {
    if (!Handle.is(self)) throw new TypeError(`Socket.stats needs a connection, not ${describe(self)}`)
    const { reads, writes } = Handle.descriptorOf(self).endpoint
    return { bytesRead: reads.bytes, bytesWritten: writes.bytes }
  })

/**
 * The descriptor's number, borrowed: do not close it, or use it after the socket has closed.
 *
 * @category file descriptors
 */
export const fd = (self: Socket): Effect.Effect<Fd.Borrowed, InspectError> =>
  contracts.fd.run(self, (descriptor) => {
    descriptor.share()
    return phantom(descriptor.fd)
  })

/**
 * Takes and clears the error that the kernel has stored on the socket (`SO_ERROR`), such as an ICMP refusal.
 *
 * @category inspecting
 */
export const takeError = (self: SocketLike): Effect.Effect<Option.Option<PendingError>, InspectError> =>
  contracts.takeError.run(self, (descriptor) => {
    const errno = takeErrno(descriptor)
    return errno === 0 ? Option.none() : Option.some(contracts.pending.error(new Fault(errno), self))
  })
