import * as NodeDatagramSocket from "@effect/platform-node/NodeDatagramSocket"
import * as NodeSocketServer from "@effect/platform-node/NodeSocketServer"
import { Effect } from "effect"

const server = (times, where) => (ready, path) =>
  Effect.gen(function* () {
    const listener = yield* NodeSocketServer.make({ ...where(path), noDelay: true, backlog: 4096 })
    ready(listener.address.port ?? path)
    yield* listener.run((socket) =>
      Effect.gen(function* () {
        const { pull } = yield* socket.reader
        const { writeAll } = yield* socket.writer
        for (let count = 0; count < times; count++) yield* writeAll(yield* pull)
      }).pipe(Effect.scoped, Effect.ignore)
    )
  }).pipe(Effect.scoped, Effect.runPromise)

const loopback = () => ({ host: "127.0.0.1", port: 0 })

export const tcp = server(Infinity, loopback)
export const tcpOnce = server(1, loopback)
export const unix = server(Infinity, (path) => ({ path }))

export const udp = (ready) =>
  Effect.gen(function* () {
    const bind = { address: "127.0.0.1", port: 0 }
    const socket = yield* NodeDatagramSocket.make({ bind, kernelReceiveBufferSize: 1 << 22 })
    const { address, pull } = yield* socket.reader
    const { writeAll } = yield* socket.writer
    ready(address.port)
    for (;;) yield* writeAll((yield* pull).map((request) => ({ payload: request.payload, address: request })))
  }).pipe(Effect.scoped, Effect.runPromise)
