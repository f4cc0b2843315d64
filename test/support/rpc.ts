// One RPC suite for both majors, whose modules differ in where they live and not in how they are used.
import { Deferred, Effect, Exit, Fiber, Layer, Schedule, Schema, Scope, Stream } from "effect"
import { Tcp, Tls, Unix } from "sockstate"
import { Faults, Fixtures, Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, provideScope, settle } from "./effect.js"
import { alice, ca, identity } from "./tls.js"

export const rpcSuite = ({
  NodeSocket,
  NodeSocketServer,
  Rpc,
  RpcClient,
  RpcGroup,
  RpcSerialization,
  RpcServer,
  bridge
}: any) => {
  const Api = RpcGroup.make(
    Rpc.make("Echo", { payload: { text: Schema.String }, success: Schema.String }),
    Rpc.make("Count", { payload: { to: Schema.Number }, success: Schema.Number, stream: true }),
    Rpc.make("Hang", { success: Schema.Void }),
    Rpc.make("MyName", { success: Schema.String }),
    Rpc.make("WhoAmI", { success: Schema.Number })
  )
  const serialization = RpcSerialization.layerNdjson

  const startServer = (transport: any) =>
    Effect.gen(function* () {
      // Node closes its sockets a few turns after it is asked to.
      yield* Effect.addFinalizer(() => settle)
      const [started, interrupted] = [yield* Deferred.make<void>(), yield* Deferred.make<void>()]
      const handlers = Api.toLayer({
        Echo: ({ text }: any) => Effect.succeed(text),
        Count: ({ to }: any) => Stream.rechunk(Stream.range(1, to), 7),
        Hang: () =>
          Effect.onInterrupt(Effect.andThen(Deferred.succeed(started, undefined), Effect.never), () =>
            Deferred.succeed(interrupted, undefined)
          ),
        MyName: () =>
          Effect.flatMap(bridge.currentTls, ({ value }: any) =>
            Effect.map(Tls.session(value), ({ peerCertificate }) => peerCertificate!.subject["CN"])
          ),
        WhoAmI: () =>
          Effect.flatMap(bridge.currentSocket, ({ value }: any) =>
            Effect.map(Unix.peerCredentials(value), (peer: any) => peer.value.pid.value)
          )
      })
      const scope = yield* Effect.acquireRelease(Scope.make(), (own) => Scope.close(own, Exit.void))
      const server = RpcServer.layer(Api).pipe(
        Layer.provide([handlers, RpcServer.layerProtocolSocketServer]),
        Layer.provide([serialization, transport])
      )
      yield* provideScope(Layer.build(server), scope)
      return { started, interrupted, stop: Scope.close(scope, Exit.void) }
    })

  const startClient = (transport: any): Effect.Effect<any, any, any> =>
    Effect.flatMap(
      Layer.build(RpcClient.layerProtocolSocket().pipe(Layer.provide([serialization, transport]))),
      (context) => Effect.provide(RpcClient.make(Api), context)
    )

  function* exercise(serverTransport: any, clientTransport: any, size: number): Generator<any, void, any> {
    const server = yield* startServer(serverTransport)
    const client = yield* startClient(clientTransport)
    const texts = ["hello", "x".repeat(size), "world"]
    expect(yield* Effect.forEach(texts, (text) => client.Echo({ text }), { concurrency: 3 })).toEqual(texts)
    expect([...(yield* Stream.runCollect(client.Count({ to: 100 })))]).toEqual(
      Array.from({ length: 100 }, (_, index) => index + 1)
    )

    const hanging = yield* Effect.forkScoped(client.Hang())
    yield* Deferred.await(server.started)
    yield* Fiber.interrupt(hanging)
    yield* Deferred.await(server.interrupted)
    expect(yield* client.Echo({ text: "after" })).toBe("after")

    yield* server.stop
    yield* startServer(serverTransport)
    const again = Effect.flatMap(Effect.exit(client.Echo({ text: "again" })), (exit) =>
      Exit.isSuccess(exit) ? exit : Effect.fail("down")
    )
    expect(yield* Effect.retry(again, Schedule.spaced(50))).toBe("again")
  }

  const places = {
    TCP: Effect.map(Effect.scoped(Fixtures.tcpListener()), ({ address }) => ({
      node: { host: "127.0.0.1", port: address.port },
      listen: Tcp.listen(address),
      connect: Tcp.connect(address)
    })),
    Unix: Effect.map(Fixtures.socketPath, (path) => ({
      node: { path },
      listen: Unix.listen(path),
      connect: Unix.connect(path)
    }))
  }

  for (const [name, place] of Object.entries(places)) {
    describe(`RPC over ${name} streams, is interrupted and reconnects`, () => {
      it("from platform-node's client to this server", function* () {
        const { listen, node } = yield* place
        yield* exercise(bridge.layerSocketServer(listen), NodeSocket.layerNet(node), 3_000_000)
      })
      it("from this client to platform-node's server", function* () {
        const { connect, node } = yield* place
        yield* exercise(NodeSocketServer.layer(node), bridge.layerSocket(connect), 3_000_000)
      })
    })
  }

  it("an RPC handler reaches the typed socket, and its peer's credentials", function* () {
    const { listen, node } = yield* places.Unix
    yield* startServer(bridge.layerSocketServer(listen))
    expect(yield* (yield* startClient(NodeSocket.layerNet(node))).WhoAmI()).toBe(process.pid)
  })

  it("RPC works under mutual TLS, and a handler learns who its client is", function* () {
    const { connect, listen } = yield* places.TCP
    const server = bridge.layerSocketServer(listen, {
      tls: { ...identity, ca, clientCertificate: "required" }
    })
    const client = bridge.layerSocket(Effect.flatMap(connect, Tls.client({ ca, ...alice })))
    yield* exercise(server, client, 3_000_000)
    expect(yield* (yield* startClient(client)).MyName()).toBe("alice")
  })

  it("a server with a bad key does not start", function* () {
    const server = bridge.layerSocketServer((yield* places.TCP).listen, {
      tls: { ...identity, key: alice.key }
    })
    const error: any = yield* Effect.flip(Layer.build(server))
    expect((error.reason.cause ?? error.cause).reason).toBe("BadKey")
  })

  it("RPC works on the in-memory network, with short reads and writes, latency and refused connections", function* () {
    const errors: Array<Faults.Failure> = [
      { call: "accept", nth: 1, code: "ECONNABORTED" },
      { call: "connect", nth: 2, code: "ECONNREFUSED" }
    ]
    const program = Effect.gen(function* () {
      const listen = Network.onHost("api")(Tcp.listen(80))
      yield* exercise(bridge.layerSocketServer(listen), bridge.layerSocket(Tcp.connect("10.0.0.2:80")), 5000)
      return yield* Network.trace
    })
    const faults = { ...Faults.fromSeed(5), shortReads: 0.8, shortWrites: 0.8, latency: 1, errors }
    const trace = yield* Network.run(program, { hosts: { api: "10.0.0.2" }, faults, timeout: "30 seconds" })
    expect(trace.join("\n")).toMatch(/the next call moves[^]*fails with ECONNREFUSED/)
  })
}
