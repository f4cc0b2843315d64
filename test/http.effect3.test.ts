import { HttpServer, HttpServerResponse } from "@effect/platform"
import * as NodeHttpServer from "@effect/platform-node/NodeHttpServer"
import { Effect, Layer } from "effect"
import { createServer } from "node:http"
import { Socket, Tcp } from "sockstate"
import * as Node from "sockstate/node"
import { expect } from "vitest"
import { it } from "./support/effect.js"
import { curl } from "./support/processes.js"

it("curl gets HTTP from an Effect HttpServer on a listener built here", function* (context) {
  const listener = yield* Tcp.listen("127.0.0.1:0", { reusePort: true })
  const address = yield* Socket.localAddress(listener)
  const server = Layer.unwrapEffect(
    Effect.map(Node.toListenOptions(listener), (options) => NodeHttpServer.layer(createServer, options))
  )
  yield* Layer.build(Layer.provide(HttpServer.serve(HttpServerResponse.text("from Effect")), server))
  expect(yield* curl(context, `http://${address}/`)).toBe("from Effect")
})
