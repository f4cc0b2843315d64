import { PGlite } from "@electric-sql/pglite"
import { Effect, Option, Redacted } from "effect"
import { AbstractConnector, Redis } from "ioredis"
import { realpathSync } from "node:fs"
import { tmpdir } from "node:os"
import pg from "pg"
import { Resolver, Socket, Tcp } from "sockstate"
import { type Dialer, dialer } from "sockstate/node"
import { Network } from "sockstate/testkit"
import { expect } from "vitest"
import { isEffect4, it, upTo } from "../support/effect.js"
import { freePort, next } from "../support/netSockets.js"
import { postgres } from "../support/postgres.js"
import { child, fromRoot } from "../support/processes.js"
import { simulate } from "../support/simulation.js"
import { ca, identity, lineWith, stranger } from "../support/tls.js"
import { needTool } from "../support/tools.js"

const sqlPg = isEffect4
  ? "test/effect4/node_modules/@effect/sql-pg/dist"
  : "node_modules/@effect/sql-pg/dist/esm"
const PgClient = await import(/* @vite-ignore */ realpathSync(fromRoot(`${sqlPg}/PgClient.js`)))

/** Only the dialer knows the name, so a client that went round it would fail. */
const dialling = Effect.provide(
  dialer(),
  Resolver.layer(Resolver.fromTable({ "server.test": ["127.0.0.1"] }))
)

const viaPg = (dial: Dialer, options: object, query: string) =>
  Effect.promise(async () => {
    const pool = new pg.Pool({
      user: "test",
      database: "postgres",
      password: "secret",
      ...options,
      stream: () => dial.socket()
    })
    try {
      return (await pool.query(query)).rows
    } catch (error: any) {
      return error.code
    } finally {
      await pool.end()
    }
  })

const viaSqlPg = (dial: Dialer, options: { host: string; port: number; ssl?: object }, query: string) => {
  // Effect 3's is pg, which calls `connect`. Effect 4's writes at once.
  const stream = isEffect4 ? () => dial.connect(options.port, options.host) : () => dial.socket()
  const login = { username: "test", database: "postgres", password: Redacted.make("secret") }
  return Effect.provide(
    Effect.flatMap(PgClient.PgClient, (sql: any) => sql.withTransaction(sql.unsafe(query))),
    PgClient.layer({ ...login, ...options, stream })
  )
}

it("pg and @effect/sql-pg query PostgreSQL with TLS and without", function* (context) {
  const port = yield* freePort
  const { folder, query } = yield* postgres(context, { port, ...identity })
  yield* query("alter user test password 'secret'")
  const [dial, host] = [yield* dialling, "server.test"]
  const asking = "select ssl, repeat('x', 1000000) as text from pg_stat_ssl where pid = pg_backend_pid()"
  for (const via of [viaPg, viaSqlPg])
    for (const ssl of [true, false]) {
      const [row]: any = yield* via(dial, { host, port, ...(ssl && { ssl: { ca } }) }, asking)
      expect([row.ssl, row.text.length]).toEqual([ssl, 1_000_000])
    }
  expect(yield* viaPg(dial, { host: folder, port }, "select 1 as one")).toEqual([{ one: 1 }])
  expect(yield* viaPg(dial, { host, port, ssl: { ca: stranger.ca } }, "")).toMatch(/UNABLE_TO|SELF_SIGNED/)
  expect(yield* viaPg(dial, { host, port: yield* freePort }, "")).toBe("ECONNREFUSED")
})

const servingOn = (
  port: number,
  handler: (connection: Socket.ByteStream) => Effect.Effect<unknown, unknown, any>
) =>
  Network.host(
    "db",
    Effect.flatMap(Tcp.listen(port), (listener) =>
      Socket.serve(listener, handler, { drainTimeout: 0, onError: () => Effect.void })
    )
  )

/** Lets anyone in, and passes each later message to PGlite. */
const postgresOver = (database: PGlite) => (connection: Socket.ByteStream) =>
  Effect.gen(function* () {
    const message = (headLength: number) =>
      Effect.gen(function* () {
        const head = Buffer.from(yield* Socket.readExact(connection, headLength))
        const length = head.readInt32BE(headLength - 4) - 4
        return length === 0 ? head : Buffer.concat([head, yield* Socket.readExact(connection, length)])
      })
    yield* message(4)
    // AuthenticationOk, BackendKeyData and ReadyForQuery.
    yield* Socket.writeAll(
      connection,
      Buffer.from("R\0\0\0\x08\0\0\0\0K\0\0\0\x0c\0\0\0\x01\0\0\0\x01Z\0\0\0\x05I")
    )
    for (let each = yield* message(5); each.toString("latin1", 0, 1) !== "X"; each = yield* message(5)) {
      const reply = yield* Network.outside(Effect.promise(() => database.execProtocolRaw(each)))
      yield* Socket.writeAll(connection, reply.slice())
    }
  })

it("pg and @effect/sql-pg query a simulated host", function* () {
  const database = yield* Effect.acquireRelease(
    Effect.promise(() => PGlite.create()),
    (each) => Effect.promise(() => each.close())
  )
  yield* simulate(function* () {
    yield* servingOn(5432, postgresOver(database))
    yield* Network.latency("main", "db", "20 millis")
    const dial = yield* dialer()
    for (const via of [viaPg, viaSqlPg])
      expect(yield* via(dial, { host: "db", port: 5432 }, "select 6 * 7 as answer")).toEqual([{ answer: 42 }])
  })
})

const redisAt = (dial: Dialer, port: number, host: string, options: object = {}) => {
  class Connector extends AbstractConnector {
    constructor() {
      super(2000)
    }
    async connect() {
      return (this.stream = dial.connect(port, host))
    }
  }
  return Effect.acquireRelease(
    Effect.sync(() => new Redis({ Connector, retryStrategy: () => 0, ...options }).on("error", () => {})),
    (redis) => {
      const ended = next(redis, "end")
      redis.disconnect()
      return ended
    }
  )
}

it("ioredis talks to Redis through a Connector, and reconnects", function* (context) {
  const port = yield* freePort
  const settings = ["--port", port, "--bind", "127.0.0.1", "--save", "", "--dbfilename", `none-${port}.rdb`]
  yield* lineWith(
    yield* child(needTool(context, "redis-server"), settings, { cwd: tmpdir() }),
    "Ready to accept"
  )
  const redis = yield* redisAt(yield* dialling, port, "server.test")
  const value = "x".repeat(1_000_000)
  expect(yield* Effect.promise(() => redis.set("key", value))).toBe("OK")
  const ready = next(redis, "ready")
  yield* Effect.andThen(
    Effect.promise(() => redis.call("client", "kill", "type", "normal", "skipme", "no")),
    ready
  )
  expect((yield* Effect.promise(() => redis.get("key"))) === value).toBe(true)
})

/** Answers INCR with the count of those on its connection, and anything else with OK. */
const counting = (connection: Socket.ByteStream) =>
  Effect.gen(function* () {
    const line = Effect.map(
      Socket.readLine(connection),
      Option.getOrElse(() => "")
    )
    for (let count = 0, head = yield* line; head !== ""; head = yield* line) {
      const words = yield* Effect.forEach(upTo(Number(head.slice(1))), () => Effect.andThen(line, line))
      yield* Socket.writeAll(connection, words[0] === "incr" ? `:${++count}\r\n` : "+OK\r\n")
    }
  })

it("ioredis talks to a simulated host, and reconnects when that restarts", function* () {
  yield* simulate(function* () {
    yield* servingOn(6379, counting)
    const redis = yield* redisAt(yield* dialer(), 6379, "db", { protocol: 2, enableReadyCheck: false })
    const increment = Effect.promise(() => redis.incr("key"))
    expect([yield* increment, yield* increment]).toEqual([1, 2])
    const ready = next(redis, "ready")
    yield* Effect.andThen(Network.restart("db"), ready)
    expect(yield* increment).toBe(1)
  })
})
