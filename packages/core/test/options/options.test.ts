import { Duration, Effect, Fiber, Option } from "effect"
import { Opt, Socket, Tcp, Udp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  it,
  itOnTestClock,
  reasonOf,
  start,
  text
} from "../../../../test/support/effect.js"
import { fill, untilConsumed, withLog } from "../../../../test/support/sockets.js"

const millis = Option.map(Duration.toMillis)

describe("values", () => {
  for (const [make, option, value] of [
    [Tcp.socket("ipv4"), Opt.NoDelay, true],
    [Tcp.socket("ipv6"), Opt.ReuseAddress, true],
    [Tcp.socket("ipv4"), Opt.Ttl, 42],
    [Udp.socket("ipv6"), Opt.UnicastHops, 42],
    [Udp.socket("ipv6"), Opt.OnlyV6, true],
    [Udp.socket("ipv4"), Opt.Broadcast, true],
    [Udp.socket("ipv4"), Opt.MulticastLoopV4, false],
    [Udp.socket("ipv6"), Opt.MulticastLoopV6, false],
    [Udp.socket("ipv4"), Opt.MulticastTtlV4, 42],
    [Udp.socket("ipv6"), Opt.MulticastHopsV6, 42]
  ] as any) {
    it(`${option.name} changes and reads back`, function* () {
      const socket = yield* make
      expect(yield* Socket.get(socket, option)).not.toBe(value)
      expect(yield* Socket.set(socket, option, value)).toBe(socket)
      expect(yield* Socket.get(socket, option)).toBe(value)
    })
  }

  it("keep-alive rounds up to whole seconds, and turns off", function* () {
    const socket = yield* Tcp.socket("ipv4")
    for (const [input, expected] of [
      ["400 millis", Option.some(1000)],
      [1500, Option.some(2000)],
      [false, Option.none()],
      [Option.some(Duration.seconds(32_767)), Option.some(32_767_000)],
      [Option.none(), Option.none()]
    ] as const) {
      yield* Socket.set(socket, Opt.KeepAlive, input)
      expect(millis(yield* Socket.get(socket, Opt.KeepAlive))).toEqual(expected)
    }
  })

  it("a value out of range is refused before any syscall", function* () {
    const log: Array<string> = []
    const [tcp, udp] = yield* Effect.all([Tcp.socket("ipv4"), Udp.socket("ipv4")]).pipe(withLog(log))
    log.length = 0
    for (const [socket, option, value, words] of [
      [tcp, Opt.KeepAlive, 0, "longer than zero"],
      [tcp, Opt.KeepAlive, "32768 seconds", "at most 32767 seconds"],
      [tcp, Opt.KeepAlive, "soon", `not "soon"`],
      [tcp, Opt.ReadTimeout, Duration.zero, "longer than zero"],
      [tcp, Opt.WriteTimeout, -1, "not negative"],
      [tcp, Opt.Linger, -1, "not negative"],
      [tcp, Opt.Ttl, 256, "from 1 to 255"],
      [tcp, Opt.NoDelay, 1, "true or false"],
      [udp, Opt.AddMembershipV4, { group: "10.0.0.1" }, "not a multicast address"],
      [udp, Opt.AddMembershipV4, { group: "ff02::1" }, "not an ipv4 address"]
    ] as any) {
      expect(yield* Effect.flip(Socket.set(socket, option, value))).toMatchObject({
        _tag: "SetOptionError",
        option: option.name,
        message: expect.stringContaining(words)
      })
    }
    expect(yield* reasonOf(Socket.get(udp, Opt.AddMembershipV4 as never))).toBe("InvalidArgument")
    expect(yield* reasonOf(Socket.set(udp, "NoDelay" as never, true))).toBe("InvalidArgument")
    expect(log).toEqual([])
  })
})

describe("timeouts", () => {
  itOnTestClock("a read times out on Effect's clock, and the socket stays usable", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Socket.set(server, Opt.ReadTimeout, "1 hour")
    expect(millis(yield* Socket.get(server, Opt.ReadTimeout))).toEqual(Option.some(3_600_000))
    const reading = yield* start(Socket.read(server))
    yield* advance("59 minutes")
    expect(isDone(reading)).toBe(false)
    yield* advance("1 minute")
    expect(yield* failureOf(reading)).toMatchObject({
      _tag: "ReadError",
      reason: "Timeout",
      errno: undefined
    })
    yield* Socket.writeAll(client, "late")
    expect(text(yield* Socket.read(server))).toBe("late")
  })

  itOnTestClock("progress restarts the timeout, and a timeout loses no bytes", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Socket.set(server, Opt.ReadTimeout, "10 seconds")
    const reading = yield* start(Socket.readExact(server, 4))
    yield* advance("9 seconds")
    yield* Socket.writeAll(client, "ab")
    yield* untilConsumed(server)
    yield* advance("9 seconds")
    expect(isDone(reading)).toBe(false)
    yield* advance("1 second")
    expect((yield* failureOf(reading)).reason).toBe("Timeout")
    yield* Socket.writeAll(client, "cd")
    expect(text(yield* Socket.readExact(server, 4))).toBe("abcd")
  })

  itOnTestClock("a write that times out part-way says how far it came", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Socket.set(client, Opt.WriteTimeout, "1 second")
    const writing = yield* start(Socket.writeAll(client, new Uint8Array(32 << 20)))
    while (!isDone(writing)) yield* advance("1 second")
    const error = yield* failureOf(writing)
    expect(error.reason).toBe("Timeout")
    expect(yield* reasonOf(Socket.write(client, "x"))).toBe("PartialWrite")
    yield* Socket.shutdown(client, "write")
    expect((yield* Socket.readToEnd(server)).length).toBe(error.written)
  })

  itOnTestClock("accept and receive time out too, and false turns a timeout off", function* () {
    const { listener } = yield* Fixtures.tcpListener()
    const [left, right] = yield* Fixtures.udpPair()
    for (const socket of [listener, left, right]) yield* Socket.set(socket, Opt.ReadTimeout, "1 second")
    yield* Socket.set(right, Opt.ReadTimeout, false)
    const accepting = yield* start(Socket.accept(listener))
    const [timed, untimed] = [yield* start(Socket.recv(left)), yield* start(Socket.recv(right))]
    yield* advance("1 day")
    expect([(yield* failureOf(accepting)).reason, (yield* failureOf(timed)).reason]).toEqual([
      "Timeout",
      "Timeout"
    ])
    yield* Socket.send(left, "x")
    expect(text((yield* Fiber.join(untimed)).data)).toBe("x")
  })

  itOnTestClock("a write that waits behind another times out without tearing the stream", function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    const total = (yield* fill(client)) + (16 << 20)
    const ahead = yield* start(Socket.writeAll(client, new Uint8Array(16 << 20)))
    yield* Socket.set(client, Opt.WriteTimeout, "1 second")
    const behind = yield* start(Socket.writeAll(client, "x"))
    yield* Socket.set(client, Opt.WriteTimeout, false)
    // The kernel may still be passing bytes on, which counts as progress.
    while (!isDone(behind)) yield* advance("1 second")
    expect((yield* failureOf(behind)).reason).toBe("Timeout")
    yield* Socket.readExact(server, total)
    yield* Fiber.join(ahead)
    expect(yield* Socket.write(client, "y")).toBe(1)
  })
})
