import * as NodeSocketServer from "@effect/platform-node/NodeSocketServer"
import { Effect } from "effect"

const server = Effect.gen(function* () {
  const listener = yield* NodeSocketServer.make({ host: "127.0.0.1", port: 0, noDelay: true })
  console.log(listener.address.port)
  yield* listener.run((socket) =>
    Effect.ignore(Effect.scoped(Effect.flatMap(socket.writer, (write) => socket.run(write))))
  )
})

await Effect.runPromise(Effect.scoped(server))
