import { host } from "@sockstate/native"
import { Effect, Fiber } from "effect"
import { Socket, Tcp, Tls } from "sockstate"
import type { TestContext } from "vitest"
import { text } from "./effect.js"
import { child, fromRoot } from "./processes.js"
import { need } from "./tools.js"

/** Gives an Effect's value or its error. */
export const outcomeOf = (effect: Effect.Effect<any, any, any>): Effect.Effect<any, never, any> =>
  Effect.match(effect, { onSuccess: (value) => value, onFailure: (error) => error })

/** node:tls in a process of its own. It runs on Node whatever runs the test, since Deno's offers no sessions. */
export const tlsPeer = (context: TestContext) =>
  Effect.gen(function* () {
    const node = host.isNode ? process.execPath : process.env["SOCKSTATE_NODE"]
    need(context, node !== undefined, "SOCKSTATE_NODE is not the path of Node")
    const peer = yield* child(node!, [fromRoot("test/programs/tls-peer.mjs")])
    const ask = (...request: Array<unknown>) =>
      Effect.map(Effect.andThen(peer.say(JSON.stringify(request)), peer.line), (line) => JSON.parse(line))
    const listener = yield* Tcp.listen("127.0.0.1:0", { noDelay: true })
    const { port } = yield* Socket.localAddress(listener)

    /** The peer dials a server with these options. `ours` is the server's session or its error. */
    const visit = (server: any, client: object) =>
      Effect.gen(function* () {
        const dialling = yield* Effect.forkScoped(ask("dial", { port, servername: "server.test", ...client }))
        const greet = (connection: Tls.Connection) =>
          Effect.andThen(Socket.writeAll(connection, "hi"), Tls.session(connection))
        const ours = yield* outcomeOf(
          Effect.scoped(
            Socket.accept(listener).pipe(Effect.flatMap(Tls.server(server)), Effect.flatMap(greet))
          )
        )
        return { ours, theirs: yield* Fiber.join(dialling) }
      }).pipe(Effect.scoped) as Effect.Effect<{ ours: any; theirs: any }>

    return { visit, listen: (options: object) => ask("listen", options) as Effect.Effect<number> }
  })

/** Dials a server of the peer's, and gives the session with what was read, or the error. */
export const dial = (port: number, options: object) =>
  outcomeOf(
    Effect.scoped(
      Effect.gen(function* () {
        const connection = yield* Tls.connect(`127.0.0.1:${port}`, {
          noDelay: true,
          servername: "server.test",
          ...options
        })
        return { data: text(yield* Socket.readToEnd(connection)), ...(yield* Tls.session(connection)) }
      })
    )
  )
