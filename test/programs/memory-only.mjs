import { Effect } from "effect"
import { readdirSync } from "node:fs"
import { Socket } from "sockstate"
import { Fixtures, Network } from "sockstate/testkit"
import { main } from "./run.mjs"

const count = () => readdirSync("/proc/self/fd").length

await main(function* () {
  const before = count()
  const exchange = Effect.gen(function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Socket.writeAll(client, "hello")
    const echoed = Buffer.from(yield* Socket.readExact(server, 5)).toString()
    const opened = count() - before
    const addons = process.report.getReport().sharedObjects.filter((path) => path.endsWith(".node")).length
    return { echoed, addons, opened }
  })
  return yield* Network.run(exchange)
})
