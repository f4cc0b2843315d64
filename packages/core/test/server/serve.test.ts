import { Cause, Effect, Fiber, Option } from "effect"
import { Opt, Socket, Tcp, Udp } from "sockstate"
import { Fixtures, Network } from "sockstate/testkit"
import { expect } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  it,
  itOnTestClock,
  openCount,
  reasonOf,
  settle,
  start,
  text,
  until
} from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"

const echoOnce = (connection: any) =>
  Effect.flatMap(Socket.readExact(connection, 1), (byte) => Socket.writeAll(connection, byte))

const ask = (client: any, letter = "x") =>
  Effect.map(Effect.andThen(Socket.writeAll(client, letter), Socket.readToEnd(client)), text)

it("each connection has its own fiber and scope, which closes before the connection does", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const handler = (connection: any) =>
    Effect.all([
      Udp.bind("127.0.0.1:0"),
      Effect.addFinalizer(() => Effect.orDie(Socket.writeAll(connection, "!"))),
      echoOnce(connection)
    ])
  yield* start(listener.pipe(Socket.serve(handler)))
  const before = yield* openCount
  const [slow, quick] = [yield* Tcp.connect(address), yield* Tcp.connect(address)]
  expect([yield* ask(quick, "q"), yield* ask(slow, "s")]).toEqual(["q!", "s!"])
  expect(yield* openCount).toBe(before + 2)
})

it("a handler that fails, dies or throws is reported, and the server goes on, even if reporting dies", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const fates = [
    () => Effect.fail("failed"),
    () => Effect.die("died"),
    () => {
      throw "threw"
    },
    () => Effect.interrupt,
    () => Effect.addFinalizer(() => Effect.die("finalizer")),
    echoOnce
  ]
  const reported: Array<unknown> = []
  const onError = (cause: any) =>
    Effect.sync(() => {
      if (reported.push(Cause.squash(cause)) === 1) throw new Error("expected: reporting died")
    })
  yield* start(Socket.serve(listener, (connection) => fates.shift()!(connection) as any, { onError }))
  while (fates.length > 1) expect(yield* Socket.read(yield* Tcp.connect(address))).toEqual(Option.none())
  expect(yield* ask(yield* Tcp.connect(address))).toBe("x")
  expect(reported).toEqual(["failed", "died", "threw", "finalizer"])
})

it("at the cap it stops accepting, and still notices that the listener is closed", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  let [started, draining] = [0, 0]
  const server = yield* start(
    Socket.serve(
      listener,
      (connection, serving) => {
        started++
        return Effect.andThen(
          Effect.forkScoped(Effect.map(serving.draining, () => draining++)),
          echoOnce(connection)
        )
      },
      { maxConnections: 2, drainTimeout: "1 minute" }
    )
  )
  const clients = yield* Effect.forEach([1, 2, 3, 4], () => Tcp.connect(address))
  const queued = Effect.map(
    Effect.andThen(settle, Socket.get(listener, Opt.TcpInfo)),
    ({ unacknowledged }) => unacknowledged
  )
  yield* until(() => started >= 2)
  expect(yield* queued).toBe(2)
  yield* ask(clients[0])
  yield* until(() => started >= 3)
  expect(yield* queued).toBe(1)
  yield* Effect.andThen(Socket.close(listener), settle)
  expect([draining, isDone(server)]).toEqual([2, false])
  expect([yield* ask(clients[1]), yield* ask(clients[2]), yield* Fiber.join(server)]).toEqual([
    "x",
    "x",
    undefined
  ])
})

itOnTestClock("an interrupted server drains until its deadline, and then interrupts the rest", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  let started = 0
  const handler = (connection: any) => {
    started++
    return echoOnce(connection)
  }
  const server = yield* start(Socket.serve(listener, handler, { drainTimeout: "10 seconds" }))
  const [punctual, idle] = [yield* Tcp.connect(address), yield* Tcp.connect(address)]
  yield* until(() => started === 2)
  const stopping = yield* start(Fiber.interrupt(server))
  yield* Tcp.connect(address)
  yield* advance(9999)
  expect([yield* ask(punctual), isDone(stopping)]).toEqual(["x", false])
  yield* advance(1)
  expect([isDone(stopping), yield* Socket.read(idle)]).toEqual([true, Option.none()])
  expect((yield* Socket.tryAccept(listener)).state).toBe("Connected")
})

itInMemory(
  "with no descriptors left it backs off, reports once, and recovers when one is free",
  function* () {
    const reported: Array<any> = []
    const listener = yield* Network.onHost("far")(Tcp.listen(80))
    const spare = yield* Network.onHost("far")(Udp.bind(1))
    yield* start(
      Socket.serve(listener, echoOnce, {
        onError: (cause) => Effect.sync(() => reported.push(Cause.squash(cause)))
      })
    )
    const [first, second] = [yield* Tcp.connect("10.0.0.2:80"), yield* Tcp.connect("10.0.0.2:80")]
    const attempts = Effect.map(
      Network.trace,
      (lines) => lines.filter((line) => line.endsWith("EMFILE")).length
    )
    yield* advance("5 seconds")
    expect([yield* attempts, reported.map(({ reason }) => reason)]).toEqual([12, ["TooManyOpenFiles"]])
    yield* Socket.close(spare)
    yield* advance("1 second")
    // The second needs no time to pass: the first handler's end frees a descriptor.
    expect([yield* ask(first), yield* ask(second)]).toEqual(["x", "x"])
  },
  { faults: { descriptorLimit: 2 } }
)

itInMemory(
  "a listener's timeout does not end it, but a broken listener or a bad option does",
  function* () {
    const listener = yield* Socket.set(yield* Tcp.listen(80), Opt.ReadTimeout, 1000)
    expect(yield* reasonOf(Socket.serve(listener, echoOnce, { maxConnections: 0 }))).toBe("InvalidArgument")
    const server = yield* start(Socket.serve(listener, () => Effect.void))
    yield* advance("5 seconds")
    expect(isDone(server)).toBe(false)
    yield* Tcp.connect("127.0.0.1:80")
    expect((yield* failureOf(server)).code).toBe("EINVAL")
  },
  { faults: { errors: [{ call: "accept", nth: 2, code: "EINVAL" }] } }
)
