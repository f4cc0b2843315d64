// It must end by itself, though an app was stopped dead in Effect.never and in a long sleep.
import { Effect } from "effect"
import { Network } from "sockstate/testkit"
import { main } from "./run.mjs"

const program = Effect.all([
  Network.host("db", Effect.never),
  Network.host("db", Effect.sleep("1 day")),
  Network.crash("db")
])

await main(function* () {
  for (const clock of ["auto", undefined]) yield* Network.run(program, { clock, hosts: { db: "10.0.0.2" } })
  return process.getActiveResourcesInfo().filter((type) => type === "Timeout")
})
