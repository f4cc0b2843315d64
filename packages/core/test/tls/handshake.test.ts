import { Effect, Fiber, Option } from "effect"
import { Codec, Framed, Socket, Tcp, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import {
  advance,
  captureLogs,
  failureOf,
  isDone,
  it,
  itOnTestClock,
  openCount,
  reasonOf,
  start,
  text
} from "../../../../test/support/effect.js"
import { fill, reset, untilConsumed } from "../../../../test/support/sockets.js"
import { ca, identity, pingPong, shake, trusting } from "../../../../test/support/tls.js"
import { onEveryStream } from "../../../../test/support/transports.js"
import { Handle } from "../../src/engine/Handle.js"

onEveryStream((it, pair) => {
  it("retires the plain handle, its clones, and a read that waits on it", function* () {
    const [near, far] = yield* pair
    const clone = yield* Socket.clone(near)
    const reader = yield* start(Socket.read(near))
    const secured = yield* shake({}, {}, Effect.succeed([near, far]))
    expect((yield* failureOf(reader)).reason).toBe("Stale")
    for (const stale of [near, clone]) {
      expect(yield* Effect.flip(Socket.writeAll(stale, "secret"))).toMatchObject({
        reason: "Stale",
        message: expect.stringContaining("under TLS")
      })
      expect(yield* reasonOf(Tls.client(stale, trusting))).toBe("Stale")
    }
    yield* Socket.close(clone)
    expect(yield* pingPong(secured)).toBe("ping")
  })

  it("lets a server look at the ClientHello first", function* () {
    const sniffs = [
      (socket: any) => Effect.map(Socket.peek(socket), Option.getOrThrow),
      (socket: any) => Effect.tap(Socket.readExact(socket, 5), (head) => Socket.unread(socket, head)),
      (socket: any) =>
        Effect.tap(Effect.map(Socket.read(socket), Option.getOrThrow), (all: any) =>
          Socket.unread(socket, all)
        )
    ]
    for (const sniff of sniffs) {
      const [near, far] = yield* pair
      const client = yield* start(Tls.client(near, trusting))
      expect((yield* sniff(far))[0]).toBe(22)
      const server = yield* Tls.server(far, identity)
      expect(yield* pingPong([yield* Fiber.join(client), server])).toBe("ping")
    }
  })

  it("STARTTLS sends a buffered reply in the clear first, and takes a hello that came with the command", function* () {
    const [near, far] = yield* pair
    const lines = yield* Framed.make(far, Codec.lines())
    yield* Socket.writeAll(near, "STARTTLS\n")
    expect(yield* Framed.recv(lines)).toEqual(Option.some("STARTTLS"))
    yield* Framed.send(lines, "go ahead")
    const server = yield* Effect.forkScoped(Tls.server(far, identity))
    expect(yield* Socket.readLine(near)).toEqual(Option.some("go ahead"))
    expect(yield* pingPong([yield* Tls.client(near, trusting), yield* Fiber.join(server)])).toBe("ping")
    expect(yield* reasonOf(Framed.send(lines, "in the clear"))).toBe("Stale")

    const [eager, patient] = yield* pair
    yield* Socket.writeAll(eager, "STARTTLS\n")
    const client = yield* start(Tls.client(eager, trusting))
    yield* Socket.readLine(patient)
    const accepted = yield* Tls.server(patient, identity)
    expect(yield* pingPong([yield* Fiber.join(client), accepted])).toBe("ping")
  })

  for (const injected of ["X", "DELETE all\r\n", "\x16\x03\x03\x00\x04evil"]) {
    it(`${JSON.stringify(injected)} behind a STARTTLS line fails the handshake of whoever reads it`, function* () {
      for (const victim of [0, 1]) {
        const ends = yield* pair
        yield* Socket.writeAll(ends[1 - victim], `STARTTLS\n${injected}`)
        yield* Socket.readLine(ends[victim])
        const error = (yield* shake({}, {}, Effect.succeed(ends)))[victim]
        expect(error).toMatchObject({
          _tag: "TlsError",
          reason: injected[0] === "\x16" ? "Malformed" : "NotTls"
        })
      }
    })
  }

  it("knows a peer that speaks something else", function* () {
    for (const upgrade of [Tls.client(trusting), Tls.server(identity)]) {
      const [near, far] = yield* pair
      yield* Socket.writeAll(far, "220 mail.test\r\n")
      expect(yield* Effect.flip(upgrade(near))).toMatchObject({
        reason: "NotTls",
        message: expect.stringContaining("Check the port")
      })
    }
  })

  it("gives up after ten seconds, however the peer trickles, and closes the socket", function* () {
    const [near, far] = yield* pair
    const server = yield* start(Tls.server(far, identity))
    for (const byte of [22, 3, 1]) {
      yield* Socket.writeAll(near, Uint8Array.of(byte))
      yield* untilConsumed(far)
      yield* advance("3 seconds")
    }
    expect(isDone(server)).toBe(false)
    yield* advance("1 second")
    expect(yield* failureOf(server)).toMatchObject({
      _tag: "TlsError",
      reason: "Timeout",
      message: expect.stringContaining("handshakeTimeout")
    })
    expect(yield* Socket.read(near)).toEqual(Option.none())
  })

  it("tells of a peer that hangs up", function* () {
    const [near, far] = yield* pair
    const client = yield* start(Tls.client(near, trusting))
    yield* Socket.read(far)
    yield* Socket.close(far)
    expect(yield* failureOf(client)).toMatchObject({
      reason: "UnexpectedEnd",
      message: expect.stringContaining("hung up")
    })
  })

  it("closes the socket when it is interrupted", function* () {
    const [near, far] = yield* pair
    yield* Fiber.interrupt(yield* start(Tls.server(far, identity)))
    expect(yield* reasonOf(Socket.read(far))).toBe("Closed")
    expect(yield* Socket.read(near)).toEqual(Option.none())
  })

  it("sends its hello once there is room", function* () {
    const [near, far] = yield* pair
    const count = yield* fill(near)
    const client = yield* start(Tls.client(near, trusting))
    yield* Socket.readExact(far, count)
    const server = yield* Tls.server(far, identity)
    expect(yield* pingPong([yield* Fiber.join(client), server])).toBe("ping")
  })
})

it("tells of a reset", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  const client = yield* start(Tls.client(near, trusting))
  yield* reset(far)
  expect(yield* failureOf(client)).toMatchObject({
    _tag: "TlsError",
    reason: "ConnectionReset",
    code: "ECONNRESET"
  })
})

it("refuses a socket that is no connected stream, and leaves it open", function* () {
  const [udp] = yield* Fixtures.udpPair()
  expect(yield* reasonOf(Tls.client(udp as any))).toBe("WrongKind")
  expect(yield* reasonOf(Tls.server((yield* Tcp.socket("ipv4")) as any, identity))).toBe("WrongState")
  yield* Socket.send(udp, "still open")
})

itOnTestClock("the timeout of a connect covers its handshake", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const before = yield* openCount
  const client = yield* start(Tls.connect(address, { ca, timeout: "2 seconds" }))
  // The ClientHello shows that the connect is over and the handshake has begun.
  const peer = yield* Socket.accept(listener)
  yield* Socket.read(peer)
  yield* advance("2 seconds")
  expect(yield* failureOf(client)).toMatchObject({ _tag: "TlsError", reason: "Timeout" })
  yield* Socket.close(peer)
  expect(yield* openCount).toBe(before)
})

const echoServer = (logged = (effect: any) => effect) =>
  Effect.gen(function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const echo = (plain: any) =>
      Effect.gen(function* () {
        const connection = yield* Tls.server(plain, identity)
        yield* Socket.writeAll(connection, yield* Socket.readToEnd(connection))
      })
    yield* Effect.forkScoped(logged(Socket.serve(listener, echo)))
    return address
  })

itOnTestClock("a stalled client holds up no other, and a failed one is only a debug line", function* () {
  const { logged, next } = yield* captureLogs
  const address = yield* echoServer(logged)
  const stalled = yield* Tcp.connect(address)
  const client = yield* Tls.connect(address, { ca, noDelay: true })
  yield* Socket.writeAll(client, "hello")
  yield* Socket.shutdown(client, "write")
  expect(text(yield* Socket.readToEnd(client))).toBe("hello")
  yield* Socket.writeAll(stalled, "GET / HTTP/1.1\r\n\r\n")
  expect(yield* next).toMatchObject({
    level: "debug",
    message: expect.stringContaining("does not speak TLS")
  })
})

it("refuses a socket whose last write was cut off", function* () {
  const [near] = yield* Fixtures.tcpPair()
  yield* Fiber.interrupt(yield* start(Socket.writeAll(near, new Uint8Array(32 << 20))))
  expect(yield* reasonOf(Tls.client(near, trusting))).toBe("PartialWrite")
})

it("a server that holds its tickets back acknowledges at once, so a first request is not delayed", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  const server = yield* Effect.forkScoped(Tls.server(far, identity))
  const client = yield* Tls.client(near, trusting)
  yield* Fiber.join(server)
  const { fd, kernel } = Handle.descriptorOf(client as any)
  expect(kernel.driver.unacknowledged(fd)).toBe(0)
})
