import { Effect } from "effect"
import { Socket } from "sockstate"
import { Fixtures, Network } from "sockstate/testkit"
import { openCount } from "./descriptors.mjs"
import { main } from "./run.mjs"

await main(function* () {
  const before = openCount()
  const exchange = Effect.gen(function* () {
    const [client, server] = yield* Fixtures.tcpPair()
    yield* Socket.writeAll(client, "hello")
    const echoed = Buffer.from(yield* Socket.readExact(server, 5)).toString()
    const opened = openCount() - before
    const addons = process.report.getReport().sharedObjects.filter((path) => path.endsWith(".node")).length
    return { echoed, addons, opened }
  })
  return yield* Network.run(exchange)
})
