import * as NodeSocket from "@effect/platform-node/NodeSocket"
import * as NodeSocketServer from "@effect/platform-node/NodeSocketServer"
import { Effect, Fiber, Option, Redacted } from "effect"
import { Socket, Tcp, Tls } from "sockstate"
import * as bridge from "sockstate/effect4"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, reasonOf, settle, start, text } from "../support/effect.js"
import { alice, ca, identity, stranger, trusting } from "../support/tls.js"

const serving = { key: Redacted.make(identity.key), cert: identity.cert }

const open = (socket: any) =>
  Effect.gen(function* () {
    const [{ pull, upgrade }, { write }]: any = [yield* socket.reader, yield* socket.writer]
    return { upgrade, write, next: Effect.map(pull, (chunks: any) => Buffer.concat(chunks).toString()) }
  })

const servers = {
  sockstate: Effect.flatMap(Tcp.listen("127.0.0.1:0"), (listener) => bridge.makeSocketServer(listener)),
  node: NodeSocketServer.make({ host: "127.0.0.1", port: 0 })
}
const clients = {
  sockstate: (port: number) => bridge.makeSocket(Tcp.connect(`127.0.0.1:${port}`)),
  node: (port: number) => NodeSocket.makeNet({ host: "127.0.0.1", port })
}

for (const [client, server] of [
  ["sockstate", "sockstate"],
  ["sockstate", "node"],
  ["node", "sockstate"]
] as const) {
  it(`a ${client} client upgrades with a ${server} server`, function* () {
    yield* Effect.addFinalizer(() => settle)
    const { address, run }: any = yield* servers[server]
    const handler = (socket: any) =>
      Effect.gen(function* () {
        const { next, upgrade, write } = yield* open(socket)
        yield* write(`${yield* next} ok`)
        yield* upgrade({ ...serving, ca, requestCert: true })
        const tls = Option.getOrUndefined(yield* bridge.currentTls)
        yield* write(`${yield* next} ${tls && (yield* Tls.session(tls)).peerCertificate!.subject["CN"]}`)
        yield* Effect.ignore(next)
      })
    yield* Effect.forkScoped(run((socket: any) => Effect.scoped(handler(socket))))
    const { next, upgrade, write } = yield* open(yield* clients[client](address.port))
    yield* write("STARTTLS")
    expect(yield* next).toBe("STARTTLS ok")
    yield* upgrade({ ...trusting, key: Redacted.make(alice.key), cert: alice.cert })
    yield* write("hello")
    expect(yield* next).toBe(`hello ${server === "node" ? undefined : "alice"}`)
  })
}

it("a pull that waits, and a write during the handshake, go on under TLS", function* () {
  const [near, far] = yield* Fixtures.tcpPair()
  const { next, upgrade, write } = yield* open(yield* bridge.fromConnection(near))
  const pulling = yield* start(next)
  const upgrading = yield* start(upgrade(trusting))
  const writing = yield* start(write("secret"))
  const server = yield* Tls.server(far, identity)
  yield* Fiber.joinAll([upgrading, writing])
  expect(text(yield* Socket.read(server))).toBe("secret")
  yield* Socket.writeAll(server, "reply")
  expect(yield* Fiber.join(pulling)).toBe("reply")
})

it("a given connection takes its role from how it was made", function* () {
  for (const pair of [Fixtures.tcpPair(), Fixtures.unixPair("stream")] as Array<any>) {
    const [near, far] = yield* Effect.forEach(yield* pair, (each: any) =>
      Effect.flatMap(bridge.fromConnection(each), open)
    )
    yield* Effect.all([near.upgrade(trusting), far.upgrade(serving)], { concurrency: 2 })
    yield* near.write("hello")
    expect(yield* far.next).toBe("hello")
  }
})

it("a failed upgrade has the TlsError as its cause, and nothing more is sent", function* () {
  for (const rejectUnauthorized of [undefined, false]) {
    const [near, far] = yield* Fixtures.tcpPair()
    yield* Effect.forkScoped(Effect.ignore(Tls.server(far, identity)))
    const { upgrade, write } = yield* open(yield* bridge.fromConnection(near))
    const upgrading = upgrade({ ...trusting, ca: stranger.ca, rejectUnauthorized })
    if (rejectUnauthorized === false) return yield* upgrading
    expect(yield* reasonOf(upgrading)).toMatchObject({
      _tag: "SocketUpgradeError",
      cause: { reason: "Untrusted" }
    })
    expect(yield* reasonOf(write("secret"))).toMatchObject({ _tag: "SocketWriteError" })
  }
})
