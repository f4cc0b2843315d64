import { Effect, Fiber, Option } from "effect"
import { Addr, AddressError, BindError, Opt, Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { failureOf, it, openCount, reasonOf, start, text } from "../../../../test/support/effect.js"
import { constants, reset, withDriver, withLog } from "../../../../test/support/sockets.js"

const deadAddress = Effect.gen(function* () {
  // Bound and not listening: refused, and no other test can take the port meanwhile.
  return yield* Socket.localAddress(yield* Socket.bind(yield* Tcp.socket("ipv4"), "127.0.0.1:0"))
})

describe.each([
  ["ipv4", "127.0.0.1:0"],
  ["ipv6", "[::1]:0"]
] as const)("%s", (family, any) => {
  it("TCP goes through every state, and both ends agree on the addresses", function* () {
    const unbound = yield* Tcp.socket(family)
    const bound = yield* Socket.bind(unbound, any)
    const listener = yield* bound.pipe(Socket.listen())
    const address = yield* Socket.localAddress(listener)
    const source = yield* Socket.bind(yield* Tcp.socket(family), any)
    const sourceAddress = yield* Socket.localAddress(source)
    const client = yield* Socket.connect(source, address)
    const server = yield* Socket.accept(listener)
    expect([unbound, bound, listener, client, server].map(({ state }) => state)).toEqual([
      "Unbound",
      "Bound",
      "Listening",
      "Connected",
      "Connected"
    ])
    expect(yield* Socket.peerAddress(client)).toEqual(address)
    expect(yield* Socket.peerAddress(server)).toEqual(sourceAddress)
    expect(String(server)).toContain(`Socket<Connected, stream, ${family}>(fd ${yield* Socket.fd(server)})`)
  })

  it("UDP connects from Unbound, connects again, and hears only its peer", function* () {
    const [first, second] = [yield* Udp.bind(any), yield* Udp.bind(any)]
    const toFirst = yield* Socket.connect(yield* Udp.socket(family), yield* Socket.localAddress(first))
    const toSecond = yield* Socket.connect(toFirst, yield* Socket.localAddress(second))
    const address = yield* Socket.localAddress(toSecond)
    yield* Socket.sendTo(first, "stranger", address)
    yield* Socket.sendTo(second, "peer", address)
    expect(text((yield* Socket.recv(toSecond)).data)).toBe("peer")
    expect(yield* reasonOf(Socket.send(toFirst, "x"))).toBe("Stale")
  })
})

describe("failure", () => {
  it("a failed bind leaves the socket usable, and its error reads alone", function* () {
    const { address } = yield* Fixtures.tcpListener()
    const socket = yield* Tcp.socket("ipv4")
    const error = yield* Effect.flip(Socket.bind(socket, address))
    expect(error).toBeInstanceOf(BindError)
    expect(error).toMatchObject({
      reason: "AddressInUse",
      syscall: "bind",
      code: "EADDRINUSE",
      errno: constants["EADDRINUSE"],
      address: String(address)
    })
    expect(error.message).toBe(
      `Could not bind to ${address} on ${socket}: the address is already in use (EADDRINUSE). ` +
        "Stop whatever holds it, or choose another address."
    )
    expect((yield* Socket.bind(socket, "127.0.0.1:0")).state).toBe("Bound")
  })

  it("a failed listen leaves the socket Bound and usable", function* () {
    const shared = Effect.flatMap(Tcp.socket("ipv4"), Socket.set(Opt.ReuseAddress, true))
    const first = yield* Socket.bind(yield* shared, "127.0.0.1:0")
    const second = yield* Socket.bind(yield* shared, yield* Socket.localAddress(first))
    const listener = yield* Socket.listen(first)
    expect(yield* Effect.flip(Socket.listen(second))).toMatchObject({
      _tag: "ListenError",
      code: "EADDRINUSE"
    })
    expect(yield* reasonOf(Socket.listen(second, { backlog: -1 }))).toBe("InvalidArgument")
    yield* Socket.close(listener)
    expect((yield* Socket.listen(second)).state).toBe("Listening")
  })

  it("a refused TCP socket is closed, so it is never connected again", function* () {
    const address = yield* deadAddress
    const before = yield* openCount
    const socket = yield* Tcp.socket("ipv4")
    expect(yield* Effect.flip(Socket.connect(socket, address))).toMatchObject({
      _tag: "ConnectError",
      reason: "ConnectionRefused",
      address: String(address)
    })
    expect(yield* reasonOf(Socket.connect(socket, address))).toBe("Closed")
    expect(yield* openCount).toBe(before)
  })

  it("a failed UDP connect changes nothing", function* () {
    const [left, right] = yield* Fixtures.udpPair()
    expect(yield* reasonOf(Socket.connect(left, "[::1]:9"))).toBe("WrongFamily")
    yield* Socket.send(left, "still here")
    expect(text((yield* Socket.recv(right)).data)).toBe("still here")
  })

  it("a bad address is an error of the step that would use it", function* () {
    const error = yield* Effect.flip(Tcp.listen("127.0.0.1:99999"))
    expect(error).toMatchObject({ _tag: "BindError", reason: "InvalidAddress", address: "127.0.0.1:99999" })
    expect(error.message).toContain("the port 99999 is above 65535")
    expect(error.cause).toBeInstanceOf(AddressError)
    expect(yield* reasonOf(Socket.bind(yield* Udp.socket("ipv4"), Addr.loopbackV4 as never))).toBe(
      "InvalidAddress"
    )
    expect(yield* Effect.flip(Tcp.socket("ipx" as never))).toMatchObject({
      _tag: "CreateError",
      reason: "InvalidArgument"
    })
  })

  it("a one-step constructor that fails leaves nothing open", function* () {
    const { address } = yield* Fixtures.tcpListener()
    const dead = yield* deadAddress
    const before = yield* openCount
    expect(yield* reasonOf(Tcp.listen(address))).toBe("AddressInUse")
    expect(yield* reasonOf(Tcp.connect(dead))).toBe("ConnectionRefused")
    expect(yield* openCount).toBe(before)
  })

  it("an unknown errno survives as a number", function* () {
    const error = yield* Effect.flip(Udp.bind("127.0.0.1:0")).pipe(withDriver(() => ({ bind: () => -999 })))
    expect(error).toMatchObject({ reason: "Unknown", errno: 999, code: undefined })
    expect(error.message).toContain("(errno 999)")
  })
})

describe("a connect that has to wait", () => {
  // With a backlog of 0 the kernel queues one connection and drops the next one's SYN.
  const stalled = Effect.gen(function* () {
    const address = yield* Socket.localAddress(yield* Tcp.listen("127.0.0.1:0", { backlog: 0 }))
    yield* Tcp.connect(address)
    const socket = yield* Tcp.socket("ipv4")
    return { socket, connecting: yield* start(Socket.connect(socket, address)), address }
  })

  it("closes the socket when it is interrupted", function* () {
    const { connecting, socket } = yield* stalled
    yield* Fiber.interrupt(connecting)
    expect(yield* reasonOf(Socket.fd(socket))).toBe("Closed")
  })

  it("refuses a second connect, and is ended by close", function* () {
    const { address, connecting, socket } = yield* stalled
    expect(yield* reasonOf(Socket.connect(socket, address))).toBe("Stale")
    yield* Socket.close(socket)
    expect((yield* failureOf(connecting)).reason).toBe("Closed")
  })
})

describe("handles", () => {
  it("a stale handle fails and makes no syscall", function* () {
    const log: Array<string> = []
    const unbound = yield* Tcp.socket("ipv4").pipe(withLog(log))
    const bound = yield* Socket.bind(unbound, "127.0.0.1:0")
    expect(log.splice(0)).toEqual(["socket", "bind", "getsockname"])
    expect(yield* reasonOf(Socket.bind(unbound, "127.0.0.1:0"))).toBe("Stale")
    expect(yield* reasonOf(Socket.connect(unbound, "127.0.0.1:1"))).toBe("Stale")
    expect(yield* reasonOf(Socket.set(unbound, Opt.NoDelay, true))).toBe("Stale")
    expect(yield* reasonOf(Socket.close(unbound))).toBe("Stale")
    expect(log).toEqual([])
    expect((yield* Socket.listen(bound)).state).toBe("Listening")
  })

  it("a transition wakes a waiter on the old handle", function* () {
    const socket = yield* Udp.bind("127.0.0.1:0")
    const waiting = yield* start(Socket.recvFrom(socket))
    yield* Socket.connect(socket, yield* Socket.localAddress(socket))
    expect((yield* failureOf(waiting)).reason).toBe("Stale")
  })

  it("a forged socket is a typed error", function* () {
    const [real] = yield* Fixtures.tcpPair()
    for (const forged of [{ ...real }, Object.create(real), null, 3] as Array<any>) {
      expect(Socket.isSocket(forged)).toBe(false)
      expect(yield* reasonOf(Socket.read(forged))).toBe("InvalidArgument")
      expect(yield* reasonOf(Socket.writeAll(forged, "x"))).toBe("InvalidArgument")
      expect(yield* reasonOf(Socket.close(forged))).toBe("InvalidArgument")
    }
  })

  it("a clone shares data and options, and outlives the original", function* () {
    const [original, peer] = yield* Fixtures.tcpPair()
    const clone = yield* Socket.clone(original)
    yield* Socket.set(original, Opt.NoDelay, true)
    yield* Socket.set(original, Opt.ReadTimeout, "1 hour")
    const reading = yield* start(Socket.read(clone))
    yield* Socket.close(original)
    yield* Socket.writeAll(peer, "hello")
    expect(text(yield* Fiber.join(reading))).toBe("hello")
    expect(yield* Socket.get(clone, Opt.NoDelay)).toBe(true)
    expect(Option.isSome(yield* Socket.get(clone, Opt.ReadTimeout))).toBe(true)
  })

  it("a transition through one clone makes the other stale, so its type cannot lie", function* () {
    const original = yield* Tcp.socket("ipv4")
    const clone = yield* Socket.clone(original)
    const bound = yield* Socket.bind(original, "127.0.0.1:0")
    expect(yield* reasonOf(Socket.bind(clone, "127.0.0.1:0"))).toBe("Stale")
    yield* Socket.close(clone)
    expect((yield* Socket.localAddress(bound)).port).toBeGreaterThan(0)
  })
})

describe("accept", () => {
  it("skips a connection that failed while it was queued", function* () {
    const errors = ["ECONNABORTED", "EPROTO", "ENETUNREACH"].flatMap((name) => constants[name] ?? [])
    const { address, listener } = yield* Fixtures.tcpListener().pipe(
      withDriver((real) => ({
        accept: (...args) => (errors.length > 0 ? -errors.pop()! : real.accept(...args))
      }))
    )
    const client = yield* Tcp.connect(address)
    expect(yield* Socket.peerAddress(yield* Socket.accept(listener))).toEqual(
      yield* Socket.localAddress(client)
    )
    expect(errors).toEqual([])
  })

  it("remembers the peer of a connection that was reset", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const address = yield* Socket.localAddress(client)
    yield* reset(client)
    expect(yield* Effect.flip(Socket.read(server))).toMatchObject({
      reason: "ConnectionReset",
      address: String(address)
    })
    expect(yield* Socket.peerAddress(server)).toEqual(address)
  })

  it("tryAccept returns at once", function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    expect(yield* Effect.flip(Socket.tryAccept(listener))).toMatchObject({
      reason: "WouldBlock",
      code: "EAGAIN"
    })
    yield* Tcp.connect(address)
    expect((yield* Socket.tryAccept(listener)).state).toBe("Connected")
  })
})

describe("the one-step constructors", () => {
  it("are dual-stack unless told otherwise", function* () {
    const listener = yield* Tcp.listen("[::]:0")
    yield* Tcp.connect(`127.0.0.1:${(yield* Socket.localAddress(listener)).port}`)
    expect(String((yield* Socket.peerAddress(yield* Socket.accept(listener))).ip)).toBe("::ffff:127.0.0.1")
    expect(yield* Socket.get(yield* Tcp.listen("[::]:0", { onlyV6: true }), Opt.OnlyV6)).toBe(true)
    expect(yield* Socket.get(yield* Udp.bind("[::]:0"), Opt.OnlyV6)).toBe(false)
  })

  it("reuse the address for TCP and not for UDP", function* () {
    expect(yield* Socket.get(yield* Tcp.listen("127.0.0.1:0"), Opt.ReuseAddress)).toBe(true)
    const udp = yield* Udp.bind("127.0.0.1:0")
    expect(yield* reasonOf(Udp.bind(yield* Socket.localAddress(udp), { reuseAddress: true }))).toBe(
      "AddressInUse"
    )
  })

  it("pass their options on to accepted connections", function* () {
    const listener = yield* Tcp.listen("127.0.0.1:0", { noDelay: true, keepAlive: "1 minute" })
    yield* Tcp.connect(yield* Socket.localAddress(listener))
    const connection = yield* Socket.accept(listener)
    expect(yield* Socket.get(connection, Opt.NoDelay)).toBe(true)
    expect(Option.isSome(yield* Socket.get(connection, Opt.KeepAlive))).toBe(true)
  })
})

it("a peer dialled as the unspecified address keeps its real address after a reset", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const client = yield* Tcp.connect(`0.0.0.0:${address.port}`)
  yield* Socket.close(listener)
  expect(yield* reasonOf(Socket.read(client))).toBe("ConnectionReset")
  expect(String(yield* Socket.peerAddress(client))).toBe(String(address))
})

it("a failed connect leaves an Unbound datagram socket free to bind", function* () {
  const udp = yield* Socket.set(yield* Udp.socket("ipv6"), Opt.OnlyV6, true)
  const [own] = yield* Fixtures.udpPair()
  yield* Effect.flip(Socket.connect(udp, Addr.toMapped(yield* Socket.localAddress(own))))
  expect((yield* Socket.bind(udp, "[::1]:0")).state).toBe("Bound")

  const path = yield* Fixtures.socketPath
  const unix = yield* Socket.set(yield* Unix.socket("datagram"), Opt.PassCredentials, true)
  expect(yield* reasonOf(Socket.connect(unix, path))).toBe("NotFound")
  expect((yield* Socket.bind(unix, path)).state).toBe("Bound")
})
