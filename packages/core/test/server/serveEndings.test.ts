// How a server ends its connections, and itself.
import { Cause, Deferred, Effect, Fiber, Option } from "effect"
import { Fd, Opt, Socket, Tcp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  captureLogs,
  isDone,
  it,
  itOnTestClock,
  openCount,
  provideScope,
  reasonOf,
  settle,
  start,
  text
} from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { reset, setLinger, withDriver } from "../../../../test/support/sockets.js"

const size = 140_000
const quiet = { onError: () => Effect.void }
const reply = (connection: any) =>
  Effect.andThen(Socket.readExact(connection, 1), Socket.writeAll(connection, new Uint8Array(size)))

/** A client that has sent `request` and read nothing, and whose small window leaves most of a reply with the server. */
function* slowClient(handler: any, request: string, options: Socket.ServeOptions = quiet) {
  const listener = yield* Tcp.listen("127.0.0.1:0")
  yield* Socket.set(listener, Opt.SendBufferSize, 200_000)
  const handled = yield* Deferred.make<void>()
  const telling = (connection: any) =>
    Effect.ensuring(handler(connection), Deferred.succeed(handled, undefined))
  const server = yield* start(Socket.serve(listener, telling, options))
  const unbound = yield* Socket.set(yield* Tcp.socket("ipv4"), Opt.ReceiveBufferSize, 4096)
  const client = yield* Socket.connect(unbound, yield* Socket.localAddress(listener))
  yield* Effect.all([Socket.writeAll(client, request), Deferred.await(handled), settle])
  return { client, listener, server }
}

describe("a finished reply arrives whole", () => {
  const cases: Record<string, [handler: any, request: string, later: string]> = {
    "past an unread byte": [reply, "ab", ""],
    "past a byte that comes after the handler's end": [reply, "a", "b"],
    "when the handler then fails": [
      (connection: any) => Effect.andThen(reply(connection), Effect.fail("late")),
      "ab",
      "c"
    ],
    "when a fiber of the handler is still reading": [
      (connection: any) =>
        Effect.andThen(
          reply(connection),
          Effect.sync(() => void Effect.runFork(Effect.ignore(Socket.read(connection))))
        ),
      "a",
      "b"
    ]
  }
  for (const [name, [handler, request, later]] of Object.entries(cases)) {
    const body = function* () {
      const { client } = yield* slowClient(handler, request)
      yield* Effect.andThen(Socket.writeAll(client, later), settle)
      expect((yield* Socket.readToEnd(client)).length).toBe(size)
    }
    it(name, body)
    itInMemory(`${name}, in memory`, body)
  }

  it("when the server stops at once", function* () {
    const { client, server } = yield* slowClient(reply, "ab")
    yield* Fiber.interrupt(server)
    expect((yield* Socket.readToEnd(client)).length).toBe(size)
  })

  for (const kind of ["stream", "seqpacket"] as const) {
    it(`and ends cleanly on a Unix ${kind} socket`, function* () {
      const { address, listener } = yield* Fixtures.unixListener(kind)
      const client = yield* Unix.connect(address, { kind })
      yield* Socket.sendMsg(client, { data: "unread" })
      yield* start(Socket.serve(listener, (connection) => Socket.sendMsg(connection, { data: "reply" })))
      expect(text(Option.getOrThrow(yield* Socket.recvMsg(client)).data)).toBe("reply")
      expect(yield* Socket.recvMsg(client)).toEqual(Option.none())
    })
  }

  it("but not with a closeTimeout of zero, or a linger of zero", function* () {
    const aborting = (connection: any) => Effect.andThen(reply(connection), setLinger(connection, 0))
    for (const { client } of [
      yield* slowClient(reply, "ab", { closeTimeout: 0 }),
      yield* slowClient(aborting, "ab")
    ])
      expect(yield* reasonOf(Socket.readToEnd(client))).toBe("ConnectionReset")
  })
})

describe("a connection outlives its handler", () => {
  itOnTestClock("until closeTimeout at most", function* () {
    yield* slowClient(reply, "ab", { closeTimeout: 1000 })
    const before = yield* openCount
    yield* advance(999)
    expect(yield* openCount).toBe(before)
    yield* advance(1)
    expect(yield* openCount).toBe(before - 1)
  })

  itOnTestClock("only until a silent peer has the reply", function* () {
    const { client, listener, server } = yield* slowClient(reply, "a", { drainTimeout: "1 hour" })
    yield* Effect.andThen(Socket.close(listener), settle)
    expect(isDone(server)).toBe(false)
    yield* Effect.andThen(Socket.readToEnd(client), Fiber.join(server))
  })

  for (const [name, keep] of Object.entries({
    cloned: Socket.clone,
    duplicated: (connection: any) => Effect.flatMap(Fd.duplicate(connection), Socket.fromAnyFd)
  })) {
    it(`untouched, once it was ${name}`, function* () {
      const scope = yield* Effect.scope
      let kept: any
      const handler = (connection: any) =>
        Effect.map(provideScope(keep(connection) as any, scope), (copy) => (kept = copy))
      const { client } = yield* slowClient(handler, "unread")
      yield* Socket.writeAll(kept, yield* Socket.readExact(kept, 6))
      expect(text(yield* Socket.read(client))).toBe("unread")
    })
  }
})

it("closeListener refuses new clients during the drain, and serves those that were queued", function* () {
  let hasQueued = false
  const echo = (connection: any) =>
    Effect.flatMap(Socket.readExact(connection, 1), (byte) => Socket.writeAll(connection, byte))
  // Its edges are lost, so the client stays queued until the server stops.
  const deaf = withDriver((real) => ({
    watch: (fd, ...rest) => (hasQueued ? real.watch(fd, ...rest) : 0)
  }))
  const listener = yield* deaf(Tcp.listen("127.0.0.1:0"))
  const server = yield* start(Socket.serve(listener, echo, { closeListener: true, drainTimeout: "1 minute" }))
  const address = yield* Socket.localAddress(listener)
  const queued = yield* Tcp.connect(address)
  hasQueued = true
  const stopping = yield* start(Fiber.interrupt(server))
  expect([yield* reasonOf(Tcp.connect(address)), isDone(stopping)]).toEqual(["ConnectionRefused", false])
  yield* Socket.writeAll(queued, "q")
  expect(text(yield* Socket.readToEnd(queued))).toBe("q")
  yield* Fiber.join(stopping)
})

it("onError learns the peer", function* () {
  const told: Array<unknown> = []
  const onError = (cause: any, peer: any) => Effect.sync(() => told.push(Cause.squash(cause), String(peer)))
  const { client } = yield* slowClient(
    (connection: any) => Effect.andThen(Socket.close(connection), Effect.fail("no")),
    "",
    { onError }
  )
  expect(told).toEqual(["no", String(yield* Socket.localAddress(client))])
})

describe("by default a failure is logged", () => {
  const read = (connection: any) => Socket.readExact(connection, 1)
  const cases: Record<string, [level: string, handler: any, end: (client: any) => Effect.Effect<any, any>]> =
    {
      "a reset": ["debug", read, reset],
      "a hang-up in mid-message": ["debug", read, Socket.close],
      "an idle timeout": [
        "debug",
        (connection: any) => Effect.flatMap(Socket.set(connection, Opt.ReadTimeout, 1), read),
        () => Effect.void
      ],
      "a reset that was made a defect": ["debug", (connection: any) => Effect.orDie(read(connection)), reset],
      "a reset of another socket": [
        "error",
        () => Effect.flatMap(Fixtures.tcpPair(), ([near, far]) => Effect.andThen(reset(far), read(near))),
        () => Effect.void
      ],
      "the handler's own error": ["error", () => Effect.fail("a bug"), () => Effect.void]
    }
  for (const [name, [level, handler, end]] of Object.entries(cases)) {
    it(`at ${level} level for ${name}, with the peer`, function* () {
      const { address, listener } = yield* Fixtures.tcpListener()
      const { logged, next } = yield* captureLogs
      const began = yield* Deferred.make<void>()
      const telling = (connection: any) =>
        Effect.andThen(Deferred.succeed(began, undefined), handler(connection))
      yield* start(logged(Socket.serve(listener, telling)))
      const client = yield* Tcp.connect(address)
      const peer = String(yield* Socket.localAddress(client))
      yield* Deferred.await(began)
      yield* end(client)
      expect(yield* next).toEqual({ level, message: expect.stringContaining(peer) })
    })
  }
})
