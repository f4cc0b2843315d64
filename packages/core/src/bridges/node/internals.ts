// The things that Node has no public way to. The package check tries them on every supported version.
import { host } from "@sockstate/native"
import type * as dgram from "node:dgram"
import * as net from "node:net"
import { refuse } from "../../model/Fault.js"

/** Other runtimes have modules of these names, with other insides. */
export const assertNodeSockets = (): void => {
  if (!host.isNode)
    throw refuse("Unsupported", `the sockets of ${host.runtime} neither take nor tell a descriptor`)
  if (!host.hasDescriptors)
    throw refuse("Unsupported", `on ${host.system} Node's sockets have no descriptors`)
}

interface NodeHandle {
  readonly fd?: number
  close(...args: Array<unknown>): unknown
  recvStart(): unknown
  recvStop(): unknown
}

interface DgramState {
  readonly handle: NodeHandle | null
  connectState: number
}

const dgramState = (socket: unknown): DgramState | undefined => {
  const key = Object.getOwnPropertySymbols(Object(socket)).find(
    ({ description }) => description === "state symbol"
  )
  return key && Reflect.get(Object(socket), key)
}

export const descriptorIn = (socket: unknown): number => {
  assertNodeSockets()
  const handle: NodeHandle | null | undefined = dgramState(socket)?.handle ?? Object(socket)._handle
  if (handle?.fd === undefined || handle.fd < 0)
    throw refuse("Closed", "it has no descriptor: it is closed, or not yet open")
  return handle.fd
}

/** libuv sees that a descriptor is connected, and so refuses to connect it again; Node's own state does not follow. */
export const markConnected = (socket: dgram.Socket): void => {
  dgramState(socket)!.connectState = 2
}

/** Has a datagram socket leave its queue to the kernel. Gives the way to go on. */
export const pauseReceiving = (socket: dgram.Socket): (() => void) => {
  const state = dgramState(socket)!
  state.handle?.recvStop()
  return () => void state.handle?.recvStart()
}

/** A `net.Socket` that reads nothing from the kernel until it is read from, and then gives `first` first. */
export const idleSocket = (
  options: net.SocketConstructorOpts & Record<string, unknown>,
  first?: Uint8Array
): net.Socket => {
  const socket = new net.Socket({ ...options, manualStart: true } as net.SocketConstructorOpts)
  if (first === undefined) return socket
  const state: { readingMore: boolean } = Reflect.get(socket, "_readableState")
  // Or the stream would start to read in the next tick.
  state.readingMore = true
  socket.unshift(first)
  state.readingMore = false
  return socket
}

/** A handle for a TCP descriptor. A server in a cluster worker takes one as its own. */
export const handleOf = (fd: number): unknown => Reflect.get(idleSocket({ fd }), "_handle")

/** In a cluster worker `server.listen` would look for the descriptor in the primary, even with `exclusive`. */
export const listenInWorker = (server: net.Server, fd: number): void =>
  Reflect.get(server, "_listen2").call(server, null, null, null, undefined, fd)

/** Has `server.address()` give the path, as it does when Node binds. */
export const namePipe = (server: net.Server, path: string): void =>
  void Reflect.set(server, "_pipeName", path)

/** Calls back just before Node closes its descriptor. A server's "close" event waits for every connection. */
export const beforeClose = (holder: net.Server | net.Socket, callback: () => void): void => {
  const handle: NodeHandle = Reflect.get(holder, "_handle")
  const { close } = handle
  handle.close = (...args) => {
    callback()
    return close.apply(handle, args)
  }
}
