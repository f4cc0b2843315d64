// A chat server. A client's first line is its name, and a client that falls behind is thrown out.
// Usage: chat.js [ADDRESS], then: socat - TCP:ADDRESS
import { Console, Effect, Option } from "effect"
import { Codec, Framed, Socket, Tcp } from "sockstate"

const codec = Codec.asymmetric({
  recv: Codec.lines({ maxBytes: 1024 }),
  send: Codec.lines({ ending: "\r\n" })
})

const members = new Map<Framed.Framed<string>, Socket.ByteStream>()

const tell = (line: string) =>
  Effect.gen(function* () {
    for (const [member, connection] of members) {
      const evict = Effect.ignore(Socket.close(connection))
      yield* Framed.trySend(member, line).pipe(Effect.catchTag("WriteError", () => evict))
    }
  })

// However a client's visit ends, the others are told only that it left.
const attend = (connection: Socket.ByteStream) =>
  Effect.gen(function* () {
    const member = yield* Framed.make(connection, codec)
    const name = yield* Framed.recv(member)
    if (Option.isNone(name)) return
    yield* Effect.acquireRelease(
      Effect.sync(() => members.set(member, connection)),
      () =>
        Effect.ignore(
          Effect.suspend(() => {
            members.delete(member)
            return tell(`* ${name.value} left`)
          })
        )
    )
    yield* tell(`* ${name.value} joined`)
    for (;;) {
      const line = yield* Framed.recv(member)
      if (Option.isNone(line)) return
      yield* tell(`${name.value}: ${line.value}`)
    }
  }).pipe(Effect.scoped, Effect.ignore)

const program = Effect.gen(function* () {
  const listener = yield* Tcp.listen(process.argv[2] ?? "127.0.0.1:0", { noDelay: true })
  yield* Console.log(String(yield* Socket.localAddress(listener)))
  yield* Socket.serve(listener, attend, { maxConnections: 10_000 })
})

await Effect.runPromise(Effect.scoped(program))
