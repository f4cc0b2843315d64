// Runs one Redis client, for one turn and then another for each line of input: redis.mjs CLIENT PORT RAMP SECONDS DEPTH
import assert from "node:assert/strict"
import { readSync, writeSync } from "node:fs"

const [client, port, ramp, seconds, depth] = process.argv.slice(2)
const value = "x".repeat(64)

// Each sends `depth` commands at a time, and gives their replies to `goesOn` until that says no.
const clients = {
  sockstate: async (depth, goesOn) => {
    const { Effect } = await import("effect")
    const { Framed, Tcp } = await import("sockstate")
    const { pipeline, resp } = await import("./resp.js")
    const commands = Array(depth).fill(["GET", "key"])
    await Effect.gen(function* () {
      const redis = yield* Framed.make(yield* Tcp.connect(`127.0.0.1:${port}`, { noDelay: true }), resp)
      yield* pipeline(redis, [["SET", "key", value]])
      while (goesOn(yield* pipeline(redis, commands)));
    }).pipe(Effect.scoped, Effect.runPromise)
  },
  ioredis: async (depth, goesOn) => {
    const { Redis } = await import("ioredis")
    const redis = new Redis(Number(port), "127.0.0.1")
    const commands = Array(depth).fill(["get", "key"])
    await redis.set("key", value)
    if (depth === 1) while (goesOn([await redis.get("key")]));
    else while (goesOn((await redis.pipeline(commands).exec()).map(([, reply]) => reply)));
    redis.disconnect()
  }
}

let [messages, start, usage] = [0, performance.now() + 1000 * ramp, process.cpuUsage()]

// Between turns it blocks, with its connection open.
await clients[client](Number(depth), (replies) => {
  for (const reply of replies) assert.equal(reply, value)
  messages += replies.length
  const elapsed = (performance.now() - start) / 1000
  if (elapsed < seconds) return true
  const { system, user } = process.cpuUsage(usage)
  writeSync(1, `${JSON.stringify({ messages, seconds: elapsed, cpu: (user + system) / 1e6 })}\n`)
  if (readSync(0, Buffer.alloc(1)) === 0) process.exit()
  ;[messages, start, usage] = [0, performance.now(), process.cpuUsage()]
  return true
})
