// Runs one Redis client, for one turn and then another for each line of input: redis.mjs CLIENT PORT RAMP SECONDS STYLE DEPTH
import assert from "node:assert/strict"
import { readSync, writeSync } from "node:fs"

const [client, port, ramp, seconds, style, depth] = process.argv.slice(2)
const value = "x".repeat(64)

const onRedis = async (use) => {
  const [{ Effect }, sockstate, { resp }] = await Promise.all([
    import("effect"),
    import("sockstate"),
    import("./resp.js")
  ])
  await Effect.gen(function* () {
    const connection = yield* sockstate.Tcp.connect(`127.0.0.1:${port}`, { noDelay: true })
    const framed = yield* sockstate.Framed.make(connection, resp)
    yield* sockstate.Framed.send(framed, ["SET", "key", value])
    yield* sockstate.Framed.recv(framed)
    yield* Effect.gen(() => use(framed, sockstate, Effect))
  }).pipe(Effect.scoped, Effect.runPromise)
}

const onIoredis = async (use, options) => {
  const { Redis } = await import("ioredis")
  const redis = new Redis(Number(port), "127.0.0.1", options)
  await redis.set("key", value)
  await use(redis)
}

const loops = (count, each) => Array.from({ length: count }, each)

const sharing = (depth, take) => (redis) =>
  Promise.all(
    loops(depth, async () => {
      for (;;) take(await redis.get("key"))
    })
  )

// Each has `depth` commands in flight, as one pipeline or from as many tasks, and gives every reply to `take`.
const clients = {
  pipeline: {
    sockstate: (depth, take) =>
      onRedis(function* (framed, { Framed }) {
        for (const commands = loops(depth, () => ["GET", "key"]); ;) {
          yield* Framed.sendMany(framed, commands)
          for (let left = depth; left > 0; left--) take((yield* Framed.recv(framed)).value)
        }
      }),
    ioredis: (depth, take) =>
      onIoredis(async (redis) => {
        for (const commands = loops(depth, () => ["get", "key"]); ;)
          for (const [, reply] of await redis.pipeline(commands).exec()) take(reply)
      })
  },
  shared: {
    sockstate: (depth, take) =>
      onRedis(function* (framed, { Client }, Effect) {
        const client = yield* Client.make(framed)
        const task = Effect.gen(function* () {
          for (;;) take(yield* Client.request(client, ["GET", "key"]))
        })
        yield* Effect.all(
          loops(depth, () => task),
          { concurrency: "unbounded" }
        )
      }),
    ioredis: (depth, take) => onIoredis(sharing(depth, take)),
    autopipelining: (depth, take) => onIoredis(sharing(depth, take), { enableAutoPipelining: true })
  }
}

let [messages, start, usage] = [0, performance.now() + 1000 * ramp, process.cpuUsage()]

// Between turns it blocks, with its connection open.
await clients[style][client](Number(depth), (reply) => {
  assert.equal(reply, value)
  if (++messages % 16 !== 0) return
  const elapsed = (performance.now() - start) / 1000
  if (elapsed < seconds) return
  const { system, user } = process.cpuUsage(usage)
  writeSync(1, `${JSON.stringify({ messages, seconds: elapsed, cpu: (user + system) / 1e6 })}\n`)
  if (readSync(0, Buffer.alloc(1)) === 0) process.exit()
  ;[messages, start, usage] = [0, performance.now(), process.cpuUsage()]
})
