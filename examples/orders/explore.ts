// Tests the HTTP service in service.ts, with PostgreSQL behind it. An ordinary test passes; Network.explore finds that a
// retried order is stored twice; the fix passes 300 seeds, or as many as the argument says, and each replays exactly.
import { PgClient } from "@effect/sql-pg"
import { PGlite } from "@electric-sql/pglite"
import { Console, Effect, Layer, Schedule } from "effect"
import { Socket, Tcp } from "sockstate"
import { layerHttpClient, layerHttpServer } from "sockstate/http"
import * as Node from "sockstate/node"
import { Network } from "sockstate/testkit"
import { serveDatabase } from "./database.js"
import { fixed, fixedSchema, naive, place, schema, service, type Store } from "./service.js"

const database = await PGlite.create()

/** All that differs from a service on Node's sockets: the server's Layer, and the `stream` of the database's client. */
const app = (store: Store, listen: ReturnType<typeof Tcp.listen<number>>, host: string, port: number) =>
  service(store).pipe(
    Layer.provide(layerHttpServer(listen)),
    Layer.provide(
      Layer.unwrapScoped(
        // Without keep-alive, explore finds that the service waits for ever on a database that has lost power.
        Effect.map(Node.dialer({ keepAlive: "10 seconds" }), ({ socket }) =>
          PgClient.layer({ host, port, username: "shop", idleTimeout: 0, stream: () => socket() })
        )
      )
    )
  )

/** Three orders, after which the table must have three rows. */
const shopping = (url: string, table: string) =>
  Effect.gen(function* () {
    yield* Effect.promise(() => database.exec(`DROP TABLE IF EXISTS orders; ${table}`))
    for (const key of ["a", "b", "c"]) yield* place(url, { key, item: "tea" })
    const { rows } = yield* Effect.promise(() =>
      database.query<{ key: string }>("SELECT key FROM orders ORDER BY key")
    )
    if (rows.length !== 3)
      yield* Effect.fail(new Error(`The orders are ${rows.map(({ key }) => key).join(", ")}`))
  }).pipe(Effect.provide(layerHttpClient()))

const onLoopback = (store: Store, table: string) =>
  Effect.gen(function* () {
    const [db, web] = [yield* Tcp.listen("127.0.0.1:0"), yield* Tcp.listen("127.0.0.1:0")]
    yield* Effect.forkScoped(serveDatabase(db, database))
    yield* Layer.build(app(store, Effect.succeed(web), "127.0.0.1", (yield* Socket.localAddress(db)).port))
    yield* shopping(`http://${yield* Socket.localAddress(web)}`, table)
  })

const onThreeHosts = (store: Store, table: string) =>
  Effect.gen(function* () {
    yield* Network.host(
      "db",
      Effect.flatMap(Tcp.listen(5432), (listener) => serveDatabase(listener, database))
    )
    // A service that cannot reach its database at start-up exits, and its supervisor starts it again.
    yield* Network.host(
      "web",
      Effect.retry(Layer.launch(app(store, Tcp.listen(80), "db", 5432)), Schedule.spaced("1 second"))
    )
    yield* shopping("http://web", table)
  })

const runs = Number(process.argv[2] ?? 300)
const hosts = { db: "10.0.0.1", web: "10.0.0.2" }

const main = Effect.gen(function* () {
  yield* Effect.scoped(onLoopback(naive, schema))
  yield* Console.log("naive: the ordinary test passes")
  const { cause, plan } = yield* Effect.flip(Network.explore(onThreeHosts(naive, schema), { hosts }))
  yield* Console.log(`naive: ${cause} with ${JSON.stringify(plan)}`)

  // The bytes are left out, since HTTP's Date header and the ids of traces differ from run to run.
  const callsOfEachRun = Effect.suspend(() => {
    const traces: Array<string> = []
    const keep = Effect.map(Network.trace, (calls) =>
      traces.push(calls.map((call) => call.replace(/".*/s, "")).join("\n"))
    )
    return Effect.as(
      Network.explore(Effect.andThen(onThreeHosts(fixed, fixedSchema), keep), { hosts, runs }),
      traces
    )
  })
  const first = yield* callsOfEachRun
  yield* Console.log(`fixed: ${first.length} seeds pass`)
  const same = (yield* callsOfEachRun).filter((calls, run) => calls === first[run])
  yield* Console.log(`fixed: ${same.length} have the same calls and times when run again`)
})

await Effect.runPromise(main).finally(() => database.close())
