import { Deferred, Effect, Fiber } from "effect"
import { Opt, Socket, Tcp, Udp, Unix } from "sockstate"
import { Network } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import { advance, isDone, isEffect4, it, itOnTestClock, reasonOf } from "../../../../test/support/effect.js"
import { ask, echo, errorOf, hosts, itSimulated, now, simulate } from "../../../../test/support/simulation.js"

/** An echo server that notes its start, each second, and its end. */
const noting = (notes: Array<string>) =>
  Effect.gen(function* () {
    notes.push("start")
    yield* Effect.addFinalizer(() => Effect.sync(() => notes.push("end")))
    yield* Effect.forkScoped(Effect.forever(Effect.map(Effect.sleep(1000), () => notes.push("tick"))))
    yield* Effect.forkScoped(echo)
  })

function* connected(notes: Array<string> = []) {
  yield* Network.host("db", noting(notes))
  const client = yield* Tcp.connect("db:7")
  expect(yield* ask(client)).toBe("hello")
  return client
}

function* stillWaiting(effect: Effect.Effect<any, any, any>, duration: any = "1 minute") {
  const fiber = yield* Effect.forkScoped(effect)
  yield* Effect.sleep(duration)
  expect(isDone(fiber)).toBe(false)
  return Fiber.join(fiber)
}

it("an app outlives its return, and is finalized with the network", function* () {
  const notes: Array<string> = []
  yield* simulate(function* () {
    yield* connected(notes)
    yield* Effect.sleep(1500)
  })
  expect(notes).toEqual(["start", "tick", "end"])
})

test("an app that fails, even as it ends, fails the run and is named", async () => {
  for (const app of [
    Effect.andThen(Effect.sleep(5), Effect.fail("oops")),
    Effect.addFinalizer(() => Effect.die("oops"))
  ]) {
    const error = await errorOf(function* () {
      yield* Network.host("db", app as any)
      yield* Effect.sleep(10)
    })
    expect([error.cause, error.message.split("\n")[0]]).toEqual(["oops", 'The app on db failed: "oops"'])
  }
  const layered = Effect.provide(Network.host("db", Effect.fail("oops")), Network.layer({ hosts }))
  await expect(Effect.runPromise(layered)).rejects.toThrow("oops")
})

test("an unknown host is named, with the known ones", async () => {
  for (const effect of [
    Network.host("bd", echo),
    Network.crash("bd"),
    Network.restart("bd"),
    Network.pause("bd")
  ])
    expect(
      (
        await errorOf(function* () {
          yield* effect
        })
      ).cause.message
    ).toMatch(/"db".*"bd"/)
})

describe("a crash", () => {
  it("runs no finalizer; peers get silence, then resets; the app starts anew", function* () {
    const notes: Array<string> = []
    yield* simulate(function* () {
      const [asker, idler] = [yield* connected(notes), yield* Tcp.connect("db:7")]
      yield* Network.crash("db")
      const answer = yield* stillWaiting(ask(asker))
      const dialled = yield* stillWaiting(Tcp.connect("db:7"))
      expect(notes).toEqual(["start"])
      yield* Network.restart("db")
      expect(yield* answer).toBe("ConnectionReset")
      expect(yield* ask(yield* dialled)).toBe("hello")
      // As on Linux, a peer that sends nothing learns nothing.
      const read = yield* stillWaiting(reasonOf(Socket.read(idler)), 500)
      yield* Socket.writeAll(idler, "x")
      expect(yield* read).toBe("ConnectionReset")
    })
    expect(notes).toEqual(["start", "start", "end"])
  })

  itSimulated("is found by keep-alive: as a timeout while down, and a reset afterwards", function* () {
    const [early, late] = [yield* connected(), yield* Tcp.connect("db:7")]
    for (const [client, idle] of [
      [early, 10_000],
      [late, 600_000]
    ] as const) {
      yield* Socket.set(client, Opt.KeepAlive, idle)
      yield* Socket.set(client, Opt.KeepAliveInterval, 1000)
      yield* Socket.set(client, Opt.KeepAliveCount, 2)
    }
    yield* Network.crash("db")
    expect([yield* reasonOf(Socket.read(early)), yield* now]).toEqual(["Timeout", 12_000])
    yield* Network.restart("db")
    expect(yield* reasonOf(Socket.read(late))).toBe("ConnectionReset")
  })

  itSimulated(
    "delivers what had left, and answers what was on its way only once it is back",
    function* () {
      const client = yield* connected()
      yield* Socket.writeAll(client, "first")
      yield* Effect.sleep(150)
      yield* Socket.writeAll(client, "second")
      yield* Network.crash("db")
      expect(Buffer.from(yield* Socket.readExact(client, 5)).toString()).toBe("first")
      const read = yield* stillWaiting(reasonOf(Socket.read(client)))
      yield* Network.restart("db")
      expect(yield* read).toBe("ConnectionReset")
    },
    { faults: { latency: 100 } }
  )

  itSimulated("resets a writer that its full buffer had blocked", function* () {
    yield* Network.host("db", Effect.flatMap(Tcp.listen(7), Socket.accept))
    const write = yield* stillWaiting(
      reasonOf(Socket.writeAll(yield* Tcp.connect("db:7"), new Uint8Array(1 << 20)))
    )
    yield* Effect.andThen(Network.crash("db"), Network.restart("db"))
    expect(yield* write).toBe("ConnectionReset")
  })

  itSimulated("loses datagrams with no refusal, frees every port, and leaves socket files", function* () {
    const binds: Array<string> = []
    const app = Effect.gen(function* () {
      yield* Udp.bind(53)
      yield* Network.asProcess({ uid: 1000 })(Tcp.listen(8000, { reuseAddress: false }))
      binds.push(
        yield* Effect.match(Unix.listen("/run/app.sock"), {
          onFailure: (error) => error.reason,
          onSuccess: () => "ok"
        })
      )
    })
    yield* Network.host("db", app)
    yield* Tcp.connect("db:8000")
    const client = yield* Socket.connect(yield* Udp.bind("0.0.0.0:0"), "10.0.0.2:53")
    yield* Network.crash("db")
    yield* Socket.send(client, "anyone?")
    yield* Network.restart("db")
    expect([binds, yield* reasonOf(Socket.tryRecv(client))]).toEqual([["ok", "AddressInUse"], "WouldBlock"])
  })

  itSimulated("stops fibers that others wake, and an app that crashes its own host", function* () {
    const [notes, gate]: [Array<string>, any] = [[], yield* Deferred.make()]
    const note = (text: string) => Effect.sync(() => notes.push(text))
    yield* Network.host("db", Effect.andThen(Deferred.await(gate), note("woken")))
    yield* Network.host("db", Effect.andThen(Network.crash("db"), note("went on")))
    yield* Deferred.succeed(gate, undefined)
    yield* Effect.sleep(1)
    expect(notes).toEqual([])
  })

  itSimulated("lets time go on, as a pause does, even from outside", function* () {
    yield* Network.host("db", Network.outside(Effect.promise(() => new Promise(() => {}))))
    for (const stop of [Network.pause, Network.crash]) yield* Effect.andThen(stop("db"), Effect.sleep(5))
    expect(yield* now).toBe(10)
  })

  test.skipIf(isEffect4)("leaves no fiber among Effect 3's roots", async () => {
    const count = () => (Fiber as any).unsafeRoots().length
    const crash = () =>
      Effect.runPromise(
        simulate(function* () {
          yield* connected()
          yield* Network.crash("db")
        })
      )
    await crash()
    const before = count()
    await crash()
    expect(count()).toBeLessThanOrEqual(before)
  })

  itOnTestClock("works on a test clock too", function* () {
    const notes: Array<string> = []
    const program = Effect.gen(function* () {
      const client = yield* connected(notes)
      yield* advance(1000)
      yield* Effect.andThen(Network.crash("db"), advance(5000))
      yield* Network.restart("db")
      expect(yield* ask(client)).toBe("ConnectionReset")
    })
    yield* Effect.provide(Effect.scoped(program), Network.layer({ hosts }))
    expect(notes).toEqual(["start", "tick", "start", "end"])
  })
})

itSimulated("a kill closes sockets as the kernel would, and runs no finalizer", function* () {
  const notes: Array<string> = []
  const [idle, unread] = [yield* connected(notes), yield* Tcp.connect("db:7")]
  yield* Network.pause("db")
  yield* Socket.writeAll(unread, "never read")
  yield* Network.kill("db")
  expect([(yield* Socket.read(idle))._tag, yield* reasonOf(Socket.read(unread))]).toEqual([
    "None",
    "ConnectionReset"
  ])
  expect(yield* reasonOf(Tcp.connect("db:7"))).toBe("ConnectionRefused")
  yield* Effect.andThen(Network.restart("db"), Network.restart("db"))
  expect([yield* ask(yield* Tcp.connect("db:7")), notes]).toEqual(["hello", ["start", "start", "start"]])
})

it("a pause holds fibers and timers while the kernel goes on, and is no bar to ending", function* () {
  const notes: Array<string> = []
  yield* simulate(function* () {
    yield* connected(notes)
    yield* Network.pause("db")
    const answer = yield* stillWaiting(ask(yield* Tcp.connect("db:7")))
    expect(notes).toEqual(["start"])
    yield* Network.resume("db")
    expect(yield* answer).toBe("hello")
    yield* Network.pause("db")
  })
  expect(notes).toEqual(["start", "tick", "end"])
})

it("a plan's crashes strike at their times, even before the app is there", function* () {
  const crashes = [
    { host: "db", lasting: 100 },
    { host: "db", after: 200, lasting: 100, how: "kill" },
    { host: "db", after: 400, lasting: 100, how: "pause" },
    { host: "db", after: "1 second" }
  ] as const
  const times: Array<string> = []
  const note = (what: string) => Effect.map(now, (time) => times.push(`${what} ${time}`))
  const app = note("start").pipe(
    Effect.andThen(Effect.sleep(150)),
    Effect.andThen(note("woke")),
    Effect.andThen(Effect.sleep(600)),
    Effect.andThen(note("late"))
  )
  yield* simulate(
    function* () {
      yield* Effect.andThen(Network.host("db", app), Effect.sleep("1 hour"))
    },
    { faults: { crashes } }
  )
  expect(times).toEqual(["start 100", "start 300", "woke 500"])
})

describe("a one-way partition", () => {
  itSimulated(
    "loses datagrams in that direction only",
    function* () {
      const [near, far] = [yield* Udp.bind("0.0.0.0:1"), yield* Network.onHost("db")(Udp.bind("0.0.0.0:1"))]
      yield* Socket.sendTo(near, "x", "10.0.0.2:1")
      yield* Socket.sendTo(far, "y", "198.51.100.1:1")
      expect([yield* reasonOf(Socket.tryRecvFrom(far)), (yield* Socket.tryRecvFrom(near)).data]).toEqual([
        "WouldBlock",
        Uint8Array.of(121)
      ])
    },
    { faults: { partitions: [{ between: ["main", "db"], oneWay: true }] } }
  )

  itSimulated("lets TCP's bytes through and not their acknowledgements, nor a handshake", function* () {
    const listener = yield* Network.onHost("db")(Tcp.listen(7))
    const pair = Effect.all([Tcp.connect("db:7"), Socket.accept(listener)])
    const [[client, server], [patient]] = [yield* pair, yield* pair]
    yield* Socket.set(client, Opt.UserTimeout, 5000)
    yield* Socket.set(patient, Opt.UserTimeout, 100_000)
    yield* Network.partition("db", "main", { oneWay: true })
    yield* Effect.all([Socket.writeAll(client, "x"), Socket.writeAll(patient, "x")])
    expect(yield* Socket.readExact(server, 1)).toEqual(Uint8Array.of(120))
    expect([yield* reasonOf(Socket.read(client)), yield* now]).toEqual(["Timeout", 5000])
    const dialled = yield* stillWaiting(Tcp.connect("db:7"))
    expect(yield* reasonOf(Socket.tryAccept(listener))).toBe("WouldBlock")
    yield* Network.heal("main", "db")
    yield* Effect.andThen(dialled, Socket.accept(listener))
    yield* stillWaiting(Socket.read(patient), "1 hour")
  })
})
