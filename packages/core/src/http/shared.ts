// What the HTTP Layers of both majors share. Effect's own Node Layers do the HTTP, on a server and agents from here.
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as http from "node:http"
import type * as https from "node:https"
import { dialer, type DialerOptions } from "../bridges/node/dialer.js"
import { openServer } from "../bridges/node/serve.js"
import type { Listener, ServerOptions } from "../bridges/serverBridge.js"
import { signalInterrupt } from "../effect/compat.js"

/** Options of `layerHttpServer`. Here `drainTimeout` is 20 seconds by default, and `closeListener` is true. */
export interface HttpServerOptions extends ServerOptions {
  /** The options of `http.createServer`, such as `keepAliveTimeout`. */
  readonly node?: http.ServerOptions | undefined
}

/** Options of `layerHttpClient`: those of `Tcp.connect`, and of the agents. */
export interface HttpClientOptions<R = never> extends DialerOptions<R> {
  /** The options of `http.Agent` and `https.Agent`, such as `keepAlive` and `ca`. */
  readonly agent?: https.AgentOptions | undefined
}

/** A server that accepts from the listener, whose `listen` does nothing, and whose `close` drains. */
export const serverOn = (
  listener: Listener,
  options: HttpServerOptions | undefined
): Effect.Effect<http.Server, unknown, Scope.Scope> =>
  Effect.gen(function* () {
    const server = yield* Effect.try({
      try: () => http.createServer(options?.node ?? {}),
      catch: (cause) => cause
    })
    const serving = yield* openServer(listener, server, {
      ...options,
      drainTimeout: options?.drainTimeout ?? "20 seconds",
      closeListener: options?.closeListener ?? true
    })
    const logged = Effect.tapError(serving, (error) =>
      Effect.logError("The HTTP server stopped accepting", error)
    )
    const fiber = yield* Effect.forkScoped(Effect.interruptible(Effect.ignore(logged)))
    return Object.assign(server, {
      listen: (_options: unknown, listening: () => void) => {
        process.nextTick(listening)
        return server
      },
      close: (closed: () => void) => {
        fiber.addObserver(() => closed())
        signalInterrupt(fiber)
        return server
      }
    })
  })

export const agents = <R>(
  options: HttpClientOptions<R> | undefined
): Effect.Effect<{ readonly http: http.Agent; readonly https: https.Agent }, never, Scope.Scope | R> => {
  const { agent, ...dial } = options ?? {}
  return Effect.map(dialer(dial), (made) => ({ http: made.httpAgent(agent), https: made.httpsAgent(agent) }))
}
