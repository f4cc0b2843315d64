// What a close waits for, when it gives up, and what it reports.
import { Deferred, Effect, Fiber, Option } from "effect"
import { Codec, Framed, Opt, Socket, Tcp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  itOnTestClock as it,
  provideScope,
  settle,
  start,
  text,
  until
} from "../../../../test/support/effect.js"
import { setLinger } from "../../../../test/support/sockets.js"
import { pingPong, shake } from "../../../../test/support/tls.js"
import { Valve } from "../../../../test/support/valve.js"
import { Handle } from "../../src/engine/Handle.js"

/** A connection with one frame that the kernel has no room for. */
function* stalled(isTls: boolean) {
  const valve = new Valve()
  const [near, far] = yield* isTls ? Effect.tap(shake({}, {}, valve.pair), pingPong) : valve.pair
  valve.fit(near)
  const framed = yield* Framed.make(near, Codec.lines())
  yield* Effect.addFinalizer(() => Effect.ignore(Framed.flush(framed)))
  yield* Effect.andThen(Framed.send(framed, "a frame"), settle)
  return { far, framed, near, valve }
}

const hasInput = (socket: any) => {
  const { fd, kernel } = Handle.descriptorOf(socket)
  return kernel.driver.poll(fd, kernel.driver.constants.POLLIN) !== 0
}

describe.each([
  ["a graceful close", false, Socket.closeGracefully()],
  ["a graceful close under TLS", true, Socket.closeGracefully()],
  ["a close under TLS", true, Socket.close]
])("%s", (_, isTls, close: any) => {
  it("fails if its time runs out with frames unsent", function* () {
    const { framed, near, valve } = yield* stalled(isTls)
    const closing = yield* start(close(near))
    yield* advance(9999)
    expect([isDone(closing), valve.isClosed]).toEqual([false, false])
    yield* advance(1)
    expect(yield* failureOf(closing)).toMatchObject({ _tag: "CloseError", reason: "Timeout" })
    expect(yield* Effect.flip(Framed.flush(framed))).toMatchObject({ _tag: "WriteError", unsent: 8 })
  })

  it("fails if the connection breaks with frames unsent", function* () {
    const { near, valve } = yield* stalled(isTls)
    const closing = yield* start(close(near))
    valve.error = "ECONNRESET"
    yield* Effect.andThen(valve.allow(), advance("10 seconds"))
    expect(yield* failureOf(closing)).toMatchObject({ _tag: "CloseError", reason: "ConnectionReset" })
  })

  it("outlasts a write timeout that the frames never run into", function* () {
    const { far, framed, near, valve } = yield* stalled(isTls)
    yield* Socket.set(near, Opt.WriteTimeout, 1000)
    yield* Framed.send(framed, "another")
    const closing = yield* start(close(near))
    for (let round = 0; round < 6; round++) yield* Effect.andThen(valve.allow(1), advance(900))
    yield* valve.allow()
    expect(text(yield* Socket.readToEnd(far))).toBe("a frame\nanother\n")
    yield* Effect.andThen(Socket.close(far), Fiber.join(closing))
  })
})

it("a graceful close that is interrupted closes there and then", function* () {
  const { near, valve } = yield* stalled(false)
  yield* Fiber.interrupt(yield* start(Socket.closeGracefully(near)))
  expect(valve.isClosed).toBe(true)
})

it("a graceful close goes on as soon as the write that it waits for is interrupted", function* () {
  const valve = new Valve()
  const [near, far] = yield* valve.pair
  valve.fit(near)
  const writer = yield* start(Socket.writeAll(near, "never"))
  const closing = yield* start(Socket.closeGracefully(near))
  yield* Fiber.interrupt(writer)
  expect(yield* Socket.read(far)).toEqual(Option.none())
  yield* Effect.andThen(Socket.close(far), Fiber.join(closing))
})

it("a scope that fails does not wait for the frames of its connection", function* () {
  const valve = new Valve()
  const outer = yield* Effect.scope
  const failing = Effect.gen(function* () {
    const [near] = yield* valve.pair
    valve.fit(near)
    const framed: any = yield* provideScope(Framed.make(near, Codec.lines()), outer)
    yield* Framed.send(framed, "a frame")
    return yield* Effect.fail(framed)
  })
  const framed: any = yield* Effect.flip(Effect.scoped(failing))
  expect(valve.isClosed).toBe(true)
  expect(yield* Effect.flip(Framed.flush(framed))).toMatchObject({ reason: "Closed", unsent: 8 })
})

it("a close with a linger of zero does not wait for frames", function* () {
  const { near, valve } = yield* stalled(false)
  yield* Effect.andThen(setLinger(near, 0), Socket.close(near))
  expect(valve.isClosed).toBe(true)
})

it("input does not count against maxBytes while frames are unsent", function* () {
  const { far, near, valve } = yield* stalled(false)
  const closing = yield* start(Socket.closeGracefully(near, { maxBytes: 10 }))
  yield* Effect.andThen(Socket.writeAll(far, new Uint8Array(100)), settle)
  yield* valve.allow()
  expect([text(yield* Socket.readToEnd(far)), isDone(closing)]).toEqual(["a frame\n", false])
  yield* Effect.andThen(Socket.writeAll(far, new Uint8Array(100)), Fiber.join(closing))
})

describe.each([
  ["plain", false],
  ["under TLS", true]
])("%s, a descriptor's number is not touched after close(2)", (_, isTls) => {
  const fates = {
    "the frames left": (valve: Valve) => valve.allow(),
    "the time ran out": () => advance("10 seconds"),
    "the connection broke": (valve: Valve) => {
      valve.error = "EPIPE"
      return valve.allow()
    }
  }
  for (const [name, fate] of Object.entries(fates)) {
    it(`once ${name}`, function* () {
      const { far, framed, near, valve } = yield* stalled(isTls)
      yield* Socket.set(near, Opt.WriteTimeout, "1 minute")
      for (const call of [Socket.writeAll(near, "plain"), Framed.send(framed, "more"), Framed.recv(framed)])
        yield* start(Effect.ignore(call as Effect.Effect<unknown, unknown>))
      yield* Socket.shutdown(near, "write")
      yield* start(Effect.ignore(Socket.close(near)))
      expect(valve.isClosed).toBe(false)
      yield* fate(valve)
      yield* until(() => valve.isClosed)
      yield* Effect.all([Effect.ignore(Socket.close(far)), valve.allow(), advance("5 minutes")])
      yield* Effect.ignore(Framed.flush(framed))
      expect(valve.lateCalls).toEqual([])
    })
  }
})

describe("serve closes a connection", () => {
  /** The handler leaves the request unread, and the peer has yet to acknowledge anything. */
  function* served(request: string, reply: string | undefined) {
    const valve = new Valve()
    const { address, listener } = yield* valve.provide(Fixtures.tcpListener())
    const handled = yield* Deferred.make<void>()
    const handler = (connection: any) =>
      Effect.gen(function* () {
        valve.fit(connection, Infinity)
        valve.queued = 100
        yield* until(() => request === "" || hasInput(connection))
        if (reply !== undefined) yield* Socket.writeAll(connection, reply)
        yield* Deferred.succeed(handled, undefined)
      })
    yield* start(Socket.serve(listener, handler))
    const client = yield* Tcp.connect(address, { noDelay: true })
    yield* Socket.writeAll(client, request)
    yield* Effect.andThen(Deferred.await(handled), settle)
    const acknowledge = Effect.suspend(() => {
      valve.queued = 0
      return valve.allow()
    })
    return { acknowledge, client, valve }
  }

  it("at once if nothing was written", function* () {
    const { client, valve } = yield* served("unread", undefined)
    expect([valve.isClosed, yield* Socket.read(client)]).toEqual([true, Option.none()])
  })

  it("as soon as a peer that sent nothing has the reply", function* () {
    const { acknowledge, valve } = yield* served("", "reply")
    yield* advance("5 seconds")
    expect(valve.isClosed).toBe(false)
    yield* acknowledge
    expect(valve.isClosed).toBe(true)
  })

  it("500 ms after a peer that has the reply stops sending", function* () {
    const { acknowledge, client, valve } = yield* served("unread", "reply")
    yield* Effect.andThen(advance("2 seconds"), acknowledge)
    expect(text(yield* Socket.readToEnd(client))).toBe("reply")
    for (let round = 0; round < 3; round++) {
      yield* advance(499)
      const before = valve.received
      yield* Socket.writeAll(client, "more")
      yield* until(() => valve.isClosed || valve.received > before)
    }
    yield* advance(499)
    expect(valve.isClosed).toBe(false)
    yield* advance(1)
    expect([valve.isClosed, valve.lateCalls]).toEqual([true, []])
  })

  it("as soon as the peer has the reply, though not yet the FIN behind it", function* () {
    const { valve } = yield* served("", "reply")
    valve.queued = 1
    yield* valve.allow()
    expect(valve.isClosed).toBe(true)
  })

  it("as soon as the peer ends its stream", function* () {
    const { client, valve } = yield* served("unread", "reply")
    yield* Socket.shutdown(client, "write")
    yield* until(() => valve.isClosed)
    expect(text(yield* Socket.readToEnd(client))).toBe("reply")
  })
})

describe("serve does not wait for the peer", () => {
  function* serving(handler: (connection: any) => Effect.Effect<unknown, unknown, any>, room: number) {
    const valve = new Valve()
    const { address, listener } = yield* valve.provide(Fixtures.tcpListener())
    let hasBegun = false
    const fitted = (connection: any) => {
      valve.fit(connection, room)
      valve.queued = 100
      hasBegun = true
      return handler(connection)
    }
    const server = yield* start(Socket.serve(listener, fitted))
    yield* Effect.all([Tcp.connect(address), until(() => hasBegun), settle])
    return { server, valve }
  }

  it("behind a reply that stopped part-way", function* () {
    const { valve } = yield* serving(
      (connection) => Effect.forkScoped(Socket.writeAll(connection, "a reply")).pipe(Effect.andThen(settle)),
      2
    )
    yield* Effect.all([settle, settle])
    expect(valve.isClosed).toBe(true)
  })

  for (const isOwn of [true, false]) {
    it(`once ${isOwn ? "a handler" : "a fiber that a handler joins"} is interrupted, though its close had begun`, function* () {
      const [outer, joined] = [yield* Effect.scope, yield* start(Effect.never)]
      let framed: any
      const handler = (connection: any) =>
        Effect.gen(function* () {
          framed = yield* provideScope(Framed.make(connection, Codec.lines()), outer)
          yield* Effect.all([Framed.send(framed, "a frame"), Socket.close(connection)])
          yield* Fiber.join(joined)
        })
      const { server, valve } = yield* serving(handler, 0)
      expect(valve.isClosed).toBe(false)
      yield* start(Fiber.interrupt<unknown, unknown>(isOwn ? server : joined))
      expect(valve.isClosed).toBe(true)
      yield* Effect.ignore(Framed.flush(framed))
    })
  }
})
