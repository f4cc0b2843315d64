// What `toDuplex` has beyond a net.Socket's behaviour: its scope, the Clock, our TLS, and simulated hosts.
import { Effect, Exit, Fiber, Scope } from "effect"
import { AsyncLocalStorage } from "node:async_hooks"
import type * as net from "node:net"
import { Socket, Tcp } from "sockstate"
import { dialer, toDuplex } from "sockstate/node"
import { Fixtures, Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  interruptedAtStep,
  isDone,
  it,
  itOnTestClock,
  openCount,
  provideScope,
  reasonOf,
  settle,
  start,
  until
} from "../../../../test/support/effect.js"
import { next, record, rest } from "../../../../test/support/netSockets.js"
import { itSimulated, now } from "../../../../test/support/simulation.js"
import { alice, ca, shake, stranger } from "../../../../test/support/tls.js"

const flood = Buffer.alloc(16 * 1024 * 1024)

describe("its scope", () => {
  it("delivers what was written, even corked, and has emitted close when it ends", function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    const received = yield* start(rest(far))
    const { events } = yield* Effect.scoped(
      Effect.map(toDuplex(near), (socket) => {
        socket.cork()
        socket.write(flood)
        return record(socket)
      })
    )
    expect(events).toEqual(["close false"])
    expect((yield* Fiber.join(received)).length).toBe(flood.length)
  })

  itOnTestClock("waits 10 seconds for a peer that does not read", function* () {
    const [near] = yield* Fixtures.tcpPair()
    const closing = yield* start(Effect.scoped(Effect.map(toDuplex(near), (socket) => socket.write(flood))))
    yield* advance(9999)
    expect(isDone(closing)).toBe(false)
    yield* Effect.andThen(advance(1), Fiber.join(closing))
  })

  itOnTestClock("does not wait when it fails, and a TLS peer sees no clean end", function* () {
    const [near, far] = yield* shake()
    const failing = Effect.flatMap(toDuplex(near), (socket) => Effect.fail(socket.write(flood)))
    yield* Effect.flip(Effect.scoped(failing))
    expect(["UnexpectedEnd", "ConnectionReset"]).toContain(yield* reasonOf(rest(far)))
  })

  it("may outlive a network in memory", function* () {
    const scope = yield* Scope.make()
    const making = Effect.flatMap(Fixtures.tcpPair(), ([near]) => toDuplex(near))
    const socket = yield* Effect.provide(provideScope(making, scope), Network.layer())
    yield* Scope.close(scope, Exit.void)
    expect(socket.destroyed).toBe(true)
  })

  it("leaks nothing at whichever step it is interrupted", function* () {
    const before = yield* openCount
    for (let step = 1; ; step++) {
      const [near, far] = yield* Fixtures.tcpPair()
      let socket: net.Socket | undefined
      const using = Effect.map(toDuplex(near), (made) => (socket = made).write("x"))
      const exit = yield* interruptedAtStep(Effect.scoped(using), step)
      expect(socket?.destroyed).not.toBe(false)
      yield* Effect.andThen(Socket.close(near), Socket.close(far))
      expect(yield* openCount).toBe(before)
      if (Exit.isSuccess(exit)) return expect(step).toBeGreaterThan(5)
    }
  })
})

it("the stream closes with no error when its connection's owner closes that", function* () {
  const [near] = yield* Fixtures.tcpPair()
  const { closed } = record(yield* toDuplex(near))
  yield* Effect.andThen(settle, Socket.close(near))
  expect(yield* closed).toEqual(["close false"])
  expect(yield* reasonOf(toDuplex(near))).toBe("Closed")
})

it("bytes that an earlier read left behind come first", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  yield* Effect.andThen(Socket.writeAll(far, "line\nrest"), Socket.readLine(near))
  expect(String(yield* next(yield* toDuplex(near), "data"))).toBe("rest")
})

it("listeners run in the async context in which the stream was made", function* () {
  const [storage, [near, far]] = [new AsyncLocalStorage<string>(), yield* Fixtures.tcpPair()]
  const making = provideScope(toDuplex(near), yield* Effect.scope)
  const socket: any = storage.run("mine", () => Effect.runSync(making))
  const stores: Array<unknown> = []
  for (const event of ["data", "close"]) socket.on(event, () => stores.push(storage.getStore()))
  const closed = next(socket, "close")
  yield* settle
  yield* Socket.writeAll(far, "x").pipe(Effect.andThen(Socket.close(far)), Effect.andThen(closed))
  expect(stores).toEqual(["mine", "mine"])
})

for (const [place, test] of Object.entries({ "on the kernel": it, "in memory": itSimulated }))
  test(`no listener or callback runs inside a fiber ${place}`, function* () {
    const heard = new Map<string, boolean>()
    const hear = (name: string) => () => {
      // Both majors keep the fiber that is running under such a key.
      const keys = Object.keys(globalThis).filter((key) => /effect.*(FiberCurrent|currentFiber)/.test(key))
      expect(keys).not.toEqual([])
      heard.set(name, heard.get(name) || keys.some((key) => Reflect.get(globalThis, key)))
    }
    const events = ["connect", "ready", "data", "drain", "timeout", "finish", "end", "error", "close"]
    const { address, listener } = yield* Fixtures.tcpListener()
    yield* Effect.scoped(
      Effect.gen(function* () {
        const { connect } = yield* dialer()
        const [socket, early] = [1, 2].map(() => connect(address.port, "127.0.0.1")) as [
          net.Socket,
          net.Socket
        ]
        for (const event of events) for (const each of [socket, early]) each.on(event, hear(event))
        early.write("x", hear("cancelled write"))
        early.destroy(new Error())
        yield* next(socket, "ready")
        yield* next(socket.setTimeout(1), "timeout")
        const closed = next(socket, "close")
        socket.write(flood, hear("write"))
        const peer = yield* Socket.accept(listener)
        yield* Socket.readExact(peer, flood.length)
        yield* Socket.writeAll(peer, "x").pipe(Effect.andThen(Socket.close(peer)), Effect.andThen(closed))
      })
    )
    hear("fiber")()
    expect(Object.fromEntries(heard)).toEqual({
      ...Object.fromEntries([...events, "write", "cancelled write"].map((name) => [name, false])),
      fiber: true
    })
  })

describe("setTimeout", () => {
  itOnTestClock("is on Effect's Clock, and starts again with each write", function* () {
    const socket = yield* toDuplex((yield* Fixtures.tcpPair())[0])
    const { events } = record(socket.setTimeout(60_000))
    yield* advance(59_999)
    socket.write("x")
    yield* advance(59_999)
    expect(events).toEqual([])
    yield* advance(1)
    expect(events).toEqual(["timeout"])
  })

  it("is not heard once it is cancelled, even if it has already run out", function* () {
    const sockets = yield* Effect.forEach(yield* Fixtures.tcpPair(), (end) => toDuplex(end))
    let count = 0
    const cancelBoth = () => sockets.forEach((socket) => socket.setTimeout(0))
    for (const socket of sockets) socket.setTimeout(1).on("timeout", () => ++count && cancelBoth())
    yield* Effect.andThen(
      until(() => count > 0),
      settle
    )
    expect(count).toBe(1)
  })

  itSimulated("counts virtual time from the last byte that came", function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    const timedOut = next((yield* toDuplex(near)).setTimeout(60_000), "timeout")
    yield* Effect.sleep(30_000).pipe(Effect.andThen(Socket.writeAll(far, "x")), Effect.andThen(timedOut))
    expect(yield* now).toBe(90_000)
  })

  itSimulated("takes a long write for activity only while its bytes move", function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    const socket = (yield* toDuplex(near)).setTimeout(1000)
    const { events } = record(socket)
    socket.write(flood)
    for (let reads = 0; reads < 5; reads++)
      yield* Effect.andThen(Effect.sleep(900), Socket.readExact(far, 1_000_000))
    expect(events).toEqual([])
    yield* next(socket, "timeout")
    socket.destroy()
  })
})

describe("over our TLS", () => {
  const membersOf = (connection: Socket.ByteStream) =>
    Effect.map(toDuplex(connection), ({ alpnProtocol, authorized, encrypted, servername }: any) => [
      encrypted,
      authorized,
      alpnProtocol,
      servername
    ])

  it("it has the members of a TLSSocket, which a plain one lacks", function* () {
    const [client, server] = yield* shake({ alpn: ["h2"] }, { alpn: ["h2"] })
    expect(yield* membersOf(client)).toEqual([true, true, "h2", "server.test"])
    expect(yield* membersOf(server)).toEqual([true, false, "h2", "server.test"])
    expect(yield* membersOf((yield* Fixtures.tcpPair())[0])).toEqual([
      undefined,
      undefined,
      undefined,
      undefined
    ])
  })

  it("a client with a certificate is authorized, and what was not agreed is false", function* () {
    const pair = yield* shake({ ...alice, servername: "127.0.0.1" }, { ca, clientCertificate: "required" })
    for (const end of pair) expect(yield* membersOf(end)).toEqual([true, true, false, false])
  })

  it("a server that would fail a check which was skipped is not authorized", function* () {
    for (const [options, identity] of [
      [{ insecureSkipVerify: true }, yield* stranger.issue("server.test")],
      [{ insecureSkipVerify: true, servername: "other.test" }, {}],
      [{ insecureSkipNameCheck: true, servername: "other.test" }, {}]
    ])
      expect((yield* membersOf((yield* shake(options, identity))[0]))[1]).toBe(false)
  })
})

describe("on a simulated host", () => {
  /** An app on "web" with one socket that is connected and one that is still connecting. */
  function* app() {
    const listener = yield* Tcp.listen(7)
    const sockets: Array<net.Socket> = []
    yield* Network.hold("web", "db")
    yield* Network.host(
      "web",
      Effect.map(dialer(), ({ connect }) => {
        sockets.push(connect(7, "main").setTimeout(5000), connect(7, "db").setTimeout(5000))
      })
    )
    const peer = yield* Socket.accept(listener)
    yield* Effect.sleep(1)
    const heard = sockets.map((socket) => record(socket).events)
    sockets[0]!.on("data", () => heard[0]!.push("data"))
    return { heard, peer, sockets }
  }

  for (const mishap of ["kill", "crash"] as const)
    itSimulated(`after a ${mishap} its streams hear nothing, whatever is done to them`, function* () {
      const { heard, peer, sockets } = yield* app()
      yield* Network[mishap]("web")
      yield* Network.release("web", "db")
      yield* Effect.andThen(Effect.ignore(Socket.writeAll(peer, "x")), Effect.sleep(10_000))
      // As a library's own timer would, which stays real.
      for (const socket of sockets) socket.write("ghost", () => heard[0]!.push("called back"))
      yield* Effect.sleep(1)
      for (const socket of sockets) socket.destroy(new Error())
      yield* Effect.sleep(10_000)
      expect(heard).toEqual([[], []])
    })

  itSimulated("its streams hear of what happened during a pause only afterwards", function* () {
    const { heard, peer, sockets } = yield* app()
    yield* Network.pause("web")
    sockets[1]!.destroy()
    yield* Effect.andThen(Socket.writeAll(peer, "x"), Effect.sleep(1000))
    expect(heard).toEqual([[], []])
    yield* Effect.andThen(Network.resume("web"), Effect.sleep(1))
    expect(heard).toEqual([["data"], ["close false"]])
  })
})
