import { Effect, Fiber } from "effect"
import { Socket, Tcp, Udp } from "sockstate"
import { Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { isDone, reasonOf, text, upTo } from "../../../../test/support/effect.js"
import { ask, echo, itSimulated, now } from "../../../../test/support/simulation.js"

/** The time at which "db" first answers, for a client that starts now. */
const answered = Effect.gen(function* () {
  const attempt = Effect.scoped(Effect.flatMap(Tcp.connect("db:7"), ask))
  while ((yield* Effect.match(attempt, { onFailure: String, onSuccess: String })) !== "hello")
    yield* Effect.sleep(100)
  return yield* now
})

function* datagrams(from = "main", to = "db") {
  const [near, far] = [yield* Network.onHost(from)(Udp.bind(1)), yield* Network.onHost(to)(Udp.bind(2))]
  const address = { main: "198.51.100.1", db: "10.0.0.2", web: "10.0.0.3" }[to]
  const heard = Effect.gen(function* () {
    const all: Array<string> = []
    const next = Effect.match(Socket.tryRecvFrom(far), {
      onFailure: () => 0,
      onSuccess: ({ data }) => all.push(text(data))
    })
    while (yield* next);
    return all.join("")
  })
  return { heard, send: (data: string) => Socket.sendTo(near, data, `${address}:2`) }
}

describe("faults stack", () => {
  const between = ["main", "db"] as const
  const [long, short] = [{ lasting: 10_000 }, { after: 1000, lasting: 1000 }]
  const hows = ["crash", "kill", "pause"] as const

  itSimulated(
    "a short partition does not heal a long one",
    function* () {
      yield* Network.host("db", echo)
      expect(yield* answered).toBe(10_000)
    },
    { faults: { partitions: [long, short].map((span) => ({ between, ...span })) } }
  )

  for (const outer of hows)
    for (const inner of hows) {
      itSimulated(
        `a short ${inner} does not end a long ${outer}`,
        function* () {
          yield* Network.host("db", echo)
          yield* Effect.sleep(3000)
          expect(yield* answered).toSatisfy((time: number) => time >= 10_000 && time <= 10_100)
        },
        {
          faults: {
            crashes: [
              { host: "db", how: outer, ...long },
              { host: "db", how: inner, ...short }
            ]
          }
        }
      )

      itSimulated(
        `the plan's ${inner} does not end the program's ${outer}`,
        function* () {
          yield* Effect.andThen(Network.host("db", echo), Network[outer]("db"))
          yield* Effect.forkScoped(Effect.andThen(Effect.sleep(5000), Network.restart("db")))
          yield* Effect.sleep(3000)
          const isUp = Effect.scoped(Effect.flatMap(Tcp.connect("db:7"), ask)).pipe(Effect.timeout(500))
          expect(yield* Effect.match(isUp, { onFailure: String, onSuccess: String })).not.toBe("hello")
          expect(yield* answered).toSatisfy((time: number) => time >= 5000 && time <= 5100)
        },
        { faults: { crashes: [{ host: "db", how: inner, ...short }] } }
      )
    }

  itSimulated(
    "the plan's partition does not heal the program's, nor the program's the plan's",
    function* () {
      const { heard, send } = yield* datagrams()
      yield* Network.partition("main", "db")
      yield* Effect.andThen(Effect.sleep(2500), send("a"))
      yield* Effect.andThen(Effect.sleep(1000), Network.heal("main", "db"))
      yield* send("b")
      yield* Effect.andThen(Effect.sleep(1000), send("c"))
      expect(yield* heard).toBe("c")
    },
    {
      faults: {
        partitions: [
          { between, ...short },
          { between, after: 3000, lasting: 1000 }
        ]
      }
    }
  )

  itSimulated(
    "the program ends those of the plan's faults that have no end, and waits for the others",
    function* () {
      yield* Network.host("db", echo)
      yield* Effect.andThen(Network.heal("db"), Network.restart("db"))
      expect(yield* answered).toSatisfy((time: number) => time >= 700 && time <= 800)
    },
    {
      faults: {
        partitions: [{ between }],
        crashes: [{ host: "db" }, { host: "db", lasting: 700, how: "kill" }]
      }
    }
  )
})

describe("stop", () => {
  const slowToEnd = (notes: Array<string>) =>
    Effect.gen(function* () {
      notes.push("start")
      yield* Effect.addFinalizer(() => Effect.map(Effect.sleep(300), () => notes.push("end")))
      yield* Effect.forkScoped(echo)
    })

  itSimulated("runs finalizers, closes connections cleanly, and can be followed by a restart", function* () {
    const notes: Array<string> = []
    yield* Network.host("db", slowToEnd(notes))
    const client = yield* Tcp.connect("db:7")
    yield* Effect.andThen(ask(client), Network.pause("db"))
    yield* Network.stop("db")
    expect([notes, yield* now, (yield* Socket.read(client))._tag]).toEqual([["start", "end"], 300, "None"])
    expect(yield* reasonOf(Tcp.connect("db:7"))).toBe("ConnectionRefused")
    yield* Effect.andThen(Network.stop("db"), Network.restart("db"))
    expect([yield* answered, notes]).toEqual([300, ["start", "end", "start"]])
  })

  itSimulated(
    "returns when a crash cuts the finalizers short, and the host stays stopped",
    function* () {
      const notes: Array<string> = []
      yield* Effect.andThen(Network.host("db", slowToEnd(notes)), Network.stop("db"))
      expect(yield* now).toBe(100)
      yield* Effect.sleep(1000)
      expect(notes).toEqual(["start"])
    },
    { faults: { crashes: [{ host: "db", after: 100, lasting: 50 }] } }
  )
})

describe("links", () => {
  itSimulated("isolate cuts a host off from all others, and heal with one name undoes it", function* () {
    const [toDb, toWeb] = [yield* datagrams("main", "db"), yield* datagrams("db", "web")]
    const round = (data: string) => Effect.all([toDb.send(data), toWeb.send(data)])
    yield* Effect.andThen(Network.isolate("db"), round("a"))
    yield* Effect.andThen(Network.heal("db"), round("b"))
    yield* Effect.andThen(Network.isolate("db", { oneWay: true }), round("c"))
    expect([yield* toDb.heard, yield* toWeb.heard]).toEqual(["bc", "b"])
  })

  itSimulated("one direction heals alone", function* () {
    const [there, back] = [yield* datagrams("main", "db"), yield* datagrams("db", "main")]
    yield* Effect.andThen(Network.partition("main", "db"), Network.heal("db", "main", { oneWay: true }))
    yield* Effect.all([there.send("a"), back.send("b")])
    expect([yield* there.heard, yield* back.heard]).toEqual(["", "b"])
  })

  itSimulated(
    "a partition lets what is in flight arrive, and keeps TCP's later bytes",
    function* () {
      const listener = yield* Network.onHost("db")(Tcp.listen(7))
      const [client, server] = [yield* Tcp.connect("db:7"), yield* Socket.accept(listener)]
      yield* Effect.andThen(Socket.writeAll(client, "a"), Network.partition("main", "db"))
      yield* Effect.andThen(Socket.writeAll(client, "b"), Effect.sleep(1000))
      expect(text(yield* Socket.read(server))).toBe("a")
      yield* Network.heal("main", "db")
      expect(text(yield* Socket.read(server))).toBe("b")
    },
    { faults: { latency: 10 } }
  )

  for (const faults of [
    {},
    { latency: 5 },
    { latency: 5, shuffle: true },
    { version: 3, shuffle: true }
  ] as const)
    itSimulated(
      `a latency that changes keeps TCP's order, under ${JSON.stringify(faults)}`,
      function* () {
        const listener = yield* Network.onHost("db")(Tcp.listen(7))
        const [client, server] = [yield* Tcp.connect("db:7"), yield* Socket.accept(listener)]
        const start = yield* now
        for (const byte of upTo(12)) {
          if (byte > 0) yield* Network.latency("main", "db", [5, 200, 0][byte % 3]!, { oneWay: true })
          yield* Socket.writeAll(client, Uint8Array.of(byte))
        }
        expect([...(yield* Socket.readExact(server, 12))]).toEqual(upTo(12))
        yield* Effect.andThen(Socket.writeAll(server, "x"), Socket.read(client))
        expect((yield* now) - start).toBe(200 + ("latency" in faults ? 5 : 0))
      },
      { faults: { ...faults, seed: 1 } }
    )

  itSimulated(
    "hold keeps datagrams and bytes, also those in flight, and release delivers them in order",
    function* () {
      yield* Network.host("db", echo)
      const [client, { heard, send }] = [yield* Tcp.connect("db:7"), yield* datagrams()]
      yield* Effect.andThen(send("a"), Network.hold("main", "db"))
      const answer = yield* Effect.forkScoped(Effect.andThen(send("b"), ask(client)))
      yield* Effect.sleep("1 hour")
      expect([yield* heard, isDone(answer)]).toEqual(["", false])
      yield* Network.release("main", "db")
      expect([yield* heard, yield* Fiber.join(answer)]).toEqual(["ab", "hello"])
    },
    { faults: { latency: 10 } }
  )

  itSimulated(
    "the plan's delays add up, on one way only",
    function* () {
      yield* Network.host("db", echo)
      const client = yield* Tcp.connect("db:7")
      expect(yield* now).toBe(70)
      yield* Effect.andThen(Effect.sleep(930), ask(client))
      expect(yield* now).toBe(1030)
    },
    {
      faults: {
        partitions: [
          { between: ["db", "main"], oneWay: true, delay: 30 },
          { between: ["db", "main"], oneWay: true, delay: 40, lasting: 500 }
        ]
      }
    }
  )
})
