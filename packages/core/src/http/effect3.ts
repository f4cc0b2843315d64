/**
 * The HTTP server and client of `@effect/platform`, on Effect 3. It needs `@effect/platform-node`.
 *
 * @module sockstate/http
 */
import type { NodeContext } from "@effect/platform-node/NodeContext"
import * as NodeHttpClient from "@effect/platform-node/NodeHttpClient"
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import type { Generator } from "@effect/platform/Etag"
import type { HttpClient } from "@effect/platform/HttpClient"
import type { HttpPlatform } from "@effect/platform/HttpPlatform"
import type { HttpServer } from "@effect/platform/HttpServer"
import { ServeError } from "@effect/platform/HttpServerError"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type * as http from "node:http"
import type { Listener } from "../bridges/serverBridge.js"
import { agents, type HttpClientOptions, type HttpServerOptions, serverOn } from "./shared.js"

export type { HttpClientOptions, HttpServerOptions }

/** Effect 3 takes its handler off before the drain. A request that comes then would wait for the deadline. */
const refusingWithoutApp = (server: http.Server): http.Server => {
  let apps = 0
  server.on(
    "request",
    (_, response) => void (apps === 0 && response.writeHead(503, { "retry-after": "1" }).end())
  )
  server.on("newListener", (event) => void (event === "upgrade" && apps++))
  return server.on("removeListener", (event) => void (event === "upgrade" && apps--))
}

/**
 * An HTTP server on a listener, real or simulated, in place of `NodeHttpServer.layer`, WebSocket upgrades included. When the
 * Layer is released it drains: requests under way get `drainTimeout` to finish. A bad option is a `ServeError`.
 */
export const layerHttpServer = <E, R>(
  listen: Effect.Effect<Listener, E, R>,
  options?: HttpServerOptions
): Layer.Layer<
  HttpServer | HttpPlatform | Generator | NodeContext,
  E | ServeError,
  Exclude<R, Scope.Scope>
> =>
  listen.pipe(
    Effect.flatMap((listener) =>
      Effect.mapError(serverOn(listener, options), (cause) => new ServeError({ cause }))
    ),
    Effect.map((server) => NodeHttpServer.layer(() => refusingWithoutApp(server), {})),
    Layer.unwrapScoped
  )

/** An HTTP client that dials with `Tcp.connect`, on the real or a simulated network, in place of `NodeHttpClient.layer`. */
export const layerHttpClient = <R = never>(
  options?: HttpClientOptions<R>
): Layer.Layer<HttpClient, never, Exclude<R, Scope.Scope>> => {
  const { HttpAgent, HttpAgentTypeId } = NodeHttpClient
  const agent = Effect.map(
    agents(options),
    (both) => ({ [HttpAgentTypeId]: HttpAgentTypeId, ...both }) as unknown as NodeHttpClient.HttpAgent
  )
  return Layer.provide(Layer.fresh(NodeHttpClient.layerWithoutAgent), Layer.scoped(HttpAgent, agent))
}
