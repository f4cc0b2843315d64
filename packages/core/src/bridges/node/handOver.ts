import { escape } from "@sockstate/addr/siblings"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { ChildProcess } from "node:child_process"
import cluster from "node:cluster"
import * as dgram from "node:dgram"
import type { EventEmitter } from "node:events"
import { closeSync } from "node:fs"
import * as net from "node:net"
import { addressLanding, fromSockaddr } from "../../abi/address.js"
import { callback } from "../../effect/compat.js"
import { Contract } from "../../engine/Contract.js"
import type { Descriptor } from "../../engine/Descriptor.js"
import { Handle } from "../../engine/Handle.js"
import { nativeKernel } from "../../engine/Kernel.js"
import { prepareForNextOwner } from "../../lifecycle/nextOwner.js"
import { takeFile } from "../../lifecycle/socketFile.js"
import { type Allowed, ipFamilies } from "../../model/allowed.js"
import { maxInt, wholeNumber } from "../../model/arguments.js"
import { ReleaseError } from "../../model/errors.js"
import { check, type Fault, refuse } from "../../model/Fault.js"
import type * as Fd from "../../model/fdTypes.js"
import { phantom } from "../../model/phantom.js"
import type { IsNever, Refuse } from "../../model/inference.js"
import type { Bound, Connected, Family, IpFamily, Listening, Socket } from "../../model/types.js"
import { sockopt } from "../../options/access.js"
import { boolean } from "../../options/codecs.js"
import { lingering } from "../../options/lingering.js"
import { coalesces } from "../../options/mirrors.js"
import { takeUnread } from "../../stream/readAttempt.js"
import { nodePath } from "../nodePath.js"
import {
  assertNodeSockets,
  beforeClose,
  handleOf,
  idleSocket,
  listenInWorker,
  markConnected,
  namePipe,
  pauseReceiving
} from "./internals.js"

const handing = (to: string, allowed: Allowed): Contract<ReleaseError> =>
  new Contract({ error: ReleaseError, syscall: "fcntl", action: `hand over to ${to}`, allowed: [allowed] })

const families = [...ipFamilies, "unix"] as const

const contracts = {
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
  if (descriptor.kernel !== nativeKernel())
    throw refuse("Unsupported", "it is not a socket of the real kernel")
  prepareForNextOwner(descriptor, takesUnread)
}

const reuseAddress = sockopt("SOL_SOCKET", "SO_REUSEADDR", boolean)
const noDelay = sockopt("IPPROTO_TCP", "TCP_NODELAY", boolean)
const keepAlive = sockopt("SOL_SOCKET", "SO_KEEPALIVE", boolean)

/** Node closes on the event loop, which a positive linger would block. The kernel delivers the data all the same. */
const stopLingering = (descriptor: Descriptor): void => {
  if (Option.exists(lingering.get(descriptor), (time) => !Duration.isZero(time)))
    lingering.set(descriptor, false)
}

/** Calls back in the tick after the caller first shows interest, so that no event can come before a listener. */
const onceHeard = (socket: EventEmitter, start: () => void): void =>
  void socket.once("newListener", () => process.nextTick(start))

/** A descriptor for Node to own. Ours stays open until Node has taken it, so that a failure loses nothing. */
const copyOf = ({ fd, kernel: { driver } }: Descriptor): number => driver.release(check(driver.dup(fd)))

/** Closes our descriptor. The socket's file stays, unless the caller has taken it. */
const leave = (descriptor: Descriptor): Effect.Effect<void> => {
  takeFile(descriptor.endpoint)?.keep()
  // At once, so that no waiter of ours takes anything that is now Node's.
  const closed = descriptor.closeNow()
  return Effect.andThen(descriptor.owner.prune(), closed)
}

const moving = <A>(
  contract: Contract<ReleaseError>,
  socket: Socket,
  step: (descriptor: Descriptor) => Effect.Effect<A, ReleaseError>
): Effect.Effect<A, ReleaseError> =>
  Effect.uninterruptible(
    Effect.flatten(
      contract.run(socket, (descriptor) => {
        assertNodeSockets()
        return step(descriptor)
      })
    )
  )

/** Options of {@link toNetSocket}. */
export interface NetSocketOptions {
  /** As for `net.Socket`: stay writable after the peer's end. Default false. */
  readonly allowHalfOpen?: boolean | undefined
}

/**
 * Moves a connection to a `net.Socket`, which the caller must end or destroy. Bytes that an unfinished read had
 * gathered come first. It starts to read once it has a listener or a write, unless it is paused by then, so it
 * can go on to a child with nothing lost. Waiters on the old socket fail with `"Closed"`.
 */
export const toNetSocket = <F extends Family = Family>(
  self: Socket<Connected, "stream", F> & KnownToNode<F>,
  options?: NetSocketOptions
): Effect.Effect<net.Socket, ReleaseError> =>
  moving(contracts.connection, self, (descriptor) => {
    prepare(descriptor, true)
    stopLingering(descriptor)
    const { endpoint } = descriptor
    const socket = idleSocket(
      {
        allowHalfOpen: options?.allowHalfOpen === true,
        // Node skips a call to set either of these to what it believes they are.
        ...(endpoint.isIp && { noDelay: noDelay.get(descriptor), keepAlive: keepAlive.get(descriptor) }),
        fd: copyOf(descriptor)
      },
      takeUnread(endpoint, Infinity, false)
    )
    const file = takeFile(endpoint)
    if (file !== undefined) beforeClose(socket, file.remove)
    // Even a socket that nobody reads must notice its peer's end, or it would never close.
    const start = (): void => void (socket.isPaused() || socket.destroyed || socket.read(0))
    socket.once("prefinish", start)
    socket.write = (...args: Array<unknown>) => {
      Reflect.deleteProperty(socket, "write")
      process.nextTick(start)
      return Reflect.apply(net.Socket.prototype.write, socket, args)
    }
    onceHeard(socket, start)
    return Effect.as(leave(descriptor), socket)
  })

/** Options of {@link listen} and {@link toListenOptions}. */
export interface ListenOptions {
  /**
   * Node calls listen(2) again, which sets the backlog anew. Default `SOMAXCONN`. Beside a descriptor Node heeds it
   * only as the second argument of `server.listen`, and otherwise takes its own 511.
   */
  readonly backlog?: number | undefined
}

type KnownToNode<F> = Refuse<IsNever<F & (IpFamily | "unix")>, "Node takes only IP and Unix sockets">

type Listener<F extends Family = Family> = Socket<Listening, "stream", F> & KnownToNode<F>

/** What `server.listen` takes to use an open descriptor. */
export interface FdListenOptions extends net.ListenOptions {
  readonly fd: number
}

const listenOptions = (descriptor: Descriptor, options: ListenOptions | undefined): FdListenOptions => {
  prepare(descriptor)
  const backlog = wholeNumber(
    "backlog",
    options?.backlog ?? descriptor.kernel.driver.constants.SOMAXCONN,
    0,
    maxInt
  )
  stopLingering(descriptor)
  return { backlog, exclusive: true, fd: copyOf(descriptor) }
}

/** Fails with the error that Node is about to emit. */
const whenRefused = (
  contract: Contract<ReleaseError>,
  socket: unknown,
  heir: EventEmitter
): Effect.Effect<never, ReleaseError> => {
  const refusal = new Promise((resolve) => heir.once("error", resolve))
  return Effect.flatMap(
    Effect.promise(() => refusal),
    (cause) => contract.fail(refusedBy(cause), socket)
  )
}

const afterTick = callback<void>((resume) => process.nextTick(resume, Effect.void))

/**
 * Moves a listener to a server of node:net, node:http, node:https, node:http2 or node:tls, with the connections
 * that are queued on it. The caller must close the server, which at once removes a socket file.
 */
export const listen = <S extends net.Server, F extends Family = Family>(
  self: Listener<F>,
  server: S,
  options?: ListenOptions
): Effect.Effect<S, ReleaseError> =>
  moving(contracts.listener, self, (descriptor) => {
    if (!(server instanceof net.Server) || server.listening)
      throw refuse("InvalidArgument", "it needs a net.Server that is not listening yet")
    const { endpoint, fd, kernel } = descriptor
    const length = check(kernel.driver.getsockname(fd, addressLanding))
    const path = nodePath(fromSockaddr(addressLanding, 0, length))
    const given = listenOptions(descriptor, options)
    if (cluster.isWorker) listenInWorker(server, given.fd)
    else server.listen(given)
    // Node has listened by now, or refused; its events only say so in the next tick.
    if (!server.listening) return whenRefused(contracts.listener, self, server)
    kernel.driver.listen(fd, given.backlog!)
    if (endpoint.family === "unix") namePipe(server, path)
    const file = takeFile(endpoint)
    if (file !== undefined) beforeClose(server, file.remove)
    return leave(descriptor).pipe(Effect.andThen(afterTick), Effect.as(server))
  })

/**
 * Gives a listener up as the options of `server.listen`, for a framework that calls that itself. The server that
 * gets them owns the descriptor; if none does, the caller must close `fd`. A socket file stays.
 * In a cluster worker it takes only TCP; {@link listen} takes Unix listeners there too.
 */
export const toListenOptions = <F extends Family = Family>(
  self: Listener<F>,
  options?: ListenOptions
): Effect.Effect<FdListenOptions, ReleaseError> =>
  moving(contracts.listener, self, (descriptor) => {
    const needsHandle = cluster.isWorker
    if (needsHandle && !descriptor.endpoint.isIp) {
      throw refuse(
        "Unsupported",
        "in a cluster worker Node takes no options for a Unix listener's descriptor",
        {
          cure: "Use Node.listen."
        }
      )
    }
    const result = listenOptions(descriptor, options)
    let handle: unknown
    // Made only for a server that reads it, since from then on it owns the descriptor.
    if (needsHandle)
      Object.defineProperty(result, "handle", {
        enumerable: true,
        get: () => (handle ??= handleOf(result.fd))
      })
    return Effect.as(leave(descriptor), result)
  })

/**
 * Moves a UDP socket to node:dgram, with its queued datagrams and its peer. It starts to receive once it has a
 * listener. The caller must close it.
 */
export const toDgramSocket = (
  self: Socket<Bound | Connected, "datagram", IpFamily>
): Effect.Effect<dgram.Socket, ReleaseError> =>
  moving(contracts.datagram, self, (descriptor) => {
    prepare(descriptor)
    if (coalesces.get(descriptor.endpoint))
      throw refuse("Unsupported", "with ReceiveOffload on, Node would get datagrams joined together")
    const sharesPort = reuseAddress.get(descriptor)
    const fd = copyOf(descriptor)
    const socket = dgram.createSocket(self.family === "ipv4" ? "udp4" : "udp6")
    try {
      socket.bind({ fd, exclusive: true })
    } catch (cause) {
      closeSync(fd)
      socket.close()
      throw refusedBy(cause)
    } finally {
      // libuv turns it on, which would let another socket take the port.
      reuseAddress.set(descriptor, sharesPort)
    }
    onceHeard(socket, pauseReceiving(socket))
    if (self.state === "Connected") markConnected(socket)
    return Effect.as(leave(descriptor), socket)
  })

/**
 * Moves sockets to a child process. `spawn` gets their descriptors to put in `stdio`, and starts the child; this
 * process's copies are then closed. They are in blocking mode, as an ordinary program expects.
 * If the child does not start, the sockets stay as they were.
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
        for (current of sockets) descriptors.push(Handle.descriptorOf(contracts.child.admit(current)))
        for (const descriptor of descriptors) prepare(descriptor)
      } catch (thrown) {
        return contracts.child.fail(thrown, current)
      }
      const setBlocking = (blocking: boolean): void => {
        for (const { fd, kernel } of descriptors) kernel.driver.setBlocking(fd, blocking)
      }
      setBlocking(true)
      try {
        child = spawn(phantom(descriptors.map(({ fd }) => fd)))
      } catch (cause) {
        setBlocking(false)
        return contracts.child.fail(refusedBy(cause), undefined)
      }
      // A spawn that failed has no pid, and says why in the next tick.
      if (child.pid === undefined) {
        setBlocking(false)
        return whenRefused(contracts.child, undefined, child)
      }
      return Effect.as(Effect.all(descriptors.map((descriptor) => leave(descriptor))), child)
    })
  )
