// Lists, time limits and interruption, around names.
import { Cause, Effect, Exit, Fiber } from "effect"
import { type Addr, Opt, ResolveError, Resolver, Setup, Socket, Tcp, Udp, Unix } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  it,
  itOnTestClock,
  openCount,
  reasonOf,
  start
} from "../../../../test/support/effect.js"
import { constants, withDriver } from "../../../../test/support/sockets.js"

const table = Resolver.fromTable({ "up.test": ["127.0.0.1"], "Bücher.test": ["127.0.0.2"] })
const down = new ResolveError({
  reason: "ResolverFailed",
  syscall: "fake",
  code: undefined,
  errno: undefined,
  message: "down"
})

/** Names that start with "silent" never answer, and "half.test" has only an IPv4 answer. */
const resolving = (
  asked: Array<string> = [],
  ipv6OfHalf: Effect.Effect<never, ResolveError> = Effect.never
) =>
  Effect.provide(
    Resolver.layer({
      lookup: (host, family) => {
        if (!asked.includes(host)) asked.push(host)
        if (host === "half.test") return family === "ipv6" ? ipv6OfHalf : table.lookup("up.test", family)
        return host.startsWith("silent") ? Effect.never : table.lookup(host, family)
      }
    })
  )

it("an interrupted lookup runs the fiber's finalizers, and is only an interruption", function* () {
  for (const lookup of [Resolver.resolve("silent.test:1"), Resolver.system.lookup("silent.test", "ipv4")]) {
    let finalized = false
    const fiber = yield* start(
      Effect.ensuring(
        lookup as any,
        Effect.sync(() => (finalized = true))
      )
    )
    yield* Fiber.interrupt(fiber)
    const exit = yield* Fiber.await(fiber)
    const isOnlyInterrupted = Cause.isInterruptedOnly ?? (Cause as any).hasInterruptsOnly
    expect([finalized, Exit.isFailure(exit) && isOnlyInterrupted(exit.cause)]).toEqual([true, true])
  }
})

it("one family's failure hides nothing from any call", function* () {
  const half = resolving([], Effect.fail(down))
  expect((yield* half(Resolver.resolve("half.test:1"))).map(String)).toEqual(["127.0.0.1:1"])
  for (const make of [Tcp.listen("half.test:0"), Tcp.listenFirst(["half.test:0"]), Udp.bind("half.test:0")])
    expect(((yield* half(make as any)) as any).family).toBe("ipv4")
  expect(yield* reasonOf(half(Resolver.resolve("half.test:1", { family: "ipv6" })))).toBe("ResolverFailed")
})

it("a name is judged as a name server would see it, and a resolver gets it as it was written", function* () {
  const asked: Array<string> = []
  const disguised = [
    "127.\uff11",
    "0177.0.0.\uff11",
    "\uff12130706433",
    "127\u30021",
    "\uff10x7f000001",
    "127.0.0.\u2460"
  ]
  for (const host of [
    ...disguised,
    "a\uff0fb.test",
    "a\uff1a1.test",
    `${"\u3316".repeat(20)}${"a".repeat(40)}.test`
  ])
    expect(yield* reasonOf(resolving(asked)(Tcp.connect(`${host}:1`))), host).toBe("InvalidAddress")
  expect(asked).toEqual([])
  for (const host of ["BÜCHER.test", "xn--bcher-kva.test", "bücher\u3002test"])
    expect(String(yield* resolving(asked)(Resolver.resolve(`${host}:1`)))).toBe("127.0.0.2:1")
  expect(asked).toEqual(["BÜCHER.test", "xn--bcher-kva.test", "bücher\u3002test"])
  // Its labels are short enough only once the dot is one.
  expect(yield* reasonOf(resolving()(Resolver.resolve(`${"a".repeat(60)}\u3002${"b".repeat(60)}:1`)))).toBe(
    "HostNotFound"
  )
})

describe("attemptTimeout covers a lookup", () => {
  const inOrder = { strategy: "inOrder", attemptTimeout: "2 seconds" } as const

  itOnTestClock("in order, each name is looked up in its turn and has the whole limit", function* () {
    const { port } = (yield* Fixtures.tcpListener()).address
    const asked: Array<string> = []
    const list = ["silent1.test", "silent2.test", "up.test", "spare.test"].map((host) => `${host}:${port}`)
    const dial = yield* start(resolving(asked)(Tcp.connect(list, inOrder)))
    yield* advance(2000)
    yield* advance(1999)
    expect([asked, isDone(dial)]).toEqual([["silent1.test", "silent2.test"], false])
    yield* advance(1)
    expect([(yield* Fiber.join(dial)).state, asked.at(-1)]).toEqual(["Connected", "up.test"])
  })

  itOnTestClock("a family that never answers does not hide the other", function* () {
    const { port } = (yield* Fixtures.tcpListener()).address
    const dial = yield* start(resolving()(Tcp.connect(`half.test:${port}`, inOrder)))
    yield* advance(2000)
    expect((yield* Fiber.join(dial)).family).toBe("ipv4")
  })

  itOnTestClock("the error lists the names that gave no address", function* () {
    const { address } = yield* Effect.scoped(Fixtures.tcpListener())
    const dial = yield* start(
      resolving()(Tcp.connect(["silent.test:1", "absent.test:1", address], { attemptTimeout: 50 }))
    )
    yield* advance(50)
    expect(yield* failureOf(dial)).toMatchObject({
      reason: "ConnectionRefused",
      attempts: [
        { address: String(address) },
        { reason: "Timeout", syscall: "getaddrinfo" },
        { reason: "HostNotFound" }
      ]
    })
  })
})

describe("a connect that finished in time is no timeout, though nothing has said so yet", () => {
  /** Connects stay under way until `finish`, which raises no event, as when the event loop is busy. */
  const stalled = (pending: string) => {
    let isOver = false
    const driver = withDriver((real) => ({
      connect: (fd, bytes) => {
        if (!isOver) return -constants[pending]!
        real.connect(fd, bytes)
        return 0
      },
      watch: () => 0,
      after: () => () => {}
    }))
    return { driver, finish: () => (isOver = true) }
  }
  const dials: Record<
    string,
    (tcp: Addr.IpSocket, unix: Addr.Unix) => [string, Effect.Effect<any, any, any>]
  > = {
    timeout: (tcp) => ["EINPROGRESS", Tcp.connect(tcp, { timeout: 100 })],
    attemptTimeout: (tcp) => ["EINPROGRESS", Tcp.connect(tcp, { attemptTimeout: 100 })],
    "both, with a list": (tcp) => ["EINPROGRESS", Tcp.connect([tcp], { timeout: 100, attemptTimeout: 100 })],
    "a full Unix backlog": (_, unix) => ["EAGAIN", Unix.connect(unix, { timeout: 100 })]
  }
  for (const [name, dial] of Object.entries(dials)) {
    itOnTestClock(name, function* () {
      const [pending, connect] = dial(
        (yield* Fixtures.tcpListener()).address,
        (yield* Fixtures.unixListener()).address
      )
      const [late, timely] = [stalled(pending), stalled(pending)]
      const before = yield* openCount
      const fibers = [yield* start(late.driver(connect)), yield* start(timely.driver(connect))] as const
      timely.finish()
      yield* advance(100)
      expect([(yield* failureOf(fibers[0])).reason, (yield* Fiber.join(fibers[1])).state]).toEqual([
        "Timeout",
        "Connected"
      ])
      expect(yield* openCount).toBe(before + 1)
    })
  }

  it("a lookup", function* () {
    const { port } = (yield* Fixtures.tcpListener()).address
    const [near, far] = yield* Unix.pair("stream")
    // The answer is in the kernel when the limit passes, and the event loop runs its timers first.
    setImmediate(() =>
      setImmediate(() => {
        Effect.runSync(Socket.writeAll(far, "x"))
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300)
      })
    )
    const lookup = () => Effect.andThen(Effect.orDie(Socket.peek(near)), table.lookup("up.test", "ipv4"))
    const dial = Tcp.connect(`up.test:${port}`, { family: "ipv4", attemptTimeout: 250 })
    expect((yield* Effect.provide(dial, Resolver.layer({ lookup }))).state).toBe("Connected")
  })
})

it("listenFirst goes on when another socket listens between its bind and its listen", function* () {
  const rival = yield* Effect.flatMap(
    Tcp.socket("ipv4"),
    Setup.run(Setup.all([Setup.set(Opt.ReuseAddress, true), Setup.bind("127.0.0.1:0")]))
  )
  const [contested, fd] = [yield* Socket.localAddress(rival), yield* Socket.fd(rival)]
  const racing = withDriver((real) => ({
    listen: (own, backlog) => {
      real.listen(fd, 1)
      return real.listen(own, backlog)
    }
  }))
  const listener = yield* racing(Tcp.listenFirst([contested, "127.0.0.2:0"]))
  expect(String((yield* Socket.localAddress(listener)).ip)).toBe("127.0.0.2")

  const losing = withDriver(() => ({ listen: () => -constants.EADDRINUSE }))
  expect(yield* Effect.flip(losing(Tcp.listenFirst(["127.0.0.1:0"])))).toMatchObject({
    _tag: "BindError",
    reason: "AddressInUse",
    attempts: [{ syscall: "listen", address: "127.0.0.1:0" }]
  })
})

describe("a list to connect to", () => {
  it("gives a datagram socket the first address that connects, and asks about no later name", function* () {
    const asked: Array<string> = []
    const list = ["absent.test:1", "[::1]:2", "up.test:3", "spare.test:4"]
    const socket = yield* resolving(asked)(Socket.connect(yield* Udp.socket("ipv4"), list))
    expect([String(yield* Socket.peerAddress(socket)), asked]).toEqual([
      "127.0.0.1:3",
      ["absent.test", "up.test"]
    ])

    const path = yield* Fixtures.socketPath
    yield* Unix.bind(path)
    const unix = yield* Setup.run(yield* Unix.socket("datagram"), Setup.connect([`${path}.absent`, path]))
    expect(String(yield* Socket.peerAddress(unix))).toBe(path)
  })

  it("keeps every error, stops at a malformed address, and leaves the socket as it was", function* () {
    const socket = yield* Udp.socket("ipv4")
    expect(
      yield* Effect.flip(resolving()(Socket.connect(socket, ["absent.test:1", "[::1]:2"])))
    ).toMatchObject({
      attempts: [{ reason: "HostNotFound" }, { reason: "WrongFamily" }]
    })
    expect(yield* reasonOf(Socket.connect(socket, ["127.0.0.1", "127.0.0.1:1"]))).toBe("InvalidAddress")
    expect(yield* reasonOf(Socket.connect(socket, []))).toBe("InvalidArgument")
    yield* Socket.bind(socket, "127.0.0.1:0")
  })

  it("is refused by a stream socket, which stays usable", function* () {
    const { address } = yield* Fixtures.tcpListener()
    const socket = yield* Tcp.socket("ipv4")
    expect((yield* Effect.flip(Socket.connect(socket, [address] as any))).message).toContain("Tcp.connect")
    yield* Socket.connect(socket, address)
  })
})
