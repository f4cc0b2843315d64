// A Redis client: a codec for RESP 2, pipelines, and Effect's own pool and retries. Usage: redis.js HOST:PORT
import { Console, Data, Effect, Option, Pool, Schedule } from "effect"
import { Codec, Framed, Tcp } from "sockstate"

type Command = ReadonlyArray<string>
type Reply = string | number | null | { readonly error: string } | Array<Reply>

function* integer(read: Codec.Reader): Codec.Reading<number> {
  const line = yield* read.line()
  if (!/^-?\d+$/.test(line)) throw new Error("expected an integer")
  return Number(line)
}

function* reply(read: Codec.Reader): Codec.Reading<Reply> {
  const type = yield* read.text(1)
  if (type === "+") return yield* read.line()
  if (type === "-") return { error: yield* read.line() }
  if (!":$*".includes(type)) throw new Error("expected the type of a reply")
  const number = yield* integer(read)
  if (type === ":") return number
  if (number === -1) return null
  if (type === "$") {
    const text = yield* read.text(number)
    if ((yield* read.text(2)) !== "\r\n") throw new Error("expected the end of a string")
    return text
  }
  const items: Array<Reply> = []
  while (items.length < number) items.push(yield* reply(read))
  return items
}

const resp = Codec.make({
  decode: reply,
  encode: (command: Command) =>
    `*${command.length}\r\n${command.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`).join("")}`
})

class Disconnected extends Data.TaggedError("Disconnected") {}

/** Sends every command before it reads a reply. */
const pipeline = (redis: Framed.Framed<Command, Reply>, commands: ReadonlyArray<Command>) =>
  Effect.gen(function* () {
    yield* Framed.sendMany(redis, commands)
    const replies: Array<Reply> = []
    while (replies.length < commands.length) {
      const next = yield* Framed.recv(redis)
      if (Option.isNone(next)) return yield* Effect.fail(new Disconnected())
      replies.push(next.value)
    }
    return replies
  })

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
