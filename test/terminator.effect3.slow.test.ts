// The model service, between haproxy and node:http, with curl as its client and a collector beside it.
import { Effect, Fiber } from "effect"
import { once } from "node:events"
import { renameSync, writeFileSync } from "node:fs"
import { createServer } from "node:http"
import { Socket, Tcp, Tls } from "sockstate"
import { expect } from "vitest"
import { attributesOf, collector } from "./support/collector.js"
import { it, start, text, turn } from "./support/effect.js"
import { haproxy } from "./support/haproxy.js"
import { child, curl, fromRoot } from "./support/processes.js"
import { authority, ca, lineWith, pemFiles } from "./support/tls.js"

const body = "abc".repeat(1_000_000)

const replace = (path: string, content: string) => {
  writeFileSync(`${path}.new`, content)
  renameSync(`${path}.new`, path)
}

it("the terminator names its clients, renews its certificate, drains at SIGTERM and reports", function* (context) {
  const upstream = createServer((_, response) => response.end(body)).listen(0, "127.0.0.1")
  yield* Effect.addFinalizer(() => Effect.promise(() => once(upstream.close(), "close")))
  yield* Effect.promise(() => once(upstream, "listening"))
  const [files, { all, baseUrl }] = [yield* pemFiles, yield* collector]
  const env = {
    LISTEN: "127.0.0.1:0",
    UPSTREAM: `127.0.0.1:${(upstream.address() as any).port}`,
    // As Kubernetes sets them for a Service named "upstream".
    UPSTREAM_PORT: "tcp://127.0.0.9:80",
    UPSTREAM_SERVICE_HOST: "127.0.0.9",
    KEY_FILE: files.key,
    CERT_FILE: files.cert,
    RENEW_INTERVAL: "20 millis",
    TRUSTED_PROXIES: "127.0.0.1/32",
    OTEL_EXPORTER_OTLP_ENDPOINT: baseUrl
  }
  const terminator = yield* child(process.execPath, [fromRoot("examples/dist/terminator.js")], { env })
  const [own] = /127.0.0.1:\d+/.exec(yield* lineWith(terminator, "listening on"))!
  const front = yield* haproxy(context, "", `${own} send-proxy-v2`)

  const fetching = yield* start(
    curl(context, "--interface", "127.0.0.7", "--cacert", files.ca, `https://${front}/`)
  )
  expect((yield* Fiber.join(fetching)) === body).toBe(true)
  expect(yield* lineWith(terminator, "bytes in")).toMatch(
    /127.0.0.7:\d+ ended: \d\d bytes in, 3000\d\d\d out/
  )

  const early = yield* Tls.connect(front, { ca })
  const renewed = yield* authority.issue(["renewed.test", "127.0.0.1"])
  replace(files.cert, renewed.cert)
  expect(yield* lineWith(terminator, "certificate")).toMatch(/kept the old certificate: .*does not belong/)
  replace(files.key, renewed.key)
  expect(yield* lineWith(terminator, "certificate")).toContain("renewed the certificate")
  const late = yield* Tls.connect(front, { ca })
  expect((yield* Tls.session(late)).peerCertificate?.subject.CN).toBe("renewed.test")
  yield* Effect.andThen(Socket.close(late), lineWith(terminator, "bytes in"))

  terminator.process.kill("SIGTERM")
  while (yield* Effect.isSuccess(Effect.scoped(Tcp.connect(own)))) yield* turn
  yield* Socket.writeAll(early, "HEAD / HTTP/1.0\r\n\r\n")
  expect(text(yield* Socket.readToEnd(early))).toContain("200 OK")
  yield* Socket.close(early)
  expect(yield* terminator.output).toContain("drained")

  const spans = all("Spans").filter(({ name }) => name === "sockstate.connection")
  expect(attributesOf(spans[0])).toMatchObject({
    "client.address": "127.0.0.7",
    "network.peer.address": "127.0.0.1"
  })
  const open = all("Metrics").findLast(({ name }) => name === "sockstate.server.open_connections")
  expect(open.gauge.dataPoints[0].asDouble).toBe(0)
})
