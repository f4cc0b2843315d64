import * as Effect from "effect/Effect"
import type { ConnectError } from "../errors.js"
import { toSockaddr } from "./address.js"
import * as calls from "./calls.js"
import type { Descriptor } from "./Descriptor.js"
import { check, Fault } from "./Fault.js"
import { Handle } from "./Handle.js"
import { ipFamilyOf, lookupFor, needsLookup, resolveAll, withResolved } from "./names.js"
import { backoff, more, type Operation, perform, writing } from "./perform.js"

const connected = (descriptor: Descriptor, peer: Uint8Array): Handle => {
  descriptor.endpoint.connecting = false
  descriptor.endpoint.peer = peer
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
        result = descriptor.host.driver.connect(descriptor.fd, peer)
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
            { address }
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
