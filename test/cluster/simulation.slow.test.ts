import { Effect, Fiber, Layer } from "effect"
import { Network } from "sockstate/testkit"
import { expect } from "vitest"
import { captureLogs, it } from "../support/effect.js"
import {
  addressOf,
  configOf,
  deposit,
  depositsOf,
  layerAccounts,
  layerClusterSocket,
  spreadOver
} from "./entities.mjs"
import { memoryStorage } from "./memoryStorage.js"

const hosts = { a: "10.0.0.2", b: "10.0.0.3", c: "10.0.0.4" }
const timeLimit = "10 minutes"
const names = Object.keys(hosts)

/** Three runners, each on its host, and a client on `main`. A deposit takes a second. */
const cluster = Effect.gen(function* () {
  const storage = yield* memoryStorage
  const [begun, handled] = [new Map<string, string>(), new Set<string>()]
  const member = (options: object) =>
    Layer.provide(layerClusterSocket({ storage: "byo", ...options }), storage)
  for (const name of names) {
    const onDeposit = (id: string) =>
      Effect.suspend(() => {
        begun.set(id, name)
        return Effect.map(Effect.sleep(1000), () => handled.add(id))
      })
    const runner = Layer.provide(
      layerAccounts(name, onDeposit),
      member({ shardingConfig: configOf(addressOf(name, 7000)) })
    )
    yield* Network.host(name, Layer.build(Layer.fresh(runner)))
  }
  const services = yield* Layer.build(Layer.fresh(member({ clientOnly: true, shardingConfig: configOf() })))
  return { begun, handled, asClient: (effect: any) => Effect.provide(effect, services) }
})

const simulated = (name: string, body: () => Generator<any, void, any>) =>
  it(name, function* () {
    yield* (yield* captureLogs).logged(
      Network.run(Effect.gen(body), { clock: "auto", hosts, timeLimit, faults: { latency: 5 } })
    )
  })

for (const stop of ["crash", "kill"] as const)
  simulated(
    `after a ${stop} the entities move with their messages, and return after a restart`,
    function* () {
      const { asClient, begun, handled } = yield* cluster
      yield* asClient(spreadOver(names))
      const depositing = yield* Effect.forkScoped(asClient(deposit("first")))
      yield* Effect.sleep(500)
      expect([...begun.values()]).toContain("b")
      yield* Network[stop]("b")
      expect(new Set(yield* Fiber.join(depositing))).toEqual(new Set(["a", "c"]))
      expect(handled).toEqual(new Set(depositsOf("first")))

      yield* Network.restart("b")
      yield* asClient(spreadOver(names))
      expect(yield* asClient(deposit("second"))).toContain("b")
    }
  )

simulated(
  "a runner that none can reach is found by ping, and loses its entities until the partition heals",
  function* () {
    const { asClient, handled } = yield* cluster
    yield* asClient(spreadOver(names))
    const others = ["main", "a", "b"]
    for (const other of others) yield* Network.partition(other, "c")
    yield* asClient(deposit("cut off"))
    expect(handled).toEqual(new Set(depositsOf("cut off")))
    // It still reaches the storage, so its locks never expire.
    yield* asClient(spreadOver(["a", "b"]))
    for (const other of others) yield* Network.heal(other, "c")
    yield* asClient(spreadOver(names))
  }
)

it("under generated crashes, pauses and partitions, every persisted message is handled", function* () {
  const rounds = ["first", "second", "third"]
  const program = Effect.gen(function* () {
    const { asClient, handled } = yield* cluster
    for (const round of rounds) yield* asClient(deposit(round))
    expect(handled).toEqual(new Set(rounds.flatMap(depositsOf)))
  })
  yield* (yield* captureLogs).logged(Network.explore(program, { hosts, runs: 4, within: 5000, timeLimit }))
})
