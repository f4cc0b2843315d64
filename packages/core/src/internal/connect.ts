import * as Effect from "effect/Effect"
import type { ConnectError } from "../errors.js"
import { toSockaddr } from "./address.js"
import * as calls from "./calls.js"
import type { Descriptor } from "./Descriptor.js"
import { check } from "./Fault.js"
import { Handle } from "./Handle.js"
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

export const connectSocket = (socket: unknown, address: unknown): Effect.Effect<Handle, ConnectError> => {
  if (Handle.is(socket) && (socket.kind === "datagram" || socket.kind === "raw")) {
    return calls.connect.run(
      socket,
      (descriptor) => {
        const peer = toSockaddr(address, socket.family)
        check(descriptor.host.driver.connect(descriptor.fd, peer))
        return connected(descriptor, peer)
      },
      { address }
    )
  }
  return Effect.suspend(() => {
    // Stays undefined when the handle was refused, since the socket then belongs to another handle or state.
    let admitted: Descriptor | undefined
    const prepare = (descriptor: Descriptor): Operation<Handle> => {
      admitted = descriptor
      descriptor.endpoint.connecting = true
      return handshake(descriptor, toSockaddr(address, descriptor.endpoint.family))
    }
    return Effect.onError(
      perform(calls.connect, writing, socket, prepare, { address }),
      () => admitted?.closeEarly() ?? Effect.void
    )
  })
}
