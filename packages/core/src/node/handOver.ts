import { escape } from "@sockstate/addr/internal/quote"
import * as Effect from "effect/Effect"
import type { ChildProcess } from "node:child_process"
import * as dgram from "node:dgram"
import type { EventEmitter } from "node:events"
import { closeSync } from "node:fs"
import * as net from "node:net"
import { ReleaseError } from "../errors.js"
import type * as Fd from "../Fd.js"
import { maxInt, wholeNumber } from "../internal/arguments.js"
import { takeUnread } from "../internal/byteStream.js"
import { Call } from "../internal/Call.js"
import { callback } from "../internal/compat.js"
import type { Descriptor } from "../internal/Descriptor.js"
import { check, type Fault, refuse } from "../internal/Fault.js"
import { Handle } from "../internal/Handle.js"
import { nativeHost } from "../internal/Host.js"
import { prepareToLeave } from "../internal/leaving.js"
import { phantom } from "../internal/phantom.js"
import { ipFamilies, type Where } from "../internal/where.js"
import type { Bound, Connected, IpFamily, Listening, Socket } from "../socket/types.js"
import { markConnected } from "./internals.js"

const handing = (to: string, where: Where): Call<ReleaseError> =>
  new Call({ error: ReleaseError, syscall: "fcntl", action: `hand over to ${to}`, where: [where] })

const families = [...ipFamilies, "unix"] as const

const calls = {
  connection: handing("node:net", { states: ["Connected"], kinds: ["stream"], families }),
  listener: handing("a Node server", { states: ["Listening"], kinds: ["stream"], families }),
  datagram: handing("node:dgram", {
    states: ["Bound", "Connected"],
    kinds: ["datagram"],
    families: ipFamilies
  }),
  child: handing("a child process", {})
}

const refusedBy = (cause: unknown): Fault =>
  refuse("Unknown", `Node refused: ${escape(cause instanceof Error ? cause.message : String(cause))}`, {
    cause
  })

const prepare = (descriptor: Descriptor, takesUnread: boolean = false): void => {
  if (descriptor.host !== nativeHost()) throw refuse("Unsupported", "it is not a socket of the real kernel")
  prepareToLeave(descriptor, takesUnread)
}

/** A descriptor for Node to own. Ours stays open until Node has taken it, so that a failure loses nothing. */
const copyOf = ({ fd, host: { driver } }: Descriptor): number => driver.release(check(driver.dup(fd)))

/** Closes our descriptor, and leaves the socket's file for `heir` to remove when it closes. */
const leave = (descriptor: Descriptor, heir?: EventEmitter): Effect.Effect<void> => {
  const { onLastClose } = descriptor.endpoint
  descriptor.endpoint.onLastClose = undefined
  if (onLastClose !== undefined) heir?.prependOnceListener("close", onLastClose)
  // At once, so that no waiter of ours takes anything that is now Node's.
  const lingering = descriptor.closeNow()
  return Effect.andThen(descriptor.owner.prune(), lingering)
}

const moving = <A>(
  call: Call<ReleaseError>,
  socket: Socket,
  step: (descriptor: Descriptor) => Effect.Effect<A, ReleaseError>
): Effect.Effect<A, ReleaseError> => Effect.uninterruptible(Effect.flatten(call.run(socket, step)))

/** Options of {@link toNetSocket}. */
export interface NetSocketOptions {
  /** As for `net.Socket`: stay writable after the peer's end. Default false. */
  readonly allowHalfOpen?: boolean | undefined
}

/**
 * Moves a connection to a `net.Socket`, which the caller must end or destroy. Bytes that an unfinished read had
 * gathered come first. Waiters on the old socket fail with `"Closed"`.
 */
export const toNetSocket = (
  self: Socket<Connected, "stream", IpFamily | "unix">,
  options?: NetSocketOptions
): Effect.Effect<net.Socket, ReleaseError> =>
  moving(calls.connection, self, (descriptor) => {
    prepare(descriptor, true)
    const socket = new net.Socket({ fd: copyOf(descriptor), allowHalfOpen: options?.allowHalfOpen === true })
    const unread = takeUnread(descriptor.endpoint, Infinity, false)
    if (unread !== undefined) socket.unshift(unread)
    return Effect.as(leave(descriptor, socket), socket)
  })

/** Options of {@link listen} and {@link toListenOptions}. */
export interface ListenOptions {
  /** Node calls listen(2) again, which sets the backlog anew. Default `SOMAXCONN`. */
  readonly backlog?: number | undefined
}

type Listener = Socket<Listening, "stream", IpFamily | "unix">

/** What `server.listen` takes to use an open descriptor. */
export interface FdListenOptions extends net.ListenOptions {
  readonly fd: number
}

const listenOptions = (descriptor: Descriptor, options: ListenOptions | undefined): FdListenOptions => {
  prepare(descriptor)
  const backlog = wholeNumber(
    "backlog",
    options?.backlog ?? descriptor.host.driver.constants.SOMAXCONN,
    0,
    maxInt
  )
  // Exclusive, or in a cluster worker Node would look for this number in the primary.
  return { backlog, exclusive: true, fd: copyOf(descriptor) }
}

/** Waits until Node has taken the descriptor, or has refused and closed it. */
const whenTaken = <A extends EventEmitter>(
  call: Call<ReleaseError>,
  socket: Socket,
  heir: A
): Effect.Effect<A, ReleaseError> => {
  let outcome: Effect.Effect<A, ReleaseError> | undefined
  let wake: ((outcome: Effect.Effect<A, ReleaseError>) => void) | undefined
  const settle = (cause?: unknown): void => {
    heir.off("listening", settle).off("error", settle)
    outcome = cause === undefined ? Effect.succeed(heir) : call.fail(refusedBy(cause), socket)
    wake?.(outcome)
  }
  heir.on("listening", settle).on("error", settle)
  return callback((resume) => (outcome === undefined ? void (wake = resume) : resume(outcome)))
}

/**
 * Moves a listener to a server of node:net, node:http, node:https, node:http2 or node:tls, with the connections
 * that are queued on it. The caller must close the server, which also removes a socket file.
 */
export const listen = <S extends net.Server>(
  self: Listener,
  server: S,
  options?: ListenOptions
): Effect.Effect<S, ReleaseError> =>
  moving(calls.listener, self, (descriptor) => {
    if (!(server instanceof net.Server) || server.listening)
      throw refuse("InvalidArgument", "it needs a net.Server that is not listening yet")
    server.listen(listenOptions(descriptor, options))
    return Effect.tap(whenTaken(calls.listener, self, server), () => leave(descriptor, server))
  })

/**
 * Gives a listener up as the options of `server.listen`, for a framework that calls that itself. The server that
 * gets them owns the descriptor; if none does, the caller must close `fd`. A socket file stays.
 */
export const toListenOptions = (
  self: Listener,
  options?: ListenOptions
): Effect.Effect<FdListenOptions, ReleaseError> =>
  moving(calls.listener, self, (descriptor) => {
    const result = listenOptions(descriptor, options)
    return Effect.as(leave(descriptor), result)
  })

/** Moves a UDP socket to node:dgram, with its queued datagrams and its peer. The caller must close it. */
export const toDgramSocket = (
  self: Socket<Bound | Connected, "datagram", IpFamily>
): Effect.Effect<dgram.Socket, ReleaseError> =>
  moving(calls.datagram, self, (descriptor) => {
    prepare(descriptor)
    if (descriptor.endpoint.coalesces)
      throw refuse("Unsupported", "with ReceiveOffload on, Node would get datagrams joined together")
    const fd = copyOf(descriptor)
    const socket = dgram.createSocket(self.family === "ipv4" ? "udp4" : "udp6")
    try {
      socket.bind({ fd, exclusive: true })
    } catch (cause) {
      closeSync(fd)
      socket.close()
      throw refusedBy(cause)
    }
    if (self.state === "Connected") markConnected(socket)
    return Effect.as(leave(descriptor), socket)
  })

/**
 * Moves sockets to a child process. `spawn` gets their descriptors to put in `stdio`, and starts the child; this
 * process's copies are then closed. If the child does not start, the sockets stay as they were.
 */
export const toChild = <const Sockets extends ReadonlyArray<Socket>, Child extends ChildProcess>(
  sockets: Sockets,
  spawn: (fds: { readonly [Index in keyof Sockets]: Fd.Borrowed }) => Child
): Effect.Effect<Child, ReleaseError> =>
  Effect.uninterruptible(
    Effect.suspend(() => {
      const descriptors: Array<Descriptor> = []
      let child: Child
      let current: Socket | undefined
      try {
        for (current of sockets) descriptors.push(Handle.descriptorOf(calls.child.admit(current)))
        for (const descriptor of descriptors) prepare(descriptor)
      } catch (thrown) {
        return calls.child.fail(thrown, current)
      }
      try {
        child = spawn(phantom(descriptors.map(({ fd }) => fd)))
      } catch (cause) {
        return calls.child.fail(refusedBy(cause), undefined)
      }
      // A spawn that failed has no pid, and says why in the next tick.
      if (child.pid === undefined) return whenTaken(calls.child, phantom(undefined), child)
      return Effect.as(Effect.all(descriptors.map((descriptor) => leave(descriptor))), child)
    })
  )
