import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import { HttpServer, HttpServerResponse } from "@effect/platform"
import { Effect, Layer } from "effect"
import { createServer } from "node:http"
import { Tcp } from "sockstate"
import { layerHttpServer } from "sockstate/http"

const hello = (layer) => (ready) =>
  Effect.gen(function* () {
    yield* Layer.build(HttpServer.serve(Effect.succeed(HttpServerResponse.text("hello"))))
    ready((yield* HttpServer.HttpServer).address.port)
    yield* Effect.never
  }).pipe(Effect.provide(layer), Effect.scoped, Effect.runPromise)

// A pause between turns must not end a connection.
const node = { keepAliveTimeout: 600_000 }

export const sockstate = hello(layerHttpServer(Tcp.listen("127.0.0.1:0"), { node }))
export const platform = hello(NodeHttpServer.layer(() => createServer(node), { host: "127.0.0.1", port: 0 }))
