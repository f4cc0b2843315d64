import { Effect, Option, Random } from "effect"
import { Socket, Tcp, Udp } from "sockstate"
import { type Faults, Network } from "sockstate/testkit"
import { describe, expect, test } from "vitest"
import { it, text, upTo } from "../../../../test/support/effect.js"
import { errorOf, itSimulated, now, simulate } from "../../../../test/support/simulation.js"

/** What arrives of five lines that "db" writes, and how many of those writes it saw return. */
function* fiveLines() {
  const listener = yield* Tcp.listen(7)
  let returned = 0
  const app = Effect.gen(function* () {
    const connection = yield* Tcp.connect("main:7")
    for (const line of upTo(5)) {
      yield* Socket.writeAll(connection, `line ${line};`)
      yield* Effect.andThen(
        Effect.sleep(1),
        Effect.sync(() => returned++)
      )
    }
  })
  yield* Effect.andThen(Network.host("db", app), Effect.sleep(100))
  const server = yield* Socket.accept(listener)
  let heard = ""
  const more = Effect.match(Socket.tryRead(server), {
    onFailure: () => Option.none(),
    onSuccess: (some) => some
  })
  for (let data = yield* more; Option.isSome(data); data = yield* more) heard += text(data)
  return [heard.replaceAll("line ", ""), returned]
}

describe("a fault on an event", () => {
  for (const how of ["crash", "kill", "pause"] as const)
    for (const [event, heard] of [
      ["sending", "0;1;"],
      ["sent", "0;1;2;"]
    ] as const)
      it(`is a ${how} at the third "${event}", however the writes are cut up`, function* () {
        for (const shortWrites of [0, 0.9]) {
          const crashes = [{ host: "db", how, on: { host: "db", event, nth: 3 } }]
          expect(
            yield* simulate(fiveLines, { faults: { version: 3, seed: 1, shortWrites, crashes } })
          ).toEqual([heard, 2])
        }
      })

  it("loses no write when it is a pause that ends, or a partition that heals", function* () {
    const span = { on: { host: "db", event: "sending", nth: 2 }, lasting: 50 } as const
    const plans: Array<Faults.Plan> = [
      { crashes: [{ host: "db", how: "pause", ...span }] },
      { partitions: [{ between: ["db", "main"], ...span }] }
    ]
    for (const faults of plans) expect(yield* simulate(fiveLines, { faults })).toEqual(["0;1;2;3;4;", 5])
  })

  it("begins `after` the event, and not at all past `until`", function* () {
    const crashes = [{ host: "db", on: { host: "db", event: "sent", nth: 2 }, after: 1.5 }] as const
    expect(yield* simulate(fiveLines, { faults: { crashes } })).toEqual(["0;1;2;", 2])
    expect(yield* simulate(fiveLines, { faults: { crashes, until: 1 } })).toEqual(["0;1;2;3;4;", 5])
  })

  it("stops a host at a point, before its next step, and counts points across restarts", function* () {
    const steps: Array<string> = []
    const app = Effect.gen(function* () {
      for (const step of "ab") {
        yield* Effect.andThen(Network.point("other"), Network.point("write"))
        steps.push(step)
      }
    })
    const crashes = [2, 3].map((nth) => ({
      host: "db",
      lasting: 5,
      on: { host: "db", event: "point" as const, name: "write", nth }
    }))
    yield* simulate(
      function* () {
        yield* Effect.andThen(Network.host("db", app), Network.calm)
      },
      { faults: { crashes } }
    )
    expect(steps.join("")).toBe("aab")
  })

  test.each([
    [{ host: "bd", event: "sent" }, /on.host/],
    [{ host: "db", event: "read" }, /on.event/],
    [{ host: "db", event: "sent", nth: 0 }, /on.nth/],
    [{ host: "db", event: "point" }, /on.name must be given for a point/],
    [{ host: "db", event: "sent", name: "x" }, /on.name must be given for a point/]
  ])("is refused as %j", (on: any, words) =>
    expect(errorOf(function* () {}, { faults: { crashes: [{ host: "db", on }] } })).rejects.toThrow(words)
  )
})

test("points and marks do nothing on real sockets", () =>
  expect(
    Effect.runPromise(Effect.as(Effect.all([Network.point("a"), Network.sometimes("b")]), 1))
  ).resolves.toBe(1))

describe("always", () => {
  const failing = (check: any) =>
    errorOf(function* () {
      const state = { count: 0 }
      yield* Network.always("few", check(state))
      for (; state.count < 10; state.count++) yield* Effect.sleep(1000)
    })

  test.each([
    ["gives false", (state: any) => () => state.count < 3, '"few" does not hold.'],
    ["throws", (state: any) => () => expect(state.count).toBeLessThan(3), "to be less than 3"],
    ["is an Effect that gives false", (state: any) => Effect.sync(() => state.count < 3), "does not hold."],
    [
      "fails",
      (state: any) => Effect.suspend(() => (state.count < 3 ? Effect.void : Effect.fail("no"))),
      ": no"
    ]
  ])("fails the run at the first rest at which its check %s", async (_, check, words) => {
    const { cause } = await failing((state: any) => {
      const inner = check(state)
      last = state
      return inner
    })
    expect([cause._tag, cause.property, cause.message]).toEqual([
      "PropertyError",
      "few",
      expect.stringContaining(words)
    ])
    expect(last.count).toBe(3)
  })
  let last: any

  test("refuses a check that waits", async () => {
    expect((await failing(() => async () => true)).cause.message).toContain("must not wait")
    expect((await failing(() => Effect.sleep(1))).cause._tag).toBe("PropertyError")
  })

  test("is checked at the program's end, but not between two rests or in finalizers", async () => {
    const run = (ending: number) =>
      function* () {
        let value = 0
        yield* Network.always("zero", () => value === 0)
        yield* Effect.addFinalizer(() =>
          Effect.andThen(
            Effect.sync(() => (value = 1)),
            Effect.sleep(1)
          )
        )
        value = 1
        yield* Effect.promise(async () => {})
        value = ending
      }
    await Effect.runPromise(simulate(run(0)))
    expect((await errorOf(run(1))).cause.property).toBe("zero")
  })

  itSimulated("ends with the app that made it", function* () {
    let holds = true
    yield* Network.host(
      "db",
      Network.always("mine", () => holds)
    )
    yield* Network.crash("db")
    holds = false
    yield* Effect.sleep(5)
    expect(yield* now).toBe(5)
  })
})

describe("calm", () => {
  it("waits for `until`, and for every fault that has an end", function* () {
    const calmAt = (faults: Faults.Plan) =>
      simulate(
        function* () {
          return yield* Effect.andThen(Network.calm, now)
        },
        { faults }
      )
    const crashes = [
      { host: "db", after: 100, lasting: 50 },
      { host: "web", after: 10 }
    ]
    const partitions = [{ between: ["db", "web"], after: 140, lasting: 100 }] as const
    const plans = [
      {},
      { until: 70 },
      { crashes },
      { crashes, partitions, until: 70 },
      { crashes, until: 900 }
    ]
    expect(yield* Effect.forEach(plans, calmAt)).toEqual([0, 70, 150, 240, 900])
  })

  const slow = (delay: number) => ({ between: ["db", "main"], delay, lasting: 100 }) as const

  for (const [what, faults, arrival] of [
    ["a delay", { partitions: [slow(30_000)] }, 30_050],
    ["stacked delays", { partitions: [slow(30_000), slow(20_000), slow(1000)] }, 51_050],
    ["a delay and the latency", { partitions: [slow(1000)], latency: 500 }, 1550]
  ] as const)
    itSimulated(
      `waits for a packet that is slowed by ${what}`,
      function* () {
        const [near, far] = [yield* Network.onHost("db")(Udp.bind(1)), yield* Udp.bind(1)]
        yield* Effect.sleep(50)
        yield* Socket.sendTo(near, "late", "198.51.100.1:1")
        yield* Network.calm
        expect([yield* now, text((yield* Socket.tryRecvFrom(far)).data)]).toEqual([arrival, "late"])
      },
      { faults: { version: 3, ...faults } }
    )

  itSimulated(
    "ends loss, failed calls and the faults whose events have not come",
    function* () {
      const [near, far] = [yield* Network.onHost("db")(Udp.bind(1)), yield* Udp.bind(1)]
      yield* Network.calm
      for (const data of "ab") {
        yield* Socket.sendTo(near, data, "198.51.100.1:1")
        expect(text((yield* Socket.recvFrom(far)).data)).toBe(data)
      }
    },
    {
      faults: {
        loss: 1,
        errors: [{ call: "send", code: "ENOBUFS" }],
        partitions: [{ between: ["db", "main"], on: { host: "db", event: "sending" } }]
      }
    }
  )
})

it("in a plan of version 3, a fault on one host moves nothing on another", function* () {
  const chatter = (host: string, log: Array<unknown>) =>
    Effect.gen(function* () {
      const listener = yield* Tcp.listen(7)
      const [client, server] = [yield* Tcp.connect("127.0.0.1:7"), yield* Socket.accept(listener)]
      const talk = (name: string) => Effect.andThen(Socket.writeAll(client, name.repeat(40)), Effect.sleep(7))
      yield* Effect.forkScoped(Effect.forever(Effect.all([talk("a"), talk("b")], { concurrency: 2 })))
      for (;;) log.push([host, text(yield* Socket.read(server)), yield* now, yield* Random.next])
    })
  const logOfWeb = (faults: Faults.Plan) =>
    simulate(
      function* () {
        const log: Array<any> = []
        for (const host of ["db", "web"]) yield* Network.host(host, chatter(host, log))
        yield* Effect.sleep(200)
        return log.filter(([host]) => host === "web")
      },
      { faults: { seed: 5, shortReads: 0.5, shortWrites: 0.5, jitter: 5, shuffle: true, ...faults } }
    )
  const crashes = [{ host: "db", after: 20, lasting: 30 }]
  const calm = yield* logOfWeb({ version: 3 })
  expect(calm.length).toBeGreaterThan(50)
  expect(yield* logOfWeb({ version: 3, crashes })).toEqual(calm)
  expect(yield* logOfWeb({ crashes })).not.toEqual(yield* logOfWeb({}))
})
