import { Effect, Option } from "effect"
import { Socket, Tcp } from "sockstate"

const echo = (connection) =>
  Effect.gen(function* () {
    for (;;) {
      const bytes = yield* Socket.read(connection)
      if (Option.isNone(bytes)) return
      yield* Socket.writeAll(connection, bytes.value)
    }
  })

const server = Effect.gen(function* () {
  const listener = yield* Tcp.listen("127.0.0.1:0", { noDelay: true })
  console.log((yield* Socket.localAddress(listener)).port)
  for (;;) yield* Effect.forkScoped(Effect.ignore(echo(yield* Socket.accept(listener))))
})

await Effect.runPromise(Effect.scoped(server))
