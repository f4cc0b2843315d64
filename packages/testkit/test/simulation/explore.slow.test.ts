import { Effect, Fiber } from "effect"
import { Socket, Tcp, Udp } from "sockstate"
import { Faults, Network } from "sockstate/testkit"
import { describe, expect, test, vi } from "vitest"
import { it } from "../../../../test/support/effect.js"
import { ask, echo, hosts, itSimulated, now, simulate } from "../../../../test/support/simulation.js"

const seeds = Array.from({ length: 100 }, (_, seed) => seed)

/** The order in which a server hears from three clients that start together. */
function* race() {
  const listener = yield* Network.onHost("db")(Tcp.listen(7))
  const dial = (name: string) => Effect.flatMap(Tcp.connect("10.0.0.2:7"), Socket.writeAll(name))
  for (const name of "abc") yield* Effect.forkScoped(dial(name))
  const first = Effect.flatMap(Socket.accept(listener), Socket.readExact(1))
  return Buffer.concat(yield* Effect.all([first, first, first])).toString()
}

describe("a seed", () => {
  for (const [name, plan, count] of [
    ["nothing", {}, 1],
    ["jitter", { jitter: 10 }, 6],
    ["shuffling", { shuffle: true }, 6]
  ] as const)
    it(`with ${name} gives ${count} orders of three racing clients`, function* () {
      const orders = yield* Effect.forEach(seeds, (seed) => simulate(race, { faults: { ...plan, seed } }))
      expect(new Set(orders).size).toBe(count)
    })

  itSimulated(
    "with jitter keeps TCP's order and its bounds, and reorders datagrams",
    function* () {
      yield* Network.host("db", echo)
      const [client, udp] = [yield* Tcp.connect("db:7"), yield* Udp.bind("127.0.0.1:1")]
      const start = yield* now
      for (const byte of seeds)
        yield* Effect.all([
          Socket.writeAll(client, Uint8Array.of(byte)),
          Socket.sendTo(udp, Uint8Array.of(byte), "127.0.0.1:1")
        ])
      yield* Socket.shutdown(client, "write")
      expect([...(yield* Socket.readToEnd(client))]).toEqual(seeds)
      expect((yield* now) - start).toSatisfy((took: number) => took > 2 * 10 && took <= 2 * 60 + 1)
      const heard = yield* Effect.forEach(seeds, () =>
        Effect.map(Socket.recvFrom(udp), ({ data }) => data[0]!)
      )
      expect(heard).not.toEqual(seeds)
      expect(heard.sort((a: number, b: number) => a - b)).toEqual(seeds)
    },
    { faults: { latency: 10, jitter: 50, shuffle: true, seed: 3 } }
  )

  it("replays a run of every fault, line for line, even beside other runs", function* () {
    function* chatter() {
      yield* Effect.all([Network.host("db", echo), Network.host("web", echo)])
      const talk = (host: string) =>
        Effect.flatMap(Tcp.connect(`${host}:7`), ask).pipe(Effect.scoped, Effect.timeout(300), Effect.ignore)
      for (let round = 0; round < 5; round++)
        yield* Effect.all([talk("db"), talk("web"), Effect.sleep(100)], { concurrency: 3 })
      return yield* Network.trace
    }
    const traces = (concurrency: number) =>
      Effect.forEach(
        seeds.slice(0, 24),
        (seed) =>
          simulate(chatter, {
            faults: Faults.fromSeed(seed, { lossy: true, hosts: ["db", "web"], within: 500 })
          }),
        { concurrency }
      )
    const first = yield* traces(1)
    expect(yield* traces(7)).toEqual(first)
    for (const words of [/crashes$/, /killed$/, /paused$/, /link from .* cut$/, /link between .* cut$/])
      expect(first.flat()).toContainEqual(expect.stringMatching(words))
  })

  test("draws what it did before, and more only for hosts", () => {
    for (const seed of seeds) {
      const plan = Faults.fromSeed(seed, { hosts: ["main", "db"], within: "2 seconds" })
      expect(plan).toMatchObject(Faults.fromSeed(seed))
      for (const { after, lasting } of [...plan.partitions!, ...plan.crashes!])
        expect(Math.max(after as number, lasting as number)).toBeLessThanOrEqual(2000)
      expect(plan.crashes!.filter(({ host }) => host === "main")).toEqual([])
    }
    expect(() => Faults.fromSeed(0, { hosts: [], within: "soon" as never })).toThrow(/within/)
  })
})

describe("explore", () => {
  /** It takes for granted that one connection lasts. */
  const naive = Effect.gen(function* () {
    yield* Network.host("db", echo)
    const client = yield* Effect.retry(
      Effect.tapError(Tcp.connect("db:7"), () => Effect.sleep(100)),
      { times: 1000 }
    )
    yield* Effect.sleep(5000)
    const answer = yield* ask(client)
    if (answer !== "hello") yield* Effect.fail(new Error(answer))
  })

  test("shrinks a failure to its one fault, and prints a line that replays it", async () => {
    const printed = vi.spyOn(console, "error").mockImplementation(() => {})
    const error: any = await Effect.runPromise(
      Effect.flip(Network.explore(naive, { hosts, timeLimit: "1 hour" }))
    )
    const lines = printed.mock.calls.map(([text]) => text.split("\n").at(-1))
    printed.mockRestore()
    expect(Object.keys(error.plan)).toEqual(["version", "seed", "crashes"])
    expect(error.plan.crashes).toEqual([expect.objectContaining({ host: "db", lasting: 1 })])
    expect(lines).toHaveLength(2)
    expect(lines[1]).toBe(error.message.split("\n").at(-1))
    const replay = (line: string): any =>
      Effect.runPromise(Effect.flip(new Function("Network", "program", `return ${line}`)(Network, naive)))
    expect((await replay(lines[0])).cause.message).toBe(error.cause.message)
    expect((await replay(lines[1])).trace).toEqual(error.trace)
  })

  it("passes once that fault is left out, by a key or by a function", function* () {
    const seen: Array<unknown> = []
    const faults = (drawn: Faults.Plan) => {
      seen.push(drawn.seed)
      return { ...drawn, crashes: [], latency: "1 second" as const }
    }
    expect(yield* Network.explore(naive, { hosts, faults: { crashes: [] } })).toMatchObject({
      runs: 100,
      faults: { crash: 0, kill: 0, pause: 0 },
      runsPerSecond: expect.any(Number)
    })
    yield* Network.explore(naive, { hosts, faults, runs: 3, seed: 40 })
    expect(seen).toEqual([40, 41, 42])
  })

  test.each([
    [{ runs: 0 }, /runs must be/],
    [{ faults: { jiter: 1 } }, /jiter/],
    [{ faults: { jitter: Infinity } }, /jitter/],
    [{ faults: { shuffle: 1 } }, /shuffle must be true or false/],
    [{ faults: { crashes: [{ host: "bd" }] } }, /crashes\[0\].host/],
    [{ faults: { crashes: [{ host: "db", how: "melt" }] } }, /melt/]
  ])("refuses %j", (options: any, words) =>
    expect(Effect.runPromise(Network.explore(naive, { hosts, ...options }))).rejects.toThrow(words)
  )
})

test("a shuffle lets a concurrent forEach be interrupted at any turn", async () => {
  for (const turns of [1, 2, 3]) {
    const program = Effect.gen(function* () {
      const work = Effect.forEach([1, 2], () => Effect.sleep(5), { concurrency: 10, discard: true })
      const fiber = yield* Effect.forkScoped(work)
      const yieldNow: any = Effect.yieldNow
      for (let turn = 0; turn < turns; turn++) yield* Effect.isEffect(yieldNow) ? yieldNow : yieldNow()
      yield* Fiber.interrupt(fiber)
    })
    for (let seed = 0; seed < 20; seed++)
      await Effect.runPromise(Network.run(program as any, { clock: "auto", faults: { seed, shuffle: true } }))
  }
})
