import { Effect, Fiber, Layer } from "effect"
import { Resolver, Socket, Tcp, Tls } from "sockstate"
import { expect } from "vitest"
import { attributesOf, collector } from "../../../../test/support/collector.js"
import { isEffect4, it } from "../../../../test/support/effect.js"
import { layerHttpClient } from "../../../../test/support/http.js"
import { observedServer } from "../../../../test/support/observed.js"
import { ca, identity } from "../../../../test/support/tls.js"

const Otlp: any = await (isEffect4
  ? import("effect4/observability/Otlp")
  : import("@effect/opentelemetry/Otlp"))

const kinds = { server: 2, client: 3 }

it("a collector gets a trace for each connection and each dial, and the server's metrics", function* () {
  const { all, baseUrl } = yield* collector
  let [port, clientPort] = [0, 0]
  const program = Effect.gen(function* () {
    const handler = (plain: any) => Effect.flatMap(Tls.server(plain, identity), Socket.readToEnd)
    const options = { span: true, metrics: { server: "exported" } }
    const server = yield* Effect.withSpan(observedServer(handler, options), "startup")
    port = server.address.port
    const client = yield* Effect.withSpan(Tls.connect(`server.test:${port}`, { ca }), "request")
    clientPort = (yield* Socket.localAddress(client)).port
    yield* Effect.andThen(Socket.writeAll(client, "hello"), Socket.shutdown(client, "write"))
    yield* server.closed
    yield* Socket.writeAll(yield* Tcp.connect(server.address), "GET / HTTP/1.0\r\n\r\n")
    yield* server.closed
    yield* Effect.flip(Tcp.connect("nowhere.test:1"))
    yield* Fiber.interrupt(server.fiber)
  })
  const telemetry = Otlp.layerJson({ baseUrl, resource: { serviceName: "test" } })
  yield* Effect.scoped(program).pipe(
    Effect.provide(Resolver.layer(Resolver.fromTable({ "server.test": ["127.0.0.1"] }))),
    Effect.provide(Layer.provide(telemetry, layerHttpClient()))
  )

  const spans = all("Spans")
  const named = (name: string) => spans.filter((span) => span.name === name)
  const beneath = ({ spanId }: any) => [
    ...new Set(spans.filter((span) => span.parentSpanId === spanId).map(({ name }) => name))
  ]

  const [served, refused] = named("sockstate.connection")
  expect(new Set([served, refused, ...named("startup")].map(({ traceId }) => traceId)).size).toBe(3)
  expect([served.kind, served.parentSpanId, beneath(served)]).toEqual([
    kinds.server,
    undefined,
    ["sockstate.tls"]
  ])
  expect(attributesOf(served)).toMatchObject({
    "client.address": "127.0.0.1",
    "client.port": clientPort,
    "network.local.port": port,
    "network.peer.port": clientPort,
    "network.transport": "tcp",
    "sockstate.close.reason": "ended",
    "sockstate.bytes.read": 5
  })
  expect([refused.status.code, attributesOf(refused)["error.type"]]).toEqual([2, "NotTls"])

  const [dial, , unknown] = named("sockstate.dial")
  expect([dial.kind, dial.parentSpanId]).toEqual([kinds.client, named("request")[0].spanId])
  expect(attributesOf(dial)).toMatchObject({
    "server.address": "server.test",
    "server.port": port,
    "network.peer.address": "127.0.0.1"
  })
  expect(beneath(dial).toSorted()).toEqual(["sockstate.connect", "sockstate.lookup", "sockstate.tls"])
  expect(attributesOf(named("sockstate.lookup")[0])["dns.question.name"]).toBe("server.test")
  expect([unknown.status.code, attributesOf(unknown)["server.address"]]).toEqual([2, "nowhere.test"])

  const points = all("Metrics").flatMap(({ gauge, histogram, name, sum }) =>
    (sum ?? gauge ?? histogram ?? { dataPoints: [] }).dataPoints
      .filter((point: any) => attributesOf(point).server === "exported")
      .map((point: any) => [
        [
          name.replace("sockstate.server.", ""),
          ...Object.values(attributesOf(point)).filter((each) => each !== "exported")
        ].join(" "),
        Number(point.asDouble ?? point.asInt ?? point.count)
      ])
  )
  expect(Object.fromEntries(points)).toEqual({
    accepted: 2,
    open_connections: 0,
    "bytes receive": 5,
    "bytes transmit": 0,
    "closed ended": 1,
    "closed failed": 1,
    "connection.duration": 2,
    "handshake_failures tls": 1
  })
})
