/**
 * The HTTP server and client of `effect/http`, on Effect 4. It needs `@effect/platform-node`.
 *
 * @module sockstate/effect4/http
 */
import * as NodeHttpClient from "@effect/platform-node/NodeHttpClient"
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import type { NodeServices } from "@effect/platform-node/NodeServices"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { Generator } from "effect/http/Etag"
import type { HttpClient } from "effect/http/HttpClient"
import type { HttpPlatform } from "effect/http/HttpPlatform"
import type { HttpServer } from "effect/http/HttpServer"
import { ServeError } from "effect/http/HttpServerError"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import type { Listener } from "../bridges/serverBridge.js"
import {
  agents,
  type HttpClientOptions,
  serverOn,
  type HttpServerOptions as SharedOptions
} from "./shared.js"

export type { HttpClientOptions }

/** Options of {@link layerHttpServer}. Here `drainTimeout` is 20 seconds by default, and `closeListener` is true. */
export interface HttpServerOptions extends SharedOptions, Pick<NodeHttpServer.Options, "websocket"> {}

/**
 * An HTTP server on a listener, real or simulated, in place of `NodeHttpServer.layer`, WebSocket upgrades included. When the
 * Layer is released it drains: requests under way get `drainTimeout` to finish. A bad option is a `ServeError`.
 */
export const layerHttpServer = <E, R>(
  listen: Effect.Effect<Listener, E, R>,
  options?: HttpServerOptions
): Layer.Layer<
  HttpServer | HttpPlatform | Generator | NodeServices,
  E | ServeError,
  Exclude<R, Scope.Scope>
> =>
  listen.pipe(
    Effect.flatMap((listener) =>
      Effect.mapError(serverOn(listener, options), (cause) => new ServeError({ cause }))
    ),
    Effect.map((server) =>
      // The drain has its own deadline.
      NodeHttpServer.layer(() => server, {
        gracefulShutdownTimeout: Duration.infinity,
        websocket: options?.websocket
      })
    ),
    Layer.unwrap
  )

/** An HTTP client that dials with `Tcp.connect`, on the real or a simulated network, in place of `NodeHttpClient.layerNodeHttp`. */
export const layerHttpClient = <R = never>(
  options?: HttpClientOptions<R>
): Layer.Layer<HttpClient, never, Exclude<R, Scope.Scope>> =>
  Layer.provide(
    Layer.fresh(NodeHttpClient.layerNodeHttpNoAgent),
    Layer.effect(NodeHttpClient.HttpAgent, agents(options))
  )
