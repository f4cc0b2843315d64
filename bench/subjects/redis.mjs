// Runs one Redis client, for as long as each line of input asks: redis.mjs CLIENT PORT
import assert from "node:assert/strict"
import { createInterface } from "node:readline"

const [client, port] = process.argv.slice(2)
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

for await (const line of createInterface(process.stdin)) {
  const [ramp, seconds, depth] = JSON.parse(line)
  const warm = performance.now() + 1000 * ramp
  let [messages, start, usage] = [0]
  await clients[client](depth, (replies) => {
    for (const reply of replies) assert.equal(reply, value)
    const now = performance.now()
    if (start !== undefined) messages += replies.length
    else if (now >= warm) [start, usage] = [now, process.cpuUsage()]
    return !(now - start >= 1000 * seconds)
  })
  const { system, user } = process.cpuUsage(usage)
  console.log(
    JSON.stringify({ messages, seconds: (performance.now() - start) / 1000, cpu: (user + system) / 1e6 })
  )
}
