import { Effect, Exit, Fiber, Option, Scope } from "effect"
import { Codec, Framed, Socket, Tcp, Tls } from "sockstate"
import { Fixtures, Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  it,
  itOnTestClock,
  provideScope,
  reasonOf,
  settle,
  start,
  text
} from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { pythonChild } from "../../../../test/support/processes.js"
import { fill, reset } from "../../../../test/support/sockets.js"
import { ca, identity, only, pingPong, shake, versions } from "../../../../test/support/tls.js"
import { onEveryStream } from "../../../../test/support/transports.js"

onEveryStream((it, plain) => {
  const pair = shake({}, {}, plain)

  for (const version of versions) {
    it(`${version} ends cleanly by shutdown, close or a graceful close, from either side`, function* () {
      for (const end of [
        Socket.shutdown("write"),
        Socket.shutdown("both"),
        Socket.close,
        Socket.closeGracefully()
      ]) {
        for (const side of [0, 1]) {
          const ends = yield* shake(only(version), {}, plain)
          yield* Socket.writeAll(ends[side], "last")
          const ending = yield* Effect.forkScoped(end(ends[side]) as any)
          expect(text(yield* Socket.readToEnd(ends[1 - side]))).toBe("last")
          yield* Socket.close(ends[1 - side])
          yield* Fiber.join(ending)
        }
      }
    })
  }

  it("closes behind records that wait for room, and wakes its reader at once", function* () {
    const [a, b] = yield* pair
    const count = yield* fill(a)
    const reader = yield* start(Socket.read(a))
    const closing = yield* start(Socket.close(a))
    expect((yield* failureOf(reader)).reason).toBe("Closed")
    expect((yield* Socket.readToEnd(b)).length).toBe(count)
    yield* Fiber.join(closing)
  })

  it("closes gracefully behind them, for a peer that has ended its own stream", function* () {
    const [a, b] = yield* pair
    const count = yield* fill(a)
    yield* Socket.shutdown(b, "write")
    const closing = yield* start(Socket.closeGracefully(a))
    expect((yield* Socket.readToEnd(b)).length).toBe(count)
    yield* Fiber.join(closing)
  })

  it("a shutdown behind a write that was all taken, or behind any frames, is a clean end", function* () {
    const piece = new Uint8Array(60_000)
    const sender = (a: any, frame = piece) =>
      Effect.map(Framed.make(a, Codec.fixed(frame.length)), (framed) =>
        Effect.andThen(Framed.send(framed, frame), Framed.flush(framed))
      )
    const writes = [
      (a: any) => Effect.succeed(Socket.writeAll(a, piece)),
      (a: any) => Effect.succeed(Socket.writeAll(a, [piece, "."])),
      sender
    ]
    for (const make of writes) {
      const [a, b] = yield* pair
      const write = yield* make(a)
      // Until one waits for the kernel, with all of its bytes in records.
      while (isDone(yield* start(write)));
      yield* Socket.shutdown(a, "write")
      expect((yield* Socket.readToEnd(b)).length).toBeGreaterThanOrEqual(piece.length)
    }
    const [a, b] = yield* pair
    const sending = yield* start(yield* sender(a, new Uint8Array(32 << 20)))
    yield* Socket.shutdown(a, "write")
    expect((yield* Socket.readToEnd(b)).length).toBe(32 << 20)
    yield* Fiber.join(sending)
  })

  for (const [name, end] of Object.entries({ close: Socket.close, shutdown: Socket.shutdown("write") })) {
    it(`a write that is cut off part-way, before a ${name} or by it, is no clean end`, function* () {
      for (const isInterrupted of [true, false]) {
        const [a, b] = yield* pair
        const writer = yield* start(Socket.writeAll(a, new Uint8Array(32 << 20)))
        if (isInterrupted) yield* Fiber.interrupt(writer)
        yield* end(a)
        expect(yield* reasonOf(Socket.readToEnd(b))).toBe("UnexpectedEnd")
      }
    })
  }
})

describe.each([
  ["a peer that never reads", Socket.close],
  ["a graceful close", Socket.closeGracefully({ timeout: "3 seconds" })]
])("%s", (_, close: any) => {
  itInMemory("is waited for only so long, and the close then fails", function* () {
    const [a] = yield* shake({ closeTimeout: "3 seconds" })
    // On Bun and Deno a write also finds no room while the engine is behind, so the kernel takes several rounds to fill.
    while ((yield* fill(a)) > 0) yield* settle
    const closing = yield* start(reasonOf(close(a)))
    yield* advance("2 seconds")
    expect(isDone(closing)).toBe(false)
    yield* advance("1 second")
    expect(yield* Fiber.join(closing)).toBe("Timeout")
  })
})

/** A connection whose client end belongs to a scope of its own. */
const scopedClient = (server: object = {}) =>
  Effect.gen(function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const scope = yield* Scope.make()
    const ends = [yield* provideScope(Tcp.connect(address), scope), yield* Socket.accept(listener)]
    const [client, accepted] = yield* shake({}, server, Effect.succeed(ends))
    yield* pingPong([client, accepted])
    yield* Socket.writeAll(client, "part")
    return { accepted, scope }
  })

it("a scope that ends well sends close_notify", function* () {
  const { accepted, scope } = yield* scopedClient()
  yield* Scope.close(scope, Exit.void)
  expect(text(yield* Socket.readToEnd(accepted))).toBe("part")
})

it("a scope that fails sends none, so its peer reads the bytes and then an error, as often as it asks", function* () {
  const { accepted, scope } = yield* scopedClient()
  yield* Scope.close(scope, Exit.fail("broken"))
  expect(text(yield* Socket.read(accepted))).toBe("part")
  const error = {
    _tag: "ReadError",
    reason: "UnexpectedEnd",
    message: expect.stringContaining("allowUnexpectedEnd")
  }
  for (let round = 0; round < 2; round++)
    expect(yield* Effect.flip(Socket.read(accepted))).toMatchObject(error)
})

it("an option tolerates that", function* () {
  const { accepted, scope } = yield* scopedClient({ allowUnexpectedEnd: true })
  yield* Scope.close(scope, Exit.fail("broken"))
  expect(text(yield* Socket.readToEnd(accepted))).toBe("part")
})

it("a reset stays a reset, even where an unexpected end is allowed", function* () {
  const [a, b] = yield* shake({}, { allowUnexpectedEnd: true })
  yield* reset(a)
  for (let round = 0; round < 2; round++) expect(yield* reasonOf(Socket.read(b))).toBe("ConnectionReset")
})

it("a relay passes a cut stream on as one", function* () {
  const { accepted, scope } = yield* scopedClient()
  const [out, far] = yield* Fixtures.tlsPair()
  const relaying = yield* Effect.forkScoped(Socket.relay(accepted, out))
  yield* Scope.close(scope, Exit.fail("broken"))
  expect((yield* failureOf(relaying)).reason).toBe("UnexpectedEnd")
  expect(yield* reasonOf(Socket.readToEnd(far))).toBe("ConnectionReset")
})

it("a server's reply is whole though the request is unread, and only a handler that succeeds ends it cleanly", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const reply = new Uint8Array(4 << 20)
  const handler = (plain: any) =>
    Effect.gen(function* () {
      const connection = yield* Tls.server(plain, identity)
      const [verdict] = yield* Socket.readExact(connection, 1)
      yield* Socket.writeAll(connection, reply)
      if (verdict === 0) yield* Effect.fail("broken")
    })
  yield* Effect.forkScoped(Socket.serve(listener, handler, { onError: () => Effect.void }))
  for (const [verdict, ending] of [
    [1, "clean"],
    [0, "UnexpectedEnd"]
  ] as const) {
    const client = yield* Tls.connect(address, { ca })
    yield* Socket.writeAll(client, new Uint8Array(300_000).fill(verdict))
    expect((yield* Socket.readExact(client, reply.length)).length).toBe(reply.length)
    const end = Effect.match(Socket.read(client), {
      onSuccess: (last) => Option.isNone(last) && "clean",
      onFailure: (error) => error.reason
    })
    expect(yield* end).toBe(ending)
  }
})

itInMemory(
  "a client that writes and closes before the server's tickets come loses nothing to a reset",
  function* () {
    const listener = yield* Network.onHost("far")(Tcp.listen("10.0.0.2:443"))
    const served = yield* start(
      Socket.accept(listener).pipe(Effect.flatMap(Tls.server(identity)), Effect.flatMap(Socket.readToEnd()))
    )
    const upload = Effect.flatMap(
      Tls.connect("10.0.0.2:443", { ca, servername: "server.test" }),
      Socket.writeAll(new Uint8Array(100_000))
    )
    const client = yield* start(Effect.scoped(upload))
    while (!isDone(client) || !isDone(served)) yield* advance("10 millis")
    expect((yield* Fiber.join(served)).length).toBe(100_000)
    yield* Fiber.join(client)
  },
  { faults: { latency: "10 millis" } }
)

it("a client that never reads finds no tickets to reset the connection over, and loses nothing", function* (context) {
  const { address, listener } = yield* Fixtures.tcpListener()
  const script = `
import select, ssl
incoming, outgoing = ssl.MemoryBIO(), ssl.MemoryBIO()
tls = ssl.create_default_context(cadata=sys.argv[1]).wrap_bio(incoming, outgoing, server_hostname="server.test")
peer = socket.create_connection(("127.0.0.1", ${address.port}))
while True:
    try: tls.do_handshake(); break
    except ssl.SSLWantReadError: peer.sendall(outgoing.read()); incoming.write(peer.recv(65536))
peer.sendall(outgoing.read())
input()
print(tls.version(), select.select([peer], [], [], 0)[0])
tls.write(b"x" * 2_000_000)
try: tls.unwrap()
except ssl.SSLWantReadError: peer.sendall(outgoing.read())
peer.close()
`
  const peer = yield* pythonChild(context, script, [ca])
  const connection = yield* Tls.server(yield* Socket.accept(listener), identity)
  yield* Effect.andThen(settle, peer.say(""))
  expect(yield* peer.line).toBe("TLSv1.3 []")
  expect((yield* Socket.readToEnd(connection)).length).toBe(2_000_000)
})

it("a server that has written nothing ends cleanly, behind its tickets", function* () {
  const [client, server] = yield* shake()
  yield* Socket.close(server)
  expect(yield* Socket.read(client)).toEqual(Option.none())
})

describe("a second layer of TLS", () => {
  it("leaves the first cut short when its handshake fails", function* () {
    for (const options of [{ alpn: "wrong" }, { handshakeTimeout: 1, servername: "a.test" }]) {
      const [client, server] = yield* shake()
      yield* Effect.flip(Tls.client(client, options as any))
      expect(yield* reasonOf(Socket.readToEnd(server))).toBe("UnexpectedEnd")
    }
  })

  itOnTestClock("waits once, and not for each layer, for a peer that never reads", function* () {
    const [a] = yield* shake({ closeTimeout: "3 seconds" }, {}, shake({}, {}, Fixtures.unixPair("stream")))
    while ((yield* Effect.tap(fill(a), () => settle)) > 0);
    const closing = yield* start(reasonOf(Socket.close(a)))
    yield* advance("3 seconds")
    expect(isDone(closing)).toBe(true)
  })
})

it("a client that only writes gets its tickets once the server has read to the end, and resumes", function* () {
  const [options, pair] = [{ sessionCache: yield* Tls.sessionCache }, Fixtures.unixPair("stream")]
  const [client, server] = yield* shake(options, {}, pair)
  yield* Socket.shutdown(client, "write")
  expect(yield* Socket.read(server)).toEqual(Option.none())
  yield* start(Socket.read(client))
  expect((yield* Tls.session((yield* shake(options, {}, pair))[0])).resumed).toBe(true)
})
