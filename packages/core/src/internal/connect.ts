import { Addr } from "@sockstate/addr"
import type { Result } from "@sockstate/native"
import * as Effect from "effect/Effect"
import type { ConnectError } from "../errors.js"
import { addressLanding, fromSockaddr, noPeer, toSockaddr } from "./address.js"
import * as calls from "./calls.js"
import { boolean } from "./codecs.js"
import type { Descriptor } from "./Descriptor.js"
import { check, Fault } from "./Fault.js"
import { Handle } from "./Handle.js"
import { ipFamilyOf, lookupFor, needsLookup, resolveAll, withResolved } from "./names.js"
import { sockopt } from "./option.js"
import { backoff, more, type Operation, writing } from "./operation.js"
import { perform } from "./perform.js"

/** The unspecified address stands for one of this host's, and only the kernel knows which. */
const actualPeer = ({ endpoint, fd, host }: Descriptor, dialled: Uint8Array): Uint8Array => {
  const isVague =
    endpoint.isIp && Addr.isUnspecified(fromSockaddr(dialled, 0, dialled.length) as Addr.IpSocket)
  const length = isVague ? host.driver.getpeername(fd, addressLanding) : 0
  return length > 0 ? addressLanding.slice(0, length) : dialled
}

const connected = (descriptor: Descriptor, peer: Uint8Array): Handle => {
  descriptor.endpoint.connecting = false
  descriptor.endpoint.peer = actualPeer(descriptor, peer)
  return Handle.transition(descriptor, "Connected")
}

/** Repeating connect(2) reports the attempt's progress, so a wake-up for nothing cannot pass for success. */
const handshake = (descriptor: Descriptor, peer: Uint8Array): Operation<Handle> => {
  const { again, driver } = descriptor.host
  const { EALREADY, EINPROGRESS, EISCONN } = driver.constants
  let started = false
  let refusals = 0
  return {
    attempt: () => {
      const result = driver.connect(descriptor.fd, peer)
      if (result === 0 || (started && result === -EISCONN)) return connected(descriptor, peer)
      if (result === -EINPROGRESS && !started) {
        started = true
        // On loopback the handshake is already over.
        return more
      }
      if (result === -EALREADY || result === -EINPROGRESS) return again
      // A Unix listener's backlog is full. Nothing is in progress, and the socket polls writable all the same.
      if (result === again && descriptor.endpoint.family === "unix")
        return backoff(descriptor.host, refusals++)
      return check(result)
    }
  }
}

const passCredentials = sockopt("SOL_SOCKET", "SO_PASSCRED", boolean)

/** connect(2) on a datagram socket. The kernel binds an Unbound one first, so a failure must not get that far. */
const associate = (descriptor: Descriptor, peer: Uint8Array): Result => {
  const { endpoint, fd, host } = descriptor
  const isUnbound = endpoint.state === "Unbound"
  // A Unix socket is bound only while it asks for credentials, and can never be unbound.
  if (isUnbound && endpoint.passesCredentials) {
    passCredentials.set(descriptor, false)
    const trial = host.driver.connect(fd, peer)
    passCredentials.set(descriptor, true)
    if (trial < 0) return trial
  }
  const result = host.driver.connect(fd, peer)
  if (result < 0 && isUnbound && endpoint.isIp) host.driver.connect(fd, noPeer)
  return result
}

/** Tries each address in turn; the last one's error stands. */
const connectDatagram = (
  socket: Handle,
  address: unknown,
  candidates: ReadonlyArray<unknown>
): Effect.Effect<Handle, ConnectError> =>
  calls.connect.run(
    socket,
    (descriptor) => {
      let result = 0
      for (const candidate of candidates) {
        const peer = toSockaddr(candidate, socket.family)
        result = associate(descriptor, peer)
        if (result === 0) return connected(descriptor, peer)
      }
      throw new Fault(-result)
    },
    { address }
  )

const connectStream = (socket: unknown, address: unknown): Effect.Effect<Handle, ConnectError> =>
  Effect.uninterruptibleMask((restore) =>
    // A handle that is refused here belongs to a socket in another state, which must stay open.
    Effect.flatMap(
      calls.connect.run(socket, (descriptor) => descriptor, { address }),
      (descriptor) => {
        const { endpoint } = descriptor
        let began = false
        const connecting = withResolved(calls.connect, socket, address, (peer) =>
          perform(
            calls.connect,
            writing,
            socket,
            () => {
              began = endpoint.connecting = true
              return handshake(descriptor, toSockaddr(peer, endpoint.family))
            },
            undefined,
            address
          )
        )
        // During a lookup another call may have moved the socket on.
        const isOurs = (): boolean => began || (descriptor.handle === socket && !endpoint.connecting)
        return Effect.onError(restore(connecting), () => (isOurs() ? descriptor.closeEarly() : Effect.void))
      }
    )
  )

export const connectSocket = (socket: unknown, address: unknown): Effect.Effect<Handle, ConnectError> => {
  if (!Handle.is(socket) || socket.kind === "stream" || socket.kind === "seqpacket")
    return connectStream(socket, address)
  const family = needsLookup(address) ? ipFamilyOf(socket) : undefined
  return family === undefined
    ? connectDatagram(socket, address, [address])
    : Effect.flatMap(lookupFor(calls.connect, socket, address, resolveAll(address, family)), (all) =>
        connectDatagram(socket, address, all)
      )
}
