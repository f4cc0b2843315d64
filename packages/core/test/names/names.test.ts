import { Effect, Fiber } from "effect"
import dns from "node:dns"
import { Addr, Opt, ResolveError, Resolver, Socket, Tcp, Udp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { beforeAll, describe, expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  it,
  itOnTestClock,
  openCount,
  reasonOf,
  start,
  text
} from "../../../../test/support/effect.js"
import { constants, withDriver } from "../../../../test/support/sockets.js"

// It comes from test/support/fakeDns.ts. Without it, nothing here may run.
beforeAll(() => expect(dns.lookup.name).toBe("fake"))

const withNames = (table: Record<string, Array<string>>) =>
  Effect.provide(Resolver.layer(Resolver.fromTable(table)))

describe("the system's resolver", () => {
  it("is the default, and its answers and failures are typed", function* () {
    expect((yield* Resolver.resolve("known.test:80")).map(String)).toEqual(["127.0.0.7:80"])
    expect(yield* Effect.flip(Resolver.resolve("absent.test:80"))).toMatchObject({
      _tag: "ResolveError",
      reason: "HostNotFound"
    })
    const error = yield* Effect.flip(Tcp.connect("broken.test:80"))
    expect(error).toMatchObject({
      _tag: "ConnectError",
      reason: "ResolverFailed",
      cause: { code: "EAI_AGAIN" }
    })
  })

  it("never sees what only looks like a name", function* () {
    for (const text of [
      "127.1:80",
      "0x7f000001:80",
      "2130706433:80",
      "a b:80",
      "a\u202eb.test:80",
      "known.test:65536",
      "known.test:"
    ]) {
      expect(yield* reasonOf(Tcp.connect(text)), text).toBe("InvalidAddress")
    }
  })
})

describe("one address", () => {
  const names = withNames({
    "both.test": ["127.0.0.1", "::1"],
    "two.test": ["127.0.0.1", "127.0.0.2"],
    "six.test": ["::1"]
  })

  it("bind and send-to take the one address of the socket's family", function* () {
    const socket = yield* names(Socket.bind(yield* Udp.socket("ipv6"), "BOTH.test:0"))
    yield* names(Socket.sendTo(socket, "x", `both.test:${(yield* Socket.localAddress(socket)).port}`))
    expect(String((yield* Socket.recvFrom(socket)).from.ip)).toBe("::1")
  })

  it("none or several are errors, and leave the socket usable", function* () {
    const unbound = yield* Udp.socket("ipv4")
    expect(yield* reasonOf(names(Socket.bind(unbound, "six.test:0")))).toBe("HostNotFound")
    expect(yield* reasonOf(names(Socket.bind(unbound, "two.test:0")))).toBe("AmbiguousAddress")
    const error = yield* Effect.flip(
      names(Socket.sendTo(yield* Socket.bind(unbound, "127.0.0.1:0"), "x", "two.test:9"))
    )
    expect(error).toMatchObject({
      _tag: "SendError",
      message: expect.stringContaining("127.0.0.1:9, 127.0.0.2:9")
    })
    expect(yield* reasonOf(names(Tcp.listen("both.test:0")))).toBe("AmbiguousAddress")
    expect((yield* names(Tcp.listen("both.test:0", { family: "ipv4" }))).family).toBe("ipv4")
  })

  it("a single socket connects to a name", function* () {
    const { address } = yield* Fixtures.tcpListener()
    expect((yield* names(Socket.connect(yield* Tcp.socket("ipv4"), `both.test:${address.port}`))).state).toBe(
      "Connected"
    )
    const udp = yield* names(Socket.connect(yield* Udp.socket("ipv4"), `two.test:${address.port}`))
    expect(yield* Socket.peerAddress(udp)).toEqual(address)
  })

  it("the explicit forms bind the first that works, and keep every error", function* () {
    const taken = yield* Socket.localAddress(yield* Udp.bind("127.0.0.1:0"))
    expect(String(yield* Socket.localAddress(yield* names(Udp.bindFirst([`two.test:${taken.port}`]))))).toBe(
      `127.0.0.2:${taken.port}`
    )
    const error: any = yield* Effect.flip(names(Udp.bindFirst(["absent.test:1", taken])))
    expect([error.reason, error.attempts.map(({ reason }: any) => reason)]).toEqual([
      "AddressInUse",
      ["HostNotFound", "AddressInUse"]
    ])
    const { address } = yield* Fixtures.tcpListener()
    expect((yield* Tcp.listenFirst([address, "[::1]:0"])).family).toBe("ipv6")
    expect(yield* reasonOf(Udp.bindFirst([]))).toBe("InvalidArgument")
  })
})

describe("a port alone", () => {
  it("is dual-stack", function* () {
    const listener = yield* Tcp.listen(0)
    const { port } = yield* Socket.localAddress(listener)
    for (const host of ["127.0.0.1", "[::1]"])
      yield* Socket.writeAll(yield* Tcp.connect(`${host}:${port}`), host)
    const next = Effect.map(Effect.flatMap(Socket.accept(listener), Socket.read()), text)
    expect([yield* next, yield* next]).toEqual(["127.0.0.1", "[::1]"])
    expect(yield* reasonOf(Tcp.listen(port))).toBe("AddressInUse")
    expect(yield* reasonOf(Tcp.listen(65_536))).toBe("InvalidArgument")
  })

  it("falls back to IPv4 on a host without IPv6", function* () {
    const noIpv6 = withDriver((real) => ({
      socket: (domain, ...rest) =>
        domain === constants.AF_INET6 ? -constants["EAFNOSUPPORT"]! : real.socket(domain, ...rest)
    }))
    expect([(yield* noIpv6(Tcp.listen(0))).family, (yield* noIpv6(Udp.bind(0))).family]).toEqual([
      "ipv4",
      "ipv4"
    ])
    expect(yield* reasonOf(noIpv6(Tcp.listen(0, { family: "ipv6" })))).toBe("Unsupported")
  })
})

describe("Happy Eyeballs", () => {
  /** A dial whose connects never reach the kernel, unless `outcomes` says "real": they hang, or fail at once. */
  const dialling = function* (
    target: any,
    options: Tcp.ConnectOptions,
    outcomes: Record<string, string>,
    resolver: Resolver.Resolver
  ) {
    const tried: Array<string> = []
    const scripted = withDriver((real) => ({
      connect: (fd, bytes) => {
        const ip = String((Effect.runSync(Addr.fromSockaddr(bytes)) as Addr.IpSocket).ip)
        if (!tried.includes(ip)) tried.push(ip)
        return outcomes[ip] === "real" ? real.connect(fd, bytes) : -constants[outcomes[ip] ?? "EINPROGRESS"]!
      }
    }))
    const fiber = yield* start(
      Tcp.connect(target, options).pipe(scripted, Effect.provide(Resolver.layer(resolver)))
    )
    return { fiber, tried }
  }
  const table = Resolver.fromTable({ "app.test": ["127.0.0.2", "127.0.0.1", "::2", "::3", "::4"] })
  const slow = (family: string, delay: number): Resolver.Resolver => ({
    lookup: (host, asked) =>
      asked === family ? Effect.delay(table.lookup(host, asked), delay) : table.lookup(host, asked)
  })

  itOnTestClock("starts with IPv6, alternates every 250 ms, and keeps only the winner", function* () {
    const { address } = yield* Fixtures.tcpListener()
    const before = yield* openCount
    const { fiber, tried } = yield* dialling(
      `app.test:${address.port}`,
      { noDelay: true },
      { "127.0.0.1": "real" },
      table
    )
    yield* advance(249)
    expect(tried).toEqual(["::2"])
    yield* advance(1)
    yield* advance(250)
    expect([tried, yield* openCount]).toEqual([["::2", "127.0.0.2", "::3"], before + 3])
    yield* advance(250)
    const winner = yield* Fiber.join(fiber)
    expect([tried.length, yield* openCount, yield* Socket.get(winner, Opt.NoDelay)]).toEqual([
      4,
      before + 1,
      true
    ])
  })

  itOnTestClock("a failure starts the next attempt at once, and every error is kept", function* () {
    const outcomes = {
      "::2": "ENETUNREACH",
      "::3": "ENETUNREACH",
      "::4": "EHOSTUNREACH",
      "127.0.0.2": "ECONNREFUSED",
      "127.0.0.1": "ETIMEDOUT"
    }
    const error: any = yield* failureOf((yield* dialling("app.test:80", {}, outcomes, table)).fiber)
    expect(error).toMatchObject({ _tag: "ConnectError", reason: "ConnectionRefused", address: "app.test:80" })
    expect(error.attempts.map(({ code }: any) => code)).toEqual([
      "ENETUNREACH",
      "ECONNREFUSED",
      "ENETUNREACH",
      "ETIMEDOUT",
      "EHOSTUNREACH"
    ])
    expect(error.message.split("\n")).toHaveLength(6)
  })

  itOnTestClock("IPv4 answers wait 50 ms for the IPv6 ones, which then join in", function* () {
    const { tried } = yield* dialling("app.test:80", {}, {}, slow("ipv6", 100))
    yield* advance(49)
    expect(tried).toEqual([])
    yield* advance(1)
    expect(tried).toEqual(["127.0.0.2"])
    yield* advance(250)
    expect(tried).toEqual(["127.0.0.2", "::2"])
  })

  itOnTestClock("IPv6 answers wait for nothing", function* () {
    expect((yield* dialling("app.test:80", {}, {}, slow("ipv4", 10_000))).tried).toEqual(["::2"])
  })

  itOnTestClock("one family's resolver failure does not stop the other", function* () {
    const failure = new ResolveError({
      reason: "ResolverFailed",
      syscall: "fake",
      code: undefined,
      errno: undefined,
      message: "down"
    })
    const resolver: Resolver.Resolver = {
      lookup: (host, family) => (family === "ipv6" ? Effect.fail(failure) : table.lookup(host, family))
    }
    expect((yield* dialling("app.test:80", {}, {}, resolver)).tried).toEqual(["127.0.0.2"])
  })

  itOnTestClock("in order, attempts never overlap and each may time out", function* () {
    const list = ["127.0.0.3:80", "127.0.0.2:80", "[::2]:80"]
    const { fiber, tried } = yield* dialling(
      list,
      { strategy: "inOrder", attemptTimeout: "5 seconds" },
      { "127.0.0.2": "ECONNREFUSED" },
      table
    )
    yield* advance(4999)
    expect(tried).toEqual(["127.0.0.3"])
    yield* advance(1)
    expect([tried, isDone(fiber)]).toEqual([["127.0.0.3", "127.0.0.2", "::2"], false])
    yield* advance(5000)
    expect(((yield* failureOf(fiber)) as any).attempts.map(({ reason }: any) => reason)).toEqual([
      "Timeout",
      "ConnectionRefused",
      "Timeout"
    ])
  })

  itOnTestClock("the timeout, or an interruption, closes every attempt", function* () {
    const before = yield* openCount
    const [timed, interrupted] = [
      yield* dialling("app.test:80", { timeout: 300 }, {}, table),
      yield* dialling("app.test:80", {}, {}, table)
    ]
    yield* advance(250)
    yield* advance(50)
    yield* Fiber.interrupt(interrupted.fiber)
    expect(yield* failureOf(timed.fiber)).toMatchObject({
      reason: "Timeout",
      attempts: [{ address: "[::2]:80" }, { address: "127.0.0.2:80" }]
    })
    expect(yield* openCount).toBe(before)
  })
})
