// For tests of Node's streams and libraries over our connections.
import { Effect } from "effect"
import type { EventEmitter } from "node:events"
import * as net from "node:net"
import { Socket, Tcp } from "sockstate"
import { borrow, toDuplex } from "sockstate/node"
import { describe } from "vitest"
import { it } from "./effect.js"
import { itSimulated } from "./simulation.js"

export type Test = (name: string, body: () => Generator<any, void, any>) => void

export type Sockets = Effect.Effect<
  { connect: (...args: Array<any>) => net.Socket; socket: () => net.Socket },
  never,
  any
>

/** Node's own, which are destroyed with the scope. */
export const nodeSockets: Sockets = Effect.gen(function* () {
  const made: Array<net.Socket> = []
  const keep = (socket: net.Socket) => made[made.push(socket) - 1]!
  yield* Effect.addFinalizer(() => Effect.sync(() => made.forEach((socket) => socket.destroy())))
  return { connect: (...args: [any]) => keep(net.connect(...args)), socket: () => keep(new net.Socket()) }
})

/** Reads an option from the socket under one of Node's streams or ours. */
export const optionOf = (socket: any, option: any): Effect.Effect<any, any> =>
  socket instanceof net.Socket
    ? Effect.flatMap(borrow(socket, { state: "Connected", kind: "stream", family: "ipv4" }), (view) =>
        view.get(option)
      )
    : Socket.get(socket.handle, option)

/** Listens from now on, and gives an Effect that waits for the first argument of the next such event. */
export const next = (emitter: EventEmitter, event: string): Effect.Effect<any> => {
  const heard = new Promise((resolve) => emitter.once(event, resolve))
  return Effect.promise(() => heard)
}

/** Lists a socket's events, with the code of an error and the argument of "close". `closed` waits for the last. */
export const record = (socket: net.Socket) => {
  const events: Array<string> = []
  for (const event of ["connect", "ready", "end", "finish", "timeout"])
    socket.on(event, () => events.push(event))
  socket.on("error", (error: any) => events.push(error.code))
  socket.on("close", (hadError) => events.push(`close ${hadError}`))
  return { events, closed: Effect.as(next(socket, "close"), events) }
}

/** Reads a connection to its end, as text. */
export const rest = (connection: Socket.ByteStream) =>
  Effect.gen(function* () {
    const chunks: Array<Uint8Array> = []
    for (;;) {
      const chunk = yield* Socket.read(connection)
      if (chunk._tag === "None") return Buffer.concat(chunks).toString()
      chunks.push(chunk.value)
    }
  })

/** A port of loopback that nothing listens on. */
export const freePort = Effect.scoped(
  Effect.map(Effect.flatMap(Tcp.listen("127.0.0.1:0"), Socket.localAddress), ({ port }) => port)
)

/** Serves a port of loopback until the scope ends, and gives its number. */
export const serving = (handler: (connection: any) => Effect.Effect<unknown, unknown, any>) =>
  Effect.gen(function* () {
    const listener = yield* Tcp.listen("127.0.0.1:0")
    yield* Effect.forkScoped(Socket.serve(listener, handler, { drainTimeout: 0, onError: () => Effect.void }))
    return (yield* Socket.localAddress(listener)).port
  })

const onRealPort = (server: net.Server) =>
  Effect.gen(function* () {
    const sockets: Array<net.Socket> = []
    server.on("connection", (socket) => sockets.push(socket))
    yield* Effect.addFinalizer(() =>
      Effect.suspend(() => {
        for (const socket of sockets) socket.destroy()
        return Effect.promise(() => new Promise((resolve) => server.close(resolve)))
      })
    )
    yield* next(server.listen(0, "127.0.0.1"), "listening")
    return (server.address() as net.AddressInfo).port
  })

const onSimulatedPort = (server: net.Server) => {
  // Deno's HTTP server keeps no connection alive unless it is listening.
  Object.defineProperty(server, "listening", { value: true })
  return serving((connection) =>
    Effect.flatMap(toDuplex(connection, { allowHalfOpen: true }), (socket) => {
      server.emit("connection", socket)
      return next(socket, "close")
    })
  )
}

/** Defines a suite on the kernel and in memory. `listen` runs one of Node's servers there, and gives its port. */
export const inBothPlaces = (
  suite: (it: Test, listen: (server: net.Server) => Effect.Effect<number, unknown, any>) => void
) => {
  describe("on the kernel", () => suite(it, onRealPort))
  describe("in memory", () => suite(itSimulated, onSimulatedPort))
}
