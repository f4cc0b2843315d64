import * as NodeSocketServer from "@effect/platform-node/NodeSocketServer"
import { CloseEvent } from "@effect/platform/Socket"
import { Effect } from "effect"

const server = (reply, where) => (ready, path) =>
  Effect.gen(function* () {
    const listener = yield* NodeSocketServer.make({ ...where(path), noDelay: true, backlog: 4096 })
    ready(listener.address.port ?? path)
    yield* listener.run((socket) =>
      Effect.ignore(Effect.scoped(Effect.flatMap(socket.writer, (write) => socket.run(reply(write)))))
    )
  }).pipe(Effect.scoped, Effect.runPromise)

const loopback = () => ({ host: "127.0.0.1", port: 0 })
const echo = (write) => write

export const tcp = server(echo, loopback)
export const tcpOnce = server(
  (write) => (bytes) => Effect.andThen(write(bytes), write(new CloseEvent())),
  loopback
)
export const unix = server(echo, (path) => ({ path }))
