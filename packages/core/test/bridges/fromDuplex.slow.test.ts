import { Effect, Option } from "effect"
import { spawn } from "node:child_process"
import { once } from "node:events"
import { Duplex } from "node:stream"
import { Codec, Framed, Socket, Tls } from "sockstate"
import * as Node from "sockstate/node"
import { describe, expect } from "vitest"
import { createWebSocketStream, WebSocket, WebSocketServer } from "ws"
import { it } from "../../../../test/support/effect.js"
import { identity, trusting } from "../../../../test/support/tls.js"

describe("fromDuplex", () => {
  it("frames a child's stdio, and closing ends the child", function* () {
    const child = spawn(process.execPath, ["-e", "process.stdin.pipe(process.stdout)"], { stdio: "pipe" })
    const exited = once(child, "close")
    const connection = yield* Node.fromDuplex(Duplex.from({ readable: child.stdout, writable: child.stdin }))
    const framed = yield* Framed.make(connection, Codec.ndjson())
    yield* Framed.send(framed, { id: 1 })
    expect(yield* Framed.recv(framed)).toEqual(Option.some({ id: 1 }))
    yield* Socket.close(connection)
    expect(yield* Effect.promise(() => exited)).toEqual([0, null])
  })

  it("carries TLS inside a WebSocket", function* () {
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0 })
    yield* Effect.promise(() => once(server, "listening"))
    const near = new WebSocket(`ws://127.0.0.1:${server.address().port}`)
    const nearStream = createWebSocketStream(near)
    const [far] = yield* Effect.promise(() => once(server, "connection"))
    yield* Effect.addFinalizer(() =>
      Effect.promise(() => new Promise((done) => server.close(done, far.terminate())))
    )
    const [client, accepted] = yield* Effect.all(
      [
        Effect.flatMap(Node.fromDuplex(nearStream), Tls.client(trusting)),
        Effect.flatMap(Node.fromDuplex(createWebSocketStream(far)), Tls.server(identity))
      ],
      { concurrency: 2 }
    )
    yield* Socket.writeAll(client, "secret\n")
    expect(yield* Socket.readLine(accepted)).toEqual(Option.some("secret"))
  })
})
