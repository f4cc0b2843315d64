import { Context, Effect, Layer, Option, Queue, Redacted } from "effect"
import { Opt, Setup, Socket, Tcp, Tls } from "sockstate"
import { Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { captureLogs, isEffect4, it } from "../support/effect.js"
import { pfxOf } from "../support/pki.js"
import { alice, authority, ca, identity, stranger } from "../support/tls.js"
import {
  addressOf,
  Cluster,
  configOf,
  deposit,
  layerAccounts,
  layerClusterSocket,
  locate,
  spreadOver
} from "./entities.mjs"
import { memoryStorage } from "./memoryStorage.js"

const freeAddress = Effect.scoped(Effect.flatMap(Tcp.listen("127.0.0.1:0"), Socket.localAddress)).pipe(
  Effect.map(({ port }) => addressOf("127.0.0.1", port))
)

const quiet = (name: string, body: () => Generator<any, void, any>, where = (program: any) => program) =>
  it(name, function* () {
    yield* where((yield* captureLogs).logged(Effect.scoped(Effect.gen(body))))
  })

/** Runners and clients on one storage. Each gives a function that runs an Effect as that member. */
const cluster = Effect.map(memoryStorage, (storage) => {
  const join = (app: any, options: object, address?: unknown) =>
    Layer.provideMerge(
      app,
      layerClusterSocket({ storage: "byo", ...options, shardingConfig: configOf(address) })
    ).pipe(
      Layer.provide(Layer.fresh(storage)),
      Layer.fresh,
      Layer.build,
      Effect.map((services) => Object.assign((effect: any) => Effect.provide(effect, services), { address }))
    )
  return {
    runner: (name: string, options = {}) =>
      Effect.flatMap(freeAddress, (address) => join(layerAccounts(name), options, address)),
    client: (options = {}) => join(Layer.empty, { ...options, clientOnly: true })
  }
})

const ping = ({ address }: any) =>
  Effect.match(
    Effect.flatMap(Cluster.Runners.Runners, (runners: any) => runners.ping(address)),
    { onSuccess: () => "answered", onFailure: (error: any) => error._tag }
  )

const tls = { ...identity, ca }
const oneSided = { checkServerIdentity: () => undefined, SNICallback: (_: string, use: any) => use(null) }

for (const [name, options, where] of [
  ["over TCP", {}],
  ["under mutual TLS", { tls: { ...tls, key: Redacted.make(tls.key) } }],
  [
    "under mutual TLS with a pfx, and options of one side",
    { tls: { ca, pfx: pfxOf(identity), servername: "server.test", node: oneSided } }
  ],
  ["in memory, with ndjson under mutual TLS", { tls, serialization: "ndjson" }, Network.run]
] as const)
  quiet(
    `two runners and a client work ${name}`,
    function* () {
      const { client, runner } = yield* cluster
      const members = [yield* runner("a", options), yield* runner("b", options), yield* client(options)]
      for (const member of members) yield* member(spreadOver(["a", "b"]))
      expect(yield* members[2](deposit("once"))).toEqual(yield* members[0](locate("x".repeat(50_000))))
    },
    where
  )

quiet("calls that race to be the first to a runner leave no connection behind", function* () {
  const { client, runner } = yield* cluster
  const [server, caller] = [yield* runner("a"), yield* client()]
  // With so few steps in each turn, all of them find no connection.
  const racing = Effect.all([ping(server), ping(server), ping(server)], { concurrency: "unbounded" })
  expect(yield* caller(isEffect4 ? racing : Effect.withMaxOpsBeforeYield(racing, 10))).toEqual(
    Array(3).fill("answered")
  )
})

describe("mutual TLS", () => {
  const issued = (by: any, validity?: object) => ({ ...Effect.runSync(by.issue("127.0.0.1", validity)), ca })
  const expired = issued(authority, { validFrom: new Date(0), validTo: new Date(1000) })

  for (const [name, theirs, reason] of [
    ["a certificate from another authority", issued(stranger), "Untrusted"],
    ["an expired certificate", expired, "Expired"],
    ["no TLS", undefined, "NotTls"]
  ] as const)
    for (const role of ["runner", "client"])
      quiet(`a ${role} with ${name} is refused`, function* () {
        const errors = yield* Queue.unbounded()
        const onError = (cause: any) => Queue.offer(errors, isEffect4 ? cause.reasons[0].error : cause.error)
        const guarded = yield* (yield* cluster).runner("guarded", { tls, listen: { onError } })
        const { client, runner } = yield* cluster
        const outsider = yield* role === "client"
          ? client({ tls: theirs })
          : runner("outsider", { tls: theirs })
        expect(yield* outsider(ping(guarded))).toBe("RunnerUnavailable")
        expect(yield* Queue.take(errors)).toMatchObject({ _tag: "TlsError", reason })
        expect(yield* (yield* client({ tls }))(ping(guarded))).toBe("answered")
      })

  quiet("a peer that trusts the runner but has no certificate is refused", function* () {
    const { address } = yield* (yield* cluster).runner("guarded", { tls, serialization: "ndjson" })
    const answerTo = (options: object) =>
      Effect.flatMap(Tls.connect(address, options), (connection) =>
        Effect.andThen(Socket.writeAll(connection, `{"_tag":"Ping"}\n`), Socket.readLine(connection))
      )
    expect(yield* answerTo(tls)).toEqual(Option.some(`{"_tag":"Pong"}`))
    expect((yield* Effect.flip(answerTo({ ca }))).reason).toBe("Rejected")
  })

  quiet("a runner must have a good certificate for its host, or for servername", function* () {
    const { client } = yield* cluster
    const alone = (own: object) => Effect.flatMap(cluster, ({ runner }) => runner("alone", { tls: own }))
    const [named, foreign] = [yield* alone({ ...alice, ca }), yield* alone(issued(stranger))]
    const byHost = yield* client({ tls })
    expect(yield* byHost(ping(named))).toBe("RunnerUnavailable")
    expect(yield* byHost(ping(foreign))).toBe("RunnerUnavailable")
    expect(yield* (yield* client({ tls: { ...tls, servername: "alice" } }))(ping(named))).toBe("answered")
  })
})

describe("options", () => {
  const local = (options: object, address?: unknown) =>
    Layer.build(layerClusterSocket({ storage: "local", shardingConfig: configOf(address), ...options }))

  quiet("local storage serves one runner's entities, and stores nothing", function* () {
    const services: any = yield* local({}, yield* freeAddress)
    yield* Effect.provide(Layer.build(layerAccounts("only")), services)
    yield* Effect.provide(spreadOver(["only"]), services)
    expect(Context.get(services, Cluster.MessageStorage.MessageStorage)).toBe(Cluster.MessageStorage.noop)
  })

  quiet("a client listens nowhere, even with an address", function* () {
    const address = yield* freeAddress
    yield* local({ clientOnly: true }, address)
    expect((yield* Effect.flip(Tcp.connect(address))).reason).toBe("ConnectionRefused")
  })

  quiet("runnerListenAddress is the one that is bound", function* () {
    const [listened, told] = [yield* freeAddress, addressOf("127.0.0.2", 1)]
    yield* local({ shardingConfig: { ...configOf(told), runnerListenAddress: Option.some(listened) } })
    expect(yield* (yield* (yield* cluster).client())(ping({ address: listened }))).toBe("answered")
  })

  quiet("listen and connect reach the sockets", function* () {
    const seen: Array<unknown> = []
    const setup = Setup.tap((socket: any) =>
      Effect.map(Socket.get(socket, Opt.NoDelay), (on) => seen.push(on))
    )
    const { client, runner } = yield* cluster
    const server = yield* runner("a", { listen: { noDelay: true, setup } })
    expect(seen).toEqual([true])
    yield* (yield* client({ connect: { noDelay: true, setup } }))(ping(server))
    expect(seen).toEqual([true, true])
  })

  quiet(
    "ndjson is lines of JSON, and a line over serializationMaxBufferSize ends the connection",
    function* () {
      const { address } = yield* (yield* cluster).runner("a", {
        serialization: "ndjson",
        serializationMaxBufferSize: 100
      })
      const connection = yield* Tcp.connect(address)
      yield* Socket.writeAll(connection, `{"_tag":"Ping"}\n`)
      expect(yield* Socket.readLine(connection)).toEqual(Option.some(`{"_tag":"Pong"}`))
      yield* Socket.writeAll(connection, " ".repeat(101))
      expect(yield* Socket.read(connection)).toEqual(Option.none())
    }
  )

  quiet("k8s health asks the K8sHttpClient that it is given", function* () {
    const { HttpClient } = yield* Effect.promise(
      () => import(/* @vite-ignore */ isEffect4 ? "effect4/http" : "@effect/platform")
    )
    const requests = yield* Queue.unbounded()
    const http = HttpClient.mapRequest(
      HttpClient.make((_: unknown, url: URL) => Effect.andThen(Queue.offer(requests, url), Effect.never)),
      (request: any) => ({ ...request, url: `http://127.0.0.1${request.url}` })
    )
    const { runner } = yield* cluster
    const options = { runnerHealth: "k8s", runnerHealthK8s: { namespace: "bank", labelSelector: "app=x" } }
    for (const name of ["a", "b"])
      yield* Effect.provideService(runner(name, options), Cluster.K8sHttpClient.K8sHttpClient, http)
    const url = yield* Queue.take(requests)
    expect([url.pathname, url.searchParams.get("labelSelector")]).toEqual([
      "/v1/namespaces/bank/pods",
      "app=x"
    ])
  })

  const wrong: Array<[object, RegExp]> = [
    [{ tsl: tls }, /options has no tsl/],
    [{ listen: { tls } }, /listen has no tls/],
    [{ connect: { ca } }, /connect has no ca/],
    [{ tls: { ...tls, insecureSkipVerify: true } }, /tls has no insecureSkipVerify/],
    [{ tls: { ...tls, clientCertificate: "optional" } }, /tls has no clientCertificate/],
    [{ tls: null }, /tls must be an object/],
    [{ tls: identity }, /tls needs key, cert and ca/],
    [{ tls: { ca } }, /tls needs key, cert and ca/],
    [{ tls: { ...tls, key: alice.key } }, /set up TLS.*key/],
    [{ tls: { ...tls, node: { rejectUnauthorized: false } } }, /rejectUnauthorized is not an option/],
    [{ storage: "memory" }, /storage must be "sql" or "local" or "byo"/],
    [{ serialization: isEffect4 ? "msgpack" : "binary" }, /serialization must be/],
    [{ serializationMaxBufferSize: NaN }, /serializationMaxBufferSize must be/],
    [{ runnerHealth: "none" }, /runnerHealth must be/],
    [{ clientOnly: "yes" }, /clientOnly must be/],
    [{ connect: { timeout: -1 } }, /timeout must be/],
    [{ connect: { keepAlive: "soon" } }, /KeepAlive/],
    [{ connect: { setup: Effect.void } }, /setup must be a Setup/],
    [{ listen: { maxConnections: 0 } }, /maxConnections must be/],
    [{ listen: { onError: true } }, /onError must be/]
  ]
  for (const [index, [options, message]] of wrong.entries())
    quiet(`a bad one is a ConfigError for a runner and a client: ${index}, ${message.source}`, function* () {
      for (const clientOnly of [false, true]) {
        const error = yield* Effect.flip(local({ clientOnly, ...options }, yield* freeAddress))
        expect([error._tag, error.message]).toEqual(["ConfigError", expect.stringMatching(message)])
      }
    })

  quiet("a runner with no address is a ConfigError", function* () {
    expect((yield* Effect.flip(local({}))).message).toMatch(/a runner needs shardingConfig.runnerAddress/)
  })

  quiet("a failure to listen is a SocketServerError, with ours as its cause", function* () {
    const causeOf = (error: any) => [error._tag, (isEffect4 ? error.reason : error).cause.reason]
    const address = yield* freeAddress
    expect(causeOf(yield* Effect.flip(local({ listen: { backlog: "x" } }, address)))).toEqual([
      "SocketServerError",
      "InvalidArgument"
    ])
    yield* Tcp.listen(address)
    expect(causeOf(yield* Effect.flip(local({}, address)))).toEqual(["SocketServerError", "AddressInUse"])
  })
})
