// Framed connections beside a server, a hand-over and node:net.
import { Effect } from "effect"
import { connect } from "node:net"
import { text as textOf } from "node:stream/consumers"
import { Codec, Framed, Socket, Tcp } from "sockstate"
import * as Node from "sockstate/node"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { captureLogs, it, start } from "../../../../test/support/effect.js"

const lines = Codec.lines({ maxBytes: 1e7 })

const served = (handler: (framed: any) => Effect.Effect<unknown, unknown>) =>
  Effect.gen(function* () {
    const [listener, logs] = [yield* Tcp.listen("127.0.0.1:0"), yield* captureLogs]
    yield* start(
      logs.logged(Socket.serve(listener, (socket) => Effect.flatMap(Framed.make(socket, lines), handler)))
    )
    return { logs, client: connect((yield* Socket.localAddress(listener)).port, "127.0.0.1") }
  })

it("a handler that sends and returns has its whole reply delivered to node:net", function* () {
  const reply = "x".repeat(9_000_000)
  const { client } = yield* served((framed) =>
    Effect.andThen(Framed.recv(framed), Framed.send(framed, reply))
  )
  client.write(`request\n${"unread".repeat(100_000)}`)
  expect((yield* Effect.promise(() => textOf(client))) === `${reply}\n`).toBe(true)
})

it("a peer that leaves inside a frame is routine to a server", function* () {
  const { client, logs } = yield* served(Framed.recv)
  yield* Effect.promise(() => textOf(client.end("half")))
  expect(yield* logs.next).toEqual({ level: "debug", message: expect.stringContaining("4 bytes of a frame") })
})

it("after detach, Node gets the bytes that were read ahead and those still in the kernel", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  const framed = yield* Framed.make(near, lines)
  yield* Socket.writeAll(far, "STARTTLS\nahead ")
  yield* Framed.recv(framed)
  yield* Framed.send(framed, "ok")
  yield* Socket.writeAll(far, "queued")
  yield* Socket.shutdown(far, "write")
  const socket = yield* Node.toNetSocket(yield* Framed.detach(framed))
  expect(yield* Effect.promise(() => textOf(socket))).toBe("ahead queued")
  expect(Buffer.from(yield* Socket.readToEnd(far)).toString()).toBe("ok\n")
})
