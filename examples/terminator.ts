// A service as it would be deployed, on Effect 3: it ends TLS in front of a plain server. Its settings are:
//   LISTEN, UPSTREAM              an address each, or a description such as LISTEN_ADDRESS and LISTEN_BACKLOG
//   KEY_FILE, CERT_FILE           read again every RENEW_INTERVAL, one minute by default
//   TRUSTED_PROXIES               prefixes of the load balancers, which must send a PROXY header
//   DRAIN_TIMEOUT                 how long connections get to finish after SIGTERM, 20 seconds by default
//   OTEL_EXPORTER_OTLP_ENDPOINT   where to send metrics, traces and logs
import * as Otlp from "@effect/opentelemetry/Otlp"
import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import { Config, Duration, Effect, Layer, Option, Redacted } from "effect"
import { readFile } from "node:fs/promises"
import { Socket, Spec, Tls } from "sockstate"
import { AddrConfig } from "sockstate/addr/schema"
import { layerHttpClient } from "sockstate/http"
import { SpecConfig } from "sockstate/schema"

const settings = Config.all({
  listen: SpecConfig.Listener("LISTEN"),
  upstream: SpecConfig.Dialler("UPSTREAM"),
  trusted: Config.withDefault(AddrConfig.Prefixes("TRUSTED_PROXIES"), []),
  drainTimeout: Config.withDefault(Config.duration("DRAIN_TIMEOUT"), Duration.seconds(20))
})

/** A TLS context that follows its files. Open connections keep the certificate that they began with. */
const renewingContext = Effect.gen(function* () {
  const files = yield* Config.all([Config.string("KEY_FILE"), Config.string("CERT_FILE")])
  const interval = yield* Config.withDefault(Config.duration("RENEW_INTERVAL"), Duration.minutes(1))
  const read = Effect.forEach(files, (path) => Effect.tryPromise(() => readFile(path, "utf8")))
  // Many HTTP clients hang up with no close_notify, and HTTP marks the ends of its own messages.
  const optionsOf = ([key, cert]: Array<string>) => ({
    key: Redacted.make(key!),
    cert: cert!,
    allowUnexpectedEnd: true
  })

  let current = yield* read
  const context = yield* Tls.serverContext(optionsOf(current))
  const renew = Effect.gen(function* () {
    const latest = yield* read
    if (latest.join() === current.join()) return
    current = latest
    yield* Tls.swap(context, optionsOf(latest))
    yield* Effect.log("renewed the certificate")
  }).pipe(Effect.catchAll((error) => Effect.logWarning(`kept the old certificate: ${error.message}`)))
  yield* Effect.forkScoped(Effect.forever(Effect.delay(renew, interval)))
  return context
})

const service = Effect.gen(function* () {
  const { drainTimeout, listen, trusted, upstream } = yield* settings
  const context = yield* renewingContext
  const listener = yield* Spec.listen(listen)
  yield* Effect.log(`listening on ${yield* Socket.localAddress(listener)}`)

  // This takes only a TLS connection, so forgetting the handshake would not compile.
  const forward = (client: Tls.Connection) =>
    Effect.flatMap(Spec.connect(upstream), (server) =>
      Socket.relay(client, server, { idleTimeout: "5 minutes", halfCloseTimeout: "30 seconds" })
    )

  yield* Socket.serve(listener, (plain) => Effect.flatMap(Tls.server(plain, context), forward), {
    proxyProtocol: { trusted },
    maxConnections: 10_000,
    closeListener: true,
    drainTimeout,
    metrics: true,
    span: true,
    onClose: ({ bytesRead, bytesWritten, peer, reason }) =>
      Effect.log(`${peer} ${reason}: ${bytesRead} bytes in, ${bytesWritten} out`)
  })
})

const telemetry = Effect.map(
  Config.option(Config.nonEmptyString("OTEL_EXPORTER_OTLP_ENDPOINT")),
  Option.match({
    onNone: () => Layer.empty,
    onSome: (baseUrl) =>
      Layer.provide(Otlp.layerJson({ baseUrl, resource: { serviceName: "terminator" } }), layerHttpClient())
  })
)

// At SIGTERM, runMain interrupts the service, and `serve` drains.
NodeRuntime.runMain(Effect.provide(Effect.scoped(service), Layer.unwrapEffect(telemetry)))
