// A Redis client that many fibers share, with pub/sub. Reconnecting is Effect's. Usage: redis.js HOST:PORT
import { Console, Effect, Pool, Schedule, Stream } from "effect"
import { Client, Framed, Tcp } from "sockstate"
import { type Command, isMessage, resp } from "./resp.js"

const connect = Effect.gen(function* () {
  const connection = yield* Tcp.connect(process.argv[2] ?? "127.0.0.1:6379", { noDelay: true })
  const client = yield* Client.make(yield* Framed.make(connection, resp), {
    isPush: isMessage,
    heartbeat: { message: ["PING"], interval: "5 seconds" }
  })
  yield* Client.request(client, ["HELLO", "3"])
  return client
})

const print = (reply: unknown) => Console.log(JSON.stringify(reply))

const program = Effect.gen(function* () {
  // One connection for up to 1,024 fibers at once. The pool replaces it when it has ended.
  const pool = yield* Pool.make({ acquire: connect, size: 1, concurrency: 1024 })
  const redis = (...command: Command) =>
    Effect.flatMap(Pool.get(pool), (client) =>
      Effect.tapError(Client.request(client, command), () => Pool.invalidate(pool, client))
    ).pipe(
      Effect.scoped,
      // A command that may have run is repeated only if it changes nothing.
      Effect.retry({
        while: (error) => error._tag !== "ClientError" || !error.mayHaveBeenSent || command[0] === "GET",
        schedule: Schedule.exponential("10 millis"),
        times: 8
      })
    )

  yield* redis("SET", "example:greeting", "héllo\r\n")
  yield* print(yield* redis("MGET", "example:greeting", "example:none"))

  yield* redis("DEL", "example:count")
  yield* Effect.replicateEffect(redis("INCR", "example:count"), 8000, { concurrency: 64, discard: true })

  // The server hangs up, and the next command reconnects.
  yield* redis("QUIT")
  yield* print(yield* redis("GET", "example:count"))

  const subscriber = yield* connect
  yield* Client.request(subscriber, ["SUBSCRIBE", "example:news"])
  yield* Effect.forEach(["one", "two"], (news) => redis("PUBLISH", "example:news", news))
  yield* Stream.runForEach(Stream.take(Client.pushes(subscriber), 2), ({ push }) => print(push))
})

await Effect.runPromise(Effect.scoped(program))
