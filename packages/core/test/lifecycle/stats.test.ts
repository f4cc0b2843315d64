import { Effect, Fiber, Stream } from "effect"
import { openSync, statSync } from "node:fs"
import { Codec, Fd, Framed, Socket, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, start } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { fromRoot } from "../../../../test/support/processes.js"
import { shake } from "../../../../test/support/tls.js"

const counts = (socket: any) =>
  Effect.map(Socket.stats(socket), ({ bytesRead, bytesWritten }) => [bytesRead, bytesWritten])

const big = new Uint8Array(3_000_000)

function* countsEveryCall([a, b]: any) {
  expect(yield* counts(a)).toEqual([0, 0])
  yield* Socket.writeAll(a, ["one\n", "two"])
  yield* Socket.peek(b)
  expect(yield* counts(b)).toEqual([0, 0])
  yield* Socket.readLine(b)
  yield* Socket.readInto(b, [new Uint8Array(2), new Uint8Array(1)])
  expect(yield* counts(b)).toEqual([7, 0])

  const writing = yield* start(Stream.run(Stream.make(big), Socket.writeSink(b)))
  yield* Socket.readToEnd(a, { maxBytes: big.length })
  yield* Fiber.join(writing)
  yield* Framed.sendMany(yield* Framed.make(a, Codec.lines()), ["x", "y"])
  yield* Socket.readExact(b, 4)
  yield* Effect.andThen(Socket.close(a), Socket.close(b))
  expect([yield* counts(a), yield* counts(b)]).toEqual([
    [big.length, 11],
    [11, big.length]
  ])
}

for (const [where, test] of [
  ["on the kernel", it],
  ["in memory", itInMemory]
] as const) {
  test(`every call counts and a peek does not, also after the close, ${where}`, function* () {
    yield* countsEveryCall(yield* Fixtures.tcpPair())
  })

  test(`under TLS the application's bytes count, ${where}`, function* () {
    yield* countsEveryCall(yield* shake())
  })

  for (const isEncrypted of [false, true])
    test(`a relay counts on both sides, ${isEncrypted ? "with" : "without"} TLS, ${where}`, function* () {
      const [client, near] = yield* isEncrypted ? shake() : Fixtures.tcpPair()
      const [far, server] = yield* Fixtures.tcpPair()
      const relaying = yield* start(Socket.relay(near, far))
      yield* start(Effect.andThen(Socket.writeAll(client, big), Socket.shutdown(client, "write")))
      yield* Socket.readToEnd(server, { maxBytes: big.length })
      yield* Effect.andThen(Socket.writeAll(server, "ok"), Socket.shutdown(server, "write"))
      yield* Fiber.join(relaying)
      expect([yield* counts(near), yield* counts(far)]).toEqual([
        [big.length, 2],
        [2, big.length]
      ])
    })
}

it("the bytes before STARTTLS add to those after it, and the handshake's do not", function* () {
  const [a, b] = yield* Fixtures.tcpPair()
  yield* Effect.andThen(Socket.writeAll(a, "STARTTLS\n"), Socket.readLine(b))
  const [client, server] = yield* shake({}, {}, Effect.succeed([a, b]))
  yield* Effect.andThen(Socket.writeAll(client, "hi"), Socket.read(server))
  expect([yield* counts(client), yield* counts(server)]).toEqual([
    [0, 11],
    [11, 0]
  ])
})

it("packets, messages and files count too", function* () {
  const [a, b] = yield* Unix.pair("seqpacket")
  yield* Socket.send(a, "abc")
  yield* Socket.sendMsg(a, { data: "de" })
  yield* Effect.andThen(Socket.send(a, "f"), Socket.send(a, ["g"]))
  yield* Effect.all([
    Socket.recvMsg(b),
    Socket.recv(b),
    Socket.recvInto(b, new Uint8Array(9)),
    Socket.recv(b)
  ])
  expect([yield* counts(a), yield* counts(b)]).toEqual([
    [0, 7],
    [7, 0]
  ])

  const [sender] = yield* Fixtures.tcpPair()
  const path = fromRoot("package.json")
  yield* Socket.sendFile(sender, yield* Fd.adopt(openSync(path, "r") as any))
  expect(yield* counts(sender)).toEqual([0, statSync(path).size])
})
