import { Addr } from "@sockstate/addr"
import type { Result } from "@sockstate/native"
import * as Effect from "effect/Effect"
import { addressLanding, fromSockaddr, noPeer, toSockaddr } from "../abi/address.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { backoff, more, type Operation, writing } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import type { ConnectError, Reason } from "../model/errors.js"
import { check, type Fault, refuse } from "../model/Fault.js"
import { noteDialled } from "../names/dialled.js"
import { inputsOf, ipFamilyOf, lookupFor, needsLookup, resolveFor, withResolved } from "../names/resolving.js"
import { sockopt } from "../options/access.js"
import { boolean } from "../options/codecs.js"
import { reachOf, toDestination } from "../options/dualStack.js"
import { lingering } from "../options/lingering.js"
import { passesCredentials } from "../options/mirrors.js"
import { joined } from "./attempts.js"
import * as transitionTable from "./transitionTable.js"

/** The unspecified address stands for one of this host's, and only the kernel knows which. */
const actualPeer = ({ endpoint, fd, kernel }: Descriptor, dialled: Uint8Array): Uint8Array => {
  const isVague =
    endpoint.isIp && Addr.isUnspecified(fromSockaddr(dialled, 0, dialled.length) as Addr.IpSocket)
  const length = isVague ? kernel.driver.getpeername(fd, addressLanding) : 0
  return length > 0 ? addressLanding.slice(0, length) : dialled
}

/** With nobody at a local port, the kernel may pick that very port for the socket, which then talks to itself. */
const isItsOwnPeer = (descriptor: Descriptor, peer: Uint8Array): boolean => {
  const { endpoint, fd, kernel } = descriptor
  const length = endpoint.isIp && endpoint.kind !== "raw" ? kernel.driver.getsockname(fd, addressLanding) : 0
  // The ports first, which spares nearly every connection the decoding.
  if (length <= 0 || addressLanding[2] !== peer[2] || addressLanding[3] !== peer[3]) return false
  const ipIn = (bytes: Uint8Array): string => String((fromSockaddr(bytes, 0, length) as Addr.IpSocket).ip)
  return ipIn(addressLanding) === ipIn(actualPeer(descriptor, peer))
}

const reachedItself = (): Fault =>
  refuse("ConnectionRefused", "the socket reached only itself", {
    cure: "Check that something listens there."
  })

const connected = (descriptor: Descriptor, peer: Uint8Array): Handle => {
  descriptor.endpoint.connecting = false
  descriptor.endpoint.peer = actualPeer(descriptor, peer)
  return Handle.transition(descriptor, "Connected")
}

const established = (descriptor: Descriptor, peer: Uint8Array): Handle => {
  if (!isItsOwnPeer(descriptor, peer)) return connected(descriptor, peer)
  // It closes with a reset, or TIME_WAIT would keep the port from the server that is being waited for.
  lingering.set(descriptor, 0)
  throw reachedItself()
}

/** Repeating connect(2) reports the attempt's progress, so a wake-up for nothing cannot pass for success. */
const handshake = (descriptor: Descriptor, peer: Uint8Array): Operation<Handle> => {
  const { again, driver } = descriptor.kernel
  const { EALREADY, EINPROGRESS, EISCONN } = driver.constants
  let started = false
  let refusals = 0
  return {
    attempt: () => {
      const result = driver.connect(descriptor.fd, peer)
      if (result === 0 || (started && result === -EISCONN)) return established(descriptor, peer)
      if (result === -EINPROGRESS && !started) {
        started = true
        // On loopback the handshake is already over.
        return more
      }
      if (result === -EALREADY || result === -EINPROGRESS) return again
      // A Unix listener's backlog is full. Nothing is in progress, and the socket polls writable all the same.
      if (result === again && descriptor.endpoint.family === "unix")
        return backoff(descriptor.kernel, refusals++)
      return check(result)
    }
  }
}

const passCredentials = sockopt("SOL_SOCKET", "SO_PASSCRED", boolean)

/** connect(2) on a datagram socket. The kernel binds an Unbound one first, so a failure must not get that far. */
const associate = (descriptor: Descriptor, peer: Uint8Array): Result => {
  const { endpoint, fd, kernel } = descriptor
  const isUnbound = endpoint.state === "Unbound"
  // A Unix socket is bound only while it asks for credentials, and can never be unbound.
  if (isUnbound && passesCredentials.get(endpoint)) {
    passCredentials.set(descriptor, false)
    const trial = kernel.driver.connect(fd, peer)
    passCredentials.set(descriptor, true)
    if (trial < 0) return trial
  }
  const result = kernel.driver.connect(fd, peer)
  if (result < 0 && isUnbound && endpoint.isIp) kernel.driver.connect(fd, noPeer)
  return result
}

/** A socket that its caller bound may be its own peer; one that the kernel binds now tries another port. */
const connectDatagram = (descriptor: Descriptor, address: unknown, triesLeft: number = 8): Handle => {
  const peer = toDestination(address, descriptor)
  check(associate(descriptor, peer))
  if (descriptor.endpoint.state !== "Unbound" || !isItsOwnPeer(descriptor, peer))
    return connected(descriptor, peer)
  descriptor.kernel.driver.connect(descriptor.fd, noPeer)
  if (triesLeft === 0) throw reachedItself()
  return connectDatagram(descriptor, address, triesLeft - 1)
}

/** What another address would not cure, or what is a mistake to report rather than pass over. */
const mistakes: ReadonlySet<Reason> = new Set(["Closed", "Stale", "InvalidAddress"])

/** Tries each address in turn, and looks a name up only when its turn has come. */
const connectFirst = (socket: Handle, target: unknown): Effect.Effect<Handle, ConnectError> =>
  Effect.gen(function* () {
    const { connect } = transitionTable
    const [inputs, reach] = yield* connect.run(
      socket,
      (descriptor) => [inputsOf(target), descriptor.endpoint.isIp ? reachOf(descriptor) : undefined] as const,
      { address: target }
    )
    const attempts: Array<ConnectError> = []
    const orNote = <A>(step: Effect.Effect<A, ConnectError>): Effect.Effect<A | undefined, ConnectError> =>
      Effect.catchIf(
        step,
        ({ reason }) => !mistakes.has(reason),
        (error) => Effect.succeed(void attempts.push(error))
      )
    for (const input of inputs) {
      const candidates =
        reach !== undefined && needsLookup(input)
          ? yield* orNote(lookupFor(connect, socket, input, resolveFor(input, reach)))
          : [input]
      for (const address of candidates ?? []) {
        const handle = yield* orNote(
          connect.run(socket, (descriptor) => connectDatagram(descriptor, address), { address })
        )
        if (handle !== undefined) return handle
      }
    }
    const isLoneLookup = !Array.isArray(target) && attempts[0]!.address === target
    return yield* Effect.fail(
      isLoneLookup ? attempts[0]! : joined(inputs.join(", "), attempts.at(-1)!, attempts)
    )
  })

const connectStream = (socket: unknown, address: unknown): Effect.Effect<Handle, ConnectError> =>
  Effect.uninterruptibleMask((restore) =>
    // A handle that is refused here belongs to a socket in another state, which must stay open.
    Effect.flatMap(
      transitionTable.connect.run(
        socket,
        (descriptor) => {
          if (!Array.isArray(address)) return descriptor
          throw refuse("WrongKind", "a stream socket can try only one address", {
            cure: "Tcp.connect takes a list."
          })
        },
        { address }
      ),
      (descriptor) => {
        const { endpoint } = descriptor
        let began = false
        const connecting = withResolved(transitionTable.connect, socket, address, reachOf, (peer) =>
          fromOperation(
            transitionTable.connect,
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
        const named = Effect.map(connecting, (connected) => {
          noteDialled(connected, address)
          return connected
        })
        return Effect.onError(restore(named), () => (isOurs() ? descriptor.closeEarly() : Effect.void))
      }
    )
  )

export const connectSocket = (socket: unknown, address: unknown): Effect.Effect<Handle, ConnectError> => {
  if (!Handle.is(socket) || socket.kind === "stream" || socket.kind === "seqpacket")
    return connectStream(socket, address)
  return Array.isArray(address) || (needsLookup(address) && ipFamilyOf(socket) !== undefined)
    ? connectFirst(socket, address)
    : transitionTable.connect.run(socket, (descriptor) => connectDatagram(descriptor, address), { address })
}
