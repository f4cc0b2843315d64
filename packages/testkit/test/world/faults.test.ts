import { Cause, Effect, Exit, Fiber, Option } from "effect"
import { Socket, Tcp, Udp, Unix } from "sockstate"
import { Faults, Fixtures, Network } from "sockstate/testkit"
import { expect } from "vitest"
import { advance, isDone, it, reasonOf, settle, start, text } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"

const under = (faults: Faults.Plan, body: () => Generator<any, any, any>) =>
  Network.run(Effect.gen(body), { faults, timeout: "30 seconds" })

const digits = [..."0123456789"]

const datagrams = (count: number) =>
  function* () {
    const [a, b] = yield* Fixtures.udpPair()
    yield* Socket.sendBatch(a, Array.from({ length: count }, () => digits).flat())
    yield* settle
    return (yield* Socket.recvBatch(b, { maxMessages: 500, maxBytes: 1 }))
      .map(({ data }) => text(data))
      .join("")
  }

function* chatter() {
  const [a, b] = yield* Fixtures.tcpPair()
  const echo = Effect.forever(
    Effect.flatMap(Socket.read(b), (bytes) => Socket.writeAll(b, Option.getOrThrow(bytes)))
  )
  yield* Effect.forkScoped(Effect.exit(echo))
  const turn = Effect.andThen(Socket.writeAll(a, "x".repeat(50)), Socket.readExact(a, 50))
  yield* Effect.exit(
    Effect.all([Effect.forEach(digits, () => turn), Effect.gen(datagrams(1))], { concurrency: 2 })
  )
  return yield* Network.trace
}

it("any errno strikes the chosen call, and only that one", function* () {
  const calls: Record<Faults.Syscall, (pair: any, listener: any) => Effect.Effect<unknown, any, any>> = {
    socket: () => Udp.socket("ipv4"),
    bind: () => Udp.bind("127.0.0.1:0"),
    listen: () => Tcp.listen("127.0.0.1:0"),
    connect: () => Tcp.connect("127.0.0.1:80"),
    accept: (_, listener) => Effect.andThen(Tcp.connect("127.0.0.1:80"), Socket.accept(listener)),
    send: ([a]) => Socket.write(a, "x"),
    recv: ([a, b]) => Effect.andThen(Socket.write(a, "x"), Socket.read(b)),
    shutdown: ([a]) => Socket.shutdown(a, "write"),
    close: ([a]) => Effect.flatMap(Socket.clone(a), Socket.close),
    dup: ([a]) => Socket.clone(a),
    getsockopt: ([a]) => Socket.takeError(a),
    setsockopt: () => Tcp.connect("127.0.0.1:80", { noDelay: true })
  }
  for (const [call, make] of Object.entries(calls)) {
    const codes = yield* under(
      { errors: [{ call: call as Faults.Syscall, nth: 4, code: "EHWPOISON" }] },
      function* () {
        const [pair, listener] = [yield* Unix.pair("stream"), yield* Tcp.listen("127.0.0.1:80")]
        return yield* Effect.forEach(digits, () =>
          Effect.match(make(pair, listener), {
            onSuccess: () => [],
            onFailure: (error) => [error.code, error.errno]
          })
        )
      }
    )
    expect(codes.flat(), call).toEqual(["EHWPOISON", 133])
  }
})

it("a call that waits counts once, a made-up EAGAIN does not hang, and a reset reaches the peer", function* () {
  const errors = [
    { call: "recv", nth: 2, code: "EAGAIN" },
    { call: "recv", nth: 3, code: "ECONNRESET" }
  ] as const
  yield* under({ errors, readSizes: [1] }, function* () {
    const [a, b] = yield* Fixtures.tcpPair()
    const first = yield* start(Socket.read(b))
    yield* Socket.writeAll(a, "xy")
    expect([text(yield* Fiber.join(first)), text(yield* Socket.read(b))]).toEqual(["x", "y"])
    expect([yield* reasonOf(Socket.read(b)), yield* reasonOf(Socket.read(a))]).toEqual([
      "ConnectionReset",
      "ConnectionReset"
    ])
  })
})

it("reads and writes are cut by script and by chance, and lose nothing", function* () {
  const pieces = (faults: Faults.Plan) =>
    under(faults, function* () {
      const [a, b] = yield* Unix.pair("stream")
      const written = yield* Socket.write(a, "0123456789")
      yield* Socket.close(a)
      const read = []
      for (let bytes; Option.isSome((bytes = yield* Socket.read(b)));) read.push(text(bytes))
      return { written, read }
    })
  expect(yield* pieces({ readSizes: [1, 3], writeSizes: [7] })).toEqual({
    written: 7,
    read: ["0", "123", "456"]
  })
  const { read } = yield* pieces({ seed: 1, shortReads: 1 })
  expect([read.join(""), read.length > 1]).toEqual(["0123456789", true])
  expect((yield* pieces({ seed: 1, shortWrites: 1 })).written).toBeLessThan(10)
})

it("datagrams are lost, duplicated and reordered, by script and by chance", function* () {
  expect(yield* under({ datagrams: ["lose", "duplicate", "delay"] }, datagrams(1))).toBe("1134567892")
  const many = (faults: Faults.Plan) => under({ seed: 1, ...faults }, datagrams(10))
  expect((yield* many({ loss: 0.5 })).length).toSatisfy((count: number) => count > 30 && count < 70)
  expect((yield* many({ duplication: 0.5 })).length).toSatisfy((count: number) => count > 130 && count < 170)
  const shuffled = yield* many({ reordering: 0.5 })
  expect(shuffled).not.toBe("0123456789".repeat(10))
  expect([...shuffled].sort()).toEqual([..."0123456789".repeat(10)].sort())
})

it("descriptors run out, and come back", function* () {
  yield* under({ descriptorLimit: 2 }, function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const client = yield* Tcp.connect(address)
    expect([yield* reasonOf(Socket.accept(listener)), yield* reasonOf(Udp.bind(0))]).toEqual([
      "TooManyOpenFiles",
      "TooManyOpenFiles"
    ])
    yield* Socket.close(client)
    expect(yield* Socket.read(yield* Socket.accept(listener))).toEqual(Option.none())
  })
})

itInMemory(
  "latency and scripted partitions follow the test clock",
  function* () {
    const listener = yield* Network.onHost("far")(Tcp.listen(80))
    const connecting = yield* start(Tcp.connect("10.0.0.2:80"))
    yield* advance(199)
    expect(isDone(connecting)).toBe(false)
    yield* advance(1)
    const [client, server] = [yield* Fiber.join(connecting), yield* Socket.accept(listener)]
    yield* advance(800)
    yield* Socket.writeAll(client, "late")
    yield* advance(2099)
    expect(yield* reasonOf(Socket.tryRead(server))).toBe("WouldBlock")
    yield* advance(1)
    expect(text(yield* Socket.tryRead(server))).toBe("late")
  },
  {
    faults: {
      latency: "100 millis",
      partitions: [{ between: ["main", "far"], after: "1 second", lasting: "2 seconds" }]
    }
  }
)

it("the same seed replays the same run, and others do not", function* () {
  const traces = new Set<string>()
  for (let seed = 0; seed < 20; seed++) {
    const plan = Faults.fromSeed(seed, { lossy: true })
    const trace = yield* under(plan, chatter)
    expect(yield* under(plan, chatter)).toEqual(trace)
    traces.add(trace.join("\n"))
  }
  expect(traces.size).toBeGreaterThan(15)
  expect([...traces].join()).toContain("fails with ECONNRESET")
})

it("a failure has the seed that was drawn, which replays it, and a readable trace", function* () {
  const failing = (seed?: number) =>
    Effect.flip(
      under({ seed, shortReads: 0.5 }, function* () {
        yield* chatter()
        yield* Effect.fail(new Error("boom"))
      })
    )
  const error = yield* failing()
  expect(error.message).toMatch(new RegExp(`^Error: boom\nReplay it with the seed ${error.seed}\\. The`))
  expect(error.trace).toContain(`main: bind(1000000, 127.0.0.1:0) = 0 (127.0.0.1:32768)`)
  expect((yield* failing(error.seed)).trace).toEqual(error.trace)
})

it("a wrong plan is refused with its path", function* () {
  for (const [options, words] of [
    [{ faults: { los: 0.5 } }, `each key of faults must be`],
    [{ faults: { loss: 5 } }, `faults.loss must be from 0 to 1, not 5`],
    [
      { faults: { errors: [{ call: "recv", code: "ENOPE" }] } },
      `faults.errors[0].code must be the name of an errno`
    ],
    [
      { faults: { partitions: [{ between: ["main", "gone"] }] } },
      `faults.partitions[0].between[1] must be "main"`
    ],
    [{ hosts: { a: "10.0.0.1", b: "10.0.0.1" } }, `each address of the host b`]
  ] as const) {
    const exit = yield* Effect.exit(Network.run(Effect.void, options as any))
    expect(Exit.isFailure(exit) && Cause.squash(exit.cause)).toMatchObject({
      _tag: "NetworkOptionsError",
      message: expect.stringContaining(words)
    })
  }
})
