// One runner on PostgreSQL. It takes commands as lines of JSON, and answers each with one.
import * as NodeClusterSocket from "@effect/platform-node/NodeClusterSocket"
import * as PgClient from "@effect/sql-pg/PgClient"
import { Effect, Layer, ManagedRuntime } from "effect"
import { createInterface } from "node:readline"
import { addressOf, configOf, deposit, layerAccounts, layerClusterSocket, spreadOver } from "./entities.mjs"

const [name, transport, port, database] = process.argv.slice(2)
const say = (value) => process.stdout.write(`${JSON.stringify(value)}\n`)
// Effect logs to the console, and stdout is for the answers.
console.log = console.error

const handled = []
let isStuck = false
const onDeposit = (id) =>
  Effect.suspend(() => {
    if (isStuck) {
      say(id)
      return Effect.never
    }
    handled.push(id)
    return Effect.void
  })

const layer = { node: NodeClusterSocket.layer, sockstate: layerClusterSocket }[transport]
const runtime = ManagedRuntime.make(
  layerAccounts(name, onDeposit).pipe(
    Layer.provideMerge(layer({ shardingConfig: configOf(addressOf("127.0.0.1", Number(port))) })),
    Layer.provide(PgClient.layer({ host: database, port: 5432, username: "test", database: "postgres" }))
  )
)

const commands = {
  start: () => Effect.succeed("started"),
  spreadOver,
  deposit,
  /** From now on it names each message that it begins, and finishes none. */
  stick: () => Effect.sync(() => (isStuck = true)),
  handled: () => Effect.succeed(handled)
}

for await (const line of createInterface({ input: process.stdin })) {
  const [command, argument] = JSON.parse(line)
  runtime.runPromise(commands[command](argument)).then(say)
}
process.exit()
