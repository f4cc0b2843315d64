// The protocol of Redis: a codec for RESP 2, and pipelines of commands.
import { Data, Effect, Option } from "effect"
import { Codec, Framed } from "sockstate"

export type Command = ReadonlyArray<string>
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

export const resp = Codec.make({
  decode: reply,
  encode: (command: Command) =>
    `*${command.length}\r\n${command.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`).join("")}`
})

export class Disconnected extends Data.TaggedError("Disconnected") {}

/** Sends every command before it reads a reply. */
export const pipeline = Effect.fnUntraced(function* (
  redis: Framed.Framed<Command, Reply>,
  commands: ReadonlyArray<Command>
) {
  yield* Framed.sendMany(redis, commands)
  const replies: Array<Reply> = []
  while (replies.length < commands.length) {
    const next = yield* Framed.recv(redis)
    if (Option.isNone(next)) return yield* Effect.fail(new Disconnected())
    replies.push(next.value)
  }
  return replies
})
