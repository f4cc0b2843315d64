// What explore tells: its replay lines, its counts, its warnings and its progress.
import { Effect } from "effect"
import { Addr, Tcp } from "sockstate"
import { Network } from "sockstate/testkit"
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest"
import { ask, echo, hosts, now } from "../../../../test/support/simulation.js"
import { shrinkLimits } from "../../src/simulation/shrink.js"

let printed: Array<string>
beforeEach(() => {
  printed = []
  for (const level of ["error", "warn"] as const)
    vi.spyOn(console, level).mockImplementation((text) => void printed.push(text))
})
afterEach(() => {
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
})

const explore = (program: any, options: any = {}): Promise<any> =>
  Effect.runPromise(Network.explore(program, { hosts, ...options }) as any)
const failure = (program: any, options: any = {}): Promise<any> =>
  Effect.runPromise(Effect.flip(Network.explore(program, { hosts, ...options })) as any)
const optionsIn = (text: string) => JSON.parse(/Network\.run\(program, (.*)\)/.exec(text)![1]!)
const replay = (program: any, text: string): Promise<any> =>
  Effect.runPromise(Effect.flip(Network.run(program, optionsIn(text))) as any)

/** Asks two servers ten times, and survives anything. It gives how many questions went unanswered. */
const chatter = Effect.gen(function* () {
  yield* Effect.all([Network.host("db", echo), Network.host("web", echo)])
  let missed = 0
  for (let round = 0; round < 10; round++) {
    const talk = Effect.flatMap(Tcp.connect(round % 2 ? "db:7" : "web:7"), ask).pipe(
      Effect.scoped,
      Effect.timeout(400)
    )
    if ((yield* Effect.match(talk, { onFailure: String, onSuccess: String })) !== "hello") missed++
    yield* Effect.andThen(Network.sometimes("a question is lost", missed > 0), Effect.sleep(50))
  }
  return missed
})

describe("the replay line", () => {
  test("is printed before shrinking, so an interruption loses nothing", async () => {
    const runner = new AbortController()
    let runs = 0
    const program = Effect.suspend(() =>
      ++runs === 2
        ? Effect.andThen(
            Effect.sync(() => runner.abort()),
            Effect.forever(Effect.sleep(1))
          )
        : Effect.fail("oops")
    )
    await Effect.runPromiseExit(Network.explore(program, { hosts }), { signal: runner.signal })
    expect(printed).toEqual([expect.stringMatching(/^Run 1 of 100 failed.*\nNetwork.run\(program, /)])
  })

  test("replays the faults that were chosen as the run went, call for call", async () => {
    for (let seed = 0; seed < 100; seed += 20) {
      const traces: Array<unknown> = []
      const program = Effect.gen(function* () {
        if ((yield* chatter) < 4) return
        traces.push(yield* Network.trace)
        yield* Effect.fail("too many")
      })
      printed = []
      vi.spyOn(shrinkLimits, "runs", "get").mockReturnValue(0)
      await failure(program, { seed })
      await replay(program, printed[0]!)
      expect(traces).toEqual([traces[0], traces[0]])
    }
  })

  test("has a timeout only if that is the failure, and addresses as text", async () => {
    const spin = Effect.eventually(Effect.scoped(Tcp.connect("db:7")))
    const faults = ({ seed }: any) => ({ seed })
    const options = {
      hosts: { db: Addr.unsafeParseIp("10.0.0.2") },
      names: { x: ["10.0.0.2"] },
      faults,
      timeLimit: "1 minute"
    }
    const { message } = await failure(spin, { ...options, timeout: 100 })
    const always = {
      clock: "auto",
      hosts: { db: "10.0.0.2" },
      names: options.names,
      timeLimit: 60_000,
      faults: { seed: 0 }
    }
    expect(optionsIn(message)).toEqual({ ...always, timeout: 100 })
    expect((await replay(spin, message)).message).toContain("did not end in time")
    expect(optionsIn((await failure(Effect.fail("oops"), options)).message)).toEqual(always)
  })
})

describe("shrinking", () => {
  const slowOrNot = (slow: unknown, quick: unknown) =>
    Effect.gen(function* () {
      yield* Effect.andThen(Network.host("db", echo), Tcp.connect("db:7"))
      yield* Effect.fail((yield* now) > 0 ? slow : quick)
    })
  const faults = ({ seed }: any) => ({ seed, latency: 5 })

  test.each([
    [new Error("the balance is wrong"), new Error("the program is confused"), 1],
    ["one text", "another", 1],
    [{ _tag: "A", reason: "X" }, { _tag: "A", reason: "Y" }, 1],
    [new Error("db has 40, not 30: [1,2]"), new Error("web has 7, not 30: []"), undefined]
  ])("tells %s from %s unless only numbers, hosts and lists differ", async (slow, quick, latency) => {
    expect((await failure(slowOrNot(slow, quick), { faults })).plan.latency).toBe(latency)
  })

  test("drops the faults that come after the failure in one step", async () => {
    const crashes = Array.from({ length: 200 }, (_, index) => ({
      host: "db",
      after: 5 + 1000 * index,
      lasting: 1
    }))
    vi.spyOn(shrinkLimits, "runs", "get").mockReturnValue(1)
    const { message, plan } = await failure(Effect.andThen(Effect.sleep(1500), Effect.fail("oops")), {
      faults: { crashes }
    })
    expect(plan.crashes).toEqual(crashes.slice(0, 2))
    expect(message).toContain("Shrinking ran out of time")
  })
})

describe("the result", () => {
  test("counts each kind of fault, each mark and each point", async () => {
    const { faults, marks, points } = await explore(Effect.andThen(chatter, Network.point("end")))
    for (const kind of [
      "crash",
      "kill",
      "pause",
      "partition",
      "isolation",
      "delay",
      "shortRead",
      "shortWrite"
    ])
      expect(faults[kind], kind).toBeGreaterThan(0)
    expect([faults.loss, faults.reset, points]).toEqual([0, 0, { end: 100 }])
    expect(marks["a question is lost"]).toSatisfy((count: number) => count > 0 && count < 1000)
  })

  test("has no partition of any kind, and no crash, if the options leave them out", async () => {
    for (const faults of [
      { partitions: [], crashes: [] },
      (drawn: any) => ({ ...drawn, partitions: [], crashes: [] })
    ]) {
      const { cause } = await failure(chatter, { faults, runs: 20 })
      expect([cause._tag, cause.message]).toEqual([
        "PropertyError",
        'None of 20 runs reached "a question is lost".'
      ])
    }
  })

  test("fails for a mark that the options name, and no run comes near", async () => {
    const { cause } = await failure(Network.sometimes("near"), { sometimes: ["near", "far"], runs: 2 })
    expect(cause.property).toBe("far")
  })

  test("keeps faults `within` a time, and well inside a timeLimit", async () => {
    const ends: Array<number> = []
    const program = Effect.andThen(
      Effect.andThen(chatter, Network.calm),
      Effect.map(now, (time) => ends.push(time))
    )
    const latest = (plans: Array<any>) =>
      Math.max(
        ...plans.flatMap(({ crashes, partitions, until }) => [
          until ?? 0,
          ...[...crashes, ...partitions].map(({ lasting }) => lasting)
        ])
      )
    const plans: Array<any> = []
    await explore(Effect.sleep(5000), {
      within: 300,
      runs: 30,
      faults: (drawn: any) => plans[plans.push(drawn) - 1]
    })
    expect(latest(plans)).toBe(300)
    await explore(program, { timeLimit: 10_000, runs: 30 })
    expect(Math.max(...ends)).toBeGreaterThan(2000)
  })
})

test("a point is a place where the search crashes its host", async () => {
  const program = Effect.suspend(() => {
    const disk = { from: 10, to: 0 }
    const transfer = Effect.gen(function* () {
      if (disk.from + disk.to !== 10) yield* Effect.fail("money is lost")
      disk.from--
      yield* Network.point("between two writes")
      disk.to++
    })
    return Effect.andThen(Network.host("db", transfer), Network.calm)
  })
  const { plan } = await failure(program)
  expect(plan.crashes).toEqual([
    expect.objectContaining({ on: expect.objectContaining({ name: "between two writes" }) })
  ])
})

test("the environment sets the seed and the number of runs", async () => {
  const seeds: Array<number> = []
  const program = Effect.map(Network.seed, (seed) => seeds.push(seed))
  vi.stubEnv("SOCKSTATE_SEED", "-1")
  vi.stubEnv("SOCKSTATE_RUNS", "3")
  await explore(program, { seed: 50, runs: 50 })
  expect(seeds).toEqual([-1, 0, 1])
  vi.stubEnv("SOCKSTATE_RUNS", "many")
  await expect(explore(program)).rejects.toThrow(/SOCKSTATE_RUNS must be a whole number/)
})

test("an unknown option gets one warning, which names it", async () => {
  await explore(Effect.void, { runs: 3, timelimit: 5 })
  await Effect.runPromise(
    Network.run(Network.heal("main", "db", { oneway: true } as any), { hosts, seed: 1 } as any)
  )
  await Effect.runPromise(Effect.provide(Effect.void, Network.layer({ timeout: 1 } as any)))
  expect(printed.map((line) => line.split(",")[0])).toEqual([
    'Network.explore has no option "timelimit"',
    'Network.run has no option "seed"',
    'A link has no option "oneway"',
    'Network.layer has no option "timeout"'
  ])
})

test.each([true, false])("progress is shown, and then erased, if isTTY is %s", async (isTTY) => {
  const before = process.stderr.isTTY
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true)
  process.stderr.isTTY = isTTY
  await explore(Effect.void, { runs: 2 }).finally(() => (process.stderr.isTTY = before))
  const written = write.mock.calls.map(([text]) => text)
  expect([written[0], written.at(-1)]).toEqual(
    isTTY ? [expect.stringContaining("Run 1 of 2"), "\r\x1b[K"] : [undefined, undefined]
  )
})
