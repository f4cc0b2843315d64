// A Redis client, with Effect's own pool and retries. Usage: redis.js HOST:PORT
import { Console, Effect, Pool, Schedule } from "effect"
import { Framed, Tcp } from "sockstate"
import { type Command, pipeline, resp } from "./resp.js"

const program = Effect.gen(function* () {
  const connect = Tcp.connect(process.argv[2] ?? "127.0.0.1:6379", { noDelay: true })
  const pool = yield* Pool.make({ size: 4, acquire: Effect.flatMap(connect, Framed.make(resp)) })

  // A connection whose pipeline stopped part-way may still get replies, so it is never used again.
  const once = (...commands: Array<Command>) =>
    Effect.scoped(
      Effect.flatMap(Pool.get(pool), (redis) =>
        Effect.onError(pipeline(redis, commands), () => Pool.invalidate(pool, redis))
      )
    )
  // Only for commands that may safely run twice.
  const retried = (...commands: Array<Command>) =>
    Effect.retry(once(...commands), { times: 8, schedule: Schedule.exponential("10 millis") })
  const print = (replies: unknown) => Console.log(JSON.stringify(replies))

  yield* print(
    yield* retried(["SET", "example:greeting", "héllo\r\n"], ["MGET", "example:greeting", "example:none"])
  )

  yield* retried(["DEL", "example:count"])
  const thousand = Array.from({ length: 1000 }, () => ["INCR", "example:count"])
  yield* Effect.forEach([1, 2, 3, 4, 5, 6, 7, 8], () => once(...thousand), { concurrency: 8 })

  // The server hangs up on that connection. Whichever command meets it next reconnects.
  yield* once(["QUIT"])
  for (let round = 0; round < 4; round++) yield* print(yield* retried(["GET", "example:count"]))
})

await Effect.runPromise(Effect.scoped(program))
