import { Cause, Duration, Effect, Fiber, Logger } from "effect"
import * as Everything from "effect"
import { Codec, Framed, Opt, Socket, Tcp, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import {
  advance,
  captureLogs,
  interruptedAtStep,
  isEffect4,
  it,
  reasonOf,
  settle,
  start,
  upTo
} from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { metricsOf, observedServer } from "../../../../test/support/observed.js"
import { identity, trusting } from "../../../../test/support/tls.js"

const greet = (connection: any) =>
  Effect.andThen(Socket.writeAll(connection, "hello"), Socket.readToEnd(connection))

const reset = (client: any) => Effect.andThen(Socket.set(client, Opt.Linger, 0), Socket.close(client))

const secure = (handler: any) => (plain: any) => Effect.flatMap(Tls.server(plain, identity), handler)

itInMemory("onClose is told the peer, the time and the bytes, once", function* () {
  const server = yield* observedServer(greet)
  const client = yield* Tcp.connect(server.address)
  const peer = yield* Socket.localAddress(client)
  yield* advance("3 seconds")
  yield* Effect.andThen(Socket.writeAll(client, "hi"), Socket.shutdown(client, "write"))
  expect(yield* server.closed).toEqual({
    peer,
    reason: "ended",
    duration: Duration.millis(3000),
    bytesRead: 2,
    bytesWritten: 5
  })
  yield* Fiber.interrupt(server.fiber)
  expect(yield* server.untold).toBe(0)
})

const later = () => advance("2 seconds")
const withTimeout = (connection: any) =>
  Effect.andThen(Socket.set(connection, Opt.ReadTimeout, "1 second"), greet(connection))
const nothing = () => Effect.void
const stop = (_: unknown, server: any) => Effect.andThen(start(Fiber.interrupt(server.fiber)), later())
const upstreamResets = () =>
  Effect.flatMap(Fixtures.tcpPair(), ([near, far]) => Effect.andThen(reset(far), Socket.read(near)))
const halfFrame = (client: any) =>
  Effect.andThen(Socket.writeAll(client, "x"), Socket.shutdown(client, "write"))

const endings: Array<[string, string, any, any]> = [
  ["reset", "the peer resets", greet, reset],
  ["reset", "the handler ignores a reset", (each: any) => Effect.ignore(greet(each)), reset],
  [
    "reset",
    "the peer ends within a frame",
    (each: any) => Effect.flatMap(Framed.make(each, Codec.fixed(4)), Framed.recv),
    halfFrame
  ],
  ["timed out", "a read times out", withTimeout, later],
  ["timed out", "Effect.timeout fails the handler", (each: any) => Effect.timeout(greet(each), 1000), later],
  ["failed", "the handler fails", () => Effect.fail("no"), nothing],
  ["failed", "the handler dies", () => Effect.die("no"), nothing],
  ["failed", "a finalizer dies", () => Effect.addFinalizer(() => Effect.die("no")), nothing],
  ["failed", "another connection resets", upstreamResets, nothing],
  ["drained", "the handler ends in a drain", (_: unknown, { draining }: any) => draining, stop],
  ["interrupted", "the drain runs out", greet, stop]
]
for (const [reason, when, handler, act] of endings)
  for (const isEncrypted of [false, true])
    itInMemory(
      `the reason is "${reason}" when ${when}${isEncrypted ? ", under TLS" : ""}`,
      function* () {
        const handle = (plain: any, served: any) =>
          isEncrypted ? secure((each: any) => handler(each, served))(plain) : handler(plain, served)
        const server = yield* observedServer(handle, { drainTimeout: "1 second", closeTimeout: 0 })
        const client = yield* isEncrypted
          ? Tls.connect(server.address, trusting)
          : Tcp.connect(server.address)
        yield* Effect.andThen(settle, act(client, server))
        expect((yield* server.closed).reason).toBe(reason)
      },
      { failOnDefect: false }
    )

it("an onClose that dies is logged, and the server goes on", function* () {
  const { logged, next } = yield* captureLogs
  const server = yield* logged(observedServer(nothing, { onClose: () => Effect.die("no") }))
  for (const _ of upTo(2)) {
    yield* Tcp.connect(server.address)
    expect(yield* next).toEqual({ level: "error", message: "The server's onClose failed" })
  }
})

it("a handler's logs carry its peer, in its forks too", function* () {
  const peers: Array<unknown> = []
  const { References }: any = Everything
  const logger = Logger.make(({ annotations, fiber }: any) =>
    peers.push(
      (isEffect4 ? fiber.getRef(References.CurrentLogAnnotations) : Object.fromEntries(annotations)).peer
    )
  )
  const layer = isEffect4 ? (Logger as any).layer([logger]) : Logger.replace(Logger.defaultLogger, logger)
  const handler = () => Effect.all([Effect.log("one"), Effect.log("two")], { concurrency: 2 })
  const server = yield* Effect.provide(observedServer(handler), layer)
  const own = String(yield* Socket.localAddress(yield* Tcp.connect(server.address)))
  yield* server.closed
  expect(peers).toEqual([own, own])
})

itInMemory(
  "metrics count connections, reasons, durations and failed handshakes, and bytes as they move",
  function* () {
    const server = yield* observedServer(secure(greet), { metrics: { server: "counted" }, closeTimeout: 0 })
    const [first, second] = [
      yield* Tls.connect(server.address, trusting),
      yield* Tls.connect(server.address, trusting)
    ]
    yield* Socket.writeAll(first, "abc")
    yield* advance("2 seconds")
    expect(yield* metricsOf("counted")).toEqual({
      accepted: 2,
      open_connections: 2,
      "bytes receive": 3,
      "bytes transmit": 10
    })
    yield* Effect.andThen(Socket.writeAll(first, "d"), Socket.shutdown(first, "write"))
    yield* reset(second)
    yield* Socket.writeAll(yield* Tcp.connect(server.address), "GET / HTTP/1.0\r\n\r\n")
    for (const _ of upTo(3)) yield* server.closed
    expect(yield* metricsOf("counted")).toEqual({
      accepted: 3,
      open_connections: 0,
      "bytes receive": 4,
      "bytes transmit": 10,
      "closed ended": 1,
      "closed reset": 1,
      "closed failed": 1,
      "connection.duration": { count: 3, sum: 4 },
      "handshake_failures tls": 1
    })
  }
)

itInMemory(
  "wherever a server is interrupted, each connection that it accepted is told of once",
  function* () {
    let [handled, told] = [0, 0]
    for (const step of upTo(250)) {
      yield* Effect.scoped(
        Effect.gen(function* () {
          const { address, listener } = yield* Fixtures.tcpListener()
          yield* Effect.all([Tcp.connect(address), Tcp.connect(address)])
          const options = {
            metrics: { server: "stepped" },
            span: true,
            onClose: () => Effect.sync(() => told++)
          }
          const handler = () => Effect.sync(() => handled++)
          const serving = yield* start(interruptedAtStep(Socket.serve(listener, handler, options), step + 1))
          yield* Fiber.interrupt(serving)
        })
      )
    }
    expect(handled).toBeGreaterThan(100)
    expect(told).toBeGreaterThan(handled)
    expect(yield* metricsOf("stepped")).toMatchObject({ accepted: told, open_connections: 0 })
  }
)

it("wrong options are refused before anything is accepted", function* () {
  const { listener } = yield* Fixtures.tcpListener()
  for (const options of [
    { onClose: 1 },
    { span: "" },
    { span: 1 },
    { metrics: "on" },
    { metrics: { port: 1 } }
  ])
    expect(yield* reasonOf(Socket.serve(listener, nothing, options as any))).toBe("InvalidArgument")
})

for (const [side, isEncrypted] of [
  ["a", false],
  ["a", true],
  ["b", false],
  ["b", true]
] as const)
  it(`a relay${isEncrypted ? " from TLS" : ""} names side ${side} when that resets`, function* () {
    const [far, upstream] = yield* Fixtures.tcpPair()
    const relay = (near: any) => Socket.relay(near, far)
    const server = yield* observedServer(isEncrypted ? secure(relay) : relay)
    const client = yield* isEncrypted ? Tls.connect(server.address, trusting) : Tcp.connect(server.address)
    yield* Effect.andThen(Socket.writeAll(upstream, "x"), Socket.read(client))
    yield* reset(side === "a" ? client : upstream)
    expect((yield* server.closed).reason).toBe(side === "a" ? "reset" : "failed")
    const [{ cause, peer }] = server.errors
    expect(Cause.squash(cause)).toMatchObject({ _tag: "RelayError", side })
    expect([Socket.peerWentAway(cause), Socket.peerWentAway(cause, peer)]).toEqual([true, side === "a"])
  })

it("a TLS client that hangs up with no close_notify is routine for a handler that relays", function* () {
  const { logged, next } = yield* captureLogs
  const [far, upstream] = yield* Fixtures.tcpPair()
  const handler = secure((near: any) => Socket.relay(near, far))
  const server = yield* logged(observedServer(handler, { onError: undefined }))
  const tls = yield* Effect.promise(() => import("node:tls"))
  const client = tls.connect({ host: "127.0.0.1", port: server.address.port, ...trusting })
  client.once("data", () => client.destroy())
  yield* Socket.writeAll(upstream, "hello")
  expect((yield* next).level).toBe("debug")
  expect((yield* server.closed).reason).toBe("reset")
})

it("peerWentAway is false for the program's own failures, and for anything else", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  yield* reset(far)
  const wasReset = yield* Effect.flip(Socket.read(near))
  const wasClosed = yield* Effect.flip(Effect.andThen(Socket.close(near), Socket.read(near)))
  const both = yield* Effect.exit(Effect.ensuring(Effect.fail(wasReset), Effect.die("own")))
  expect(
    [wasReset, { cause: wasReset }, Cause.fail(wasReset)].map((each) => Socket.peerWentAway(each))
  ).toEqual([true, true, true])
  for (const other of [wasClosed, (both as any).cause, Cause.empty, new Error("x"), null, undefined, "x"])
    expect(Socket.peerWentAway(other)).toBe(false)
})
