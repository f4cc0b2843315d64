// The protocol of Redis, RESP 3, as far as its common commands need it.
import { Codec } from "sockstate"

export type Command = ReadonlyArray<string>
export type Reply =
  string | number | null | { readonly error: string } | { readonly push: Array<Reply> } | Array<Reply>

function* reply(read: Codec.Reader): Codec.Reading<Reply> {
  const line = yield* read.line()
  const [type, rest] = [line[0], line.slice(1)]
  if (type === "+") return rest
  if (type === "-") return { error: rest }
  if (type === "_") return null
  if (!/^[:$*%>]-?\d+$/.test(line)) throw new Error("expected the type of a reply, and an integer")
  const number = Number(rest)
  if (type === ":") return number
  if (number === -1) return null
  if (type === "$") {
    const text = yield* read.text(number)
    if ((yield* read.text(2)) !== "\r\n") throw new Error("expected the end of a string")
    return text
  }
  // A map is given as a list of its keys and values.
  const items: Array<Reply> = []
  while (items.length < (type === "%" ? 2 * number : number)) items.push(yield* reply(read))
  return type === ">" ? { push: items } : items
}

export const resp = Codec.make({
  decode: reply,
  encode: (command: Command) => {
    let text = `*${command.length}\r\n`
    for (const word of command) text += `$${Buffer.byteLength(word)}\r\n${word}\r\n`
    return text
  }
})

/** A published message. The confirmation of a SUBSCRIBE has the type of a push too, but answers that command. */
export const isMessage = (frame: Reply): frame is { readonly push: ["message", string, string] } =>
  typeof frame === "object" &&
  frame !== null &&
  "push" in frame &&
  !Array.isArray(frame) &&
  frame.push[0] === "message"
