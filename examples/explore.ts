// Tests the store in store.ts. An ordinary test misses its bug; Network.explore finds it and shrinks it to one
// fault; the fix passes a thousand seeds, or as many as the argument says.
import { Console, Effect } from "effect"
import { Socket, Tcp } from "sockstate"
import { Network } from "sockstate/testkit"
import { type Apply, Disk, fixed, naive, node, submit } from "./store.js"

/** Three deposits, after which both nodes must have their sum. */
const deposits = (primary: string, disks: ReadonlyArray<Disk>) =>
  Effect.gen(function* () {
    for (const id of [1, 2, 3]) yield* submit(primary, { id, key: "balance", add: 10 })
    const balances = disks.map(({ counters }) => counters.get("balance"))
    if (balances.some((balance) => balance !== 30))
      yield* Effect.fail(new Error(`The balances are ${balances.join(" and ")}, not 30`))
  })

const onLoopback = (apply: Apply) =>
  Effect.gen(function* () {
    const start = (disk: Disk, backup?: string) =>
      Tcp.listen("127.0.0.1:0").pipe(
        Effect.tap((listener) => Effect.forkScoped(node(listener, disk, apply, backup))),
        Effect.flatMap(Socket.localAddress),
        Effect.map(String)
      )
    const disks = [new Disk(), new Disk()] as const
    yield* deposits(yield* start(disks[0], yield* start(disks[1])), disks)
  })

const onTwoHosts = (apply: Apply) =>
  Effect.gen(function* () {
    const app = (disk: Disk, backup?: string) =>
      Effect.flatMap(Tcp.listen(7000), (listener) => node(listener, disk, apply, backup))
    const disks = [new Disk(), new Disk()] as const
    yield* Network.host("backup", app(disks[1]))
    yield* Network.host("primary", app(disks[0], "backup:7000"))
    yield* deposits("primary:7000", disks)
  })

const runs = Number(process.argv[2] ?? 1000)
const hosts = { primary: "10.0.0.1", backup: "10.0.0.2" }

for (const [name, apply] of Object.entries({ naive, fixed })) {
  await Effect.runPromise(Effect.scoped(onLoopback(apply)))
  console.log(`${name}: the ordinary test passes`)
  await Effect.runPromise(
    Effect.matchEffect(Network.explore(onTwoHosts(apply), { hosts, runs }), {
      onFailure: ({ cause, diagram, plan }) =>
        Console.log(`${name}: ${cause} with ${JSON.stringify(plan)}\n${diagram}`),
      onSuccess: ({ runs, runsPerSecond }) =>
        Console.log(`${name}: ${runs} seeds pass, ${Math.round(runsPerSecond)} a second`)
    })
  )
}
