import { Cause, Effect, Fiber } from "effect"
import { createServer } from "node:http"
import { Socket, Tcp, Tls, Tunnel, Unix } from "sockstate"
import { Addr } from "sockstate/addr"
import * as Node from "sockstate/node"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import {
  advance,
  captureLogs,
  failureOf,
  isEffect4,
  it,
  reasonOf,
  settle,
  start,
  text
} from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { metricsOf, observedServer } from "../../../../test/support/observed.js"
import { identity, trusting } from "../../../../test/support/tls.js"

const bridge: any = await (isEffect4 ? import("sockstate/effect4") : import("sockstate/platform"))

const at = (address: string) => Effect.runSync(Addr.parse(address))
const ends = { source: at("203.0.113.7:4000"), destination: at("198.51.100.1:443") }
const line = "PROXY TCP4 203.0.113.7 198.51.100.1 4000 443\r\n"
const proxyProtocol = { trusted: ["127.0.0.0/8"] }

const tell = (connection: any, { client }: any) =>
  Effect.flatMap(Socket.readToEnd(connection), (bytes) =>
    Socket.writeAll(connection, `${client} ${text(bytes)}`)
  )

const finish = (client: any, data: string) =>
  Socket.writeAll(client, data).pipe(
    Effect.andThen(Socket.shutdown(client, "write")),
    Effect.andThen(Socket.readToEnd(client)),
    Effect.map(text)
  )

it("the handler and onClose get the client, and the bytes behind the header are kept", function* () {
  const server = yield* observedServer(tell, { proxyProtocol })
  expect(yield* finish(yield* Tcp.connect(server.address), `${line}hello`)).toBe("203.0.113.7:4000 hello")
  expect(yield* server.closed).toMatchObject({ peer: ends.source, bytesRead: 5 })
})

for (const version of [1, 2] as const)
  it(`a header of version ${version} comes before TLS, and a later failure is the client's`, function* () {
    const { logged, next } = yield* captureLogs
    const handler = (plain: any, served: any) =>
      Effect.flatMap(Tls.server(plain, identity), (each) => tell(each, served))
    const server = yield* logged(observedServer(handler, { proxyProtocol, onError: undefined }))
    const dial = Effect.tap(Tcp.connect(server.address), Tunnel.writeProxyHeader({ version, ...ends }))
    expect(yield* finish(yield* Tls.client(yield* dial, trusting), "hi")).toBe("203.0.113.7:4000 hi")
    yield* Socket.close(yield* dial)
    expect(yield* next).toEqual({ level: "debug", message: expect.stringContaining("203.0.113.7:4000") })
  })

it("a peer that is not trusted is served as itself, and its header is only data", function* () {
  const server = yield* observedServer(tell, { proxyProtocol: { trusted: ["10.0.0.0/8", "unix"] } })
  const client = yield* Tcp.connect(server.address)
  expect(yield* finish(client, line)).toBe(`${yield* Socket.localAddress(client)} ${line}`)
})

it("a health check, whose header has no addresses, is served as the proxy", function* () {
  const server = yield* observedServer(tell, { proxyProtocol })
  const client = yield* Effect.tap(Tcp.connect(server.address), Tunnel.writeProxyHeader({}))
  expect(yield* finish(client, "ok")).toBe(`${yield* Socket.localAddress(client)} ok`)
})

itInMemory("an IPv4 proxy is trusted on a dual-stack listener, and a Unix one only by name", function* () {
  const dual = Effect.map(Tcp.listen("[::]:80"), (listener) => ({ listener }))
  yield* observedServer(tell, { proxyProtocol }, dual)
  expect(yield* finish(yield* Tcp.connect("127.0.0.1:80"), line)).toBe("203.0.113.7:4000 ")
  for (const trusted of ["unix", "::/0"]) {
    const { address } = yield* observedServer(
      tell,
      { proxyProtocol: { trusted: [trusted] } },
      Fixtures.unixListener()
    )
    expect((yield* finish(yield* Unix.connect(address), line)).endsWith(line)).toBe(trusted !== "unix")
  }
})

for (const [reason, sent] of [
  ["Malformed", "GET / HTTP/1.1\r\n"],
  ["LimitExceeded", "\r\n\r\n\0\r\nQUIT\n\x21\x11\x7f\x7f"],
  ["Timeout", "PROXY "]
])
  itInMemory(`a trusted peer's bad header is refused as ${reason}, and no handler runs`, function* () {
    const server = yield* observedServer(() => Effect.die("it ran"), {
      proxyProtocol,
      metrics: { server: reason }
    })
    const client = yield* Tcp.connect(server.address)
    yield* Socket.writeAll(client, sent!)
    // A byte now and then does not extend the time.
    yield* Effect.andThen(advance("3 seconds"), Effect.ignore(Socket.writeAll(client, "T")))
    yield* advance("3 seconds")
    expect((yield* server.closed).peer).toEqual(yield* Socket.localAddress(client))
    expect(Cause.squash(server.errors[0].cause)).toMatchObject({ _tag: "AcceptError", reason })
    expect((yield* metricsOf(reason!))["handshake_failures proxy"]).toBe(1)
  })

it("a port check that sends nothing is not logged as an error", function* () {
  const { logged, next } = yield* captureLogs
  const server = yield* logged(observedServer(tell, { proxyProtocol, onError: undefined }))
  yield* Socket.close(yield* Tcp.connect(server.address))
  expect((yield* next).level).toBe("debug")
})

it("wrong options are refused", function* () {
  const { listener } = yield* Fixtures.tcpListener()
  const wrong = [
    null,
    true,
    {},
    { trusted: "10.0.0.0/8" },
    { trusted: ["all"] },
    { trusted: [], timeout: 0 },
    { trusted: [], maxBytes: 1 }
  ]
  for (const each of wrong)
    expect(yield* reasonOf(Socket.serve(listener, tell, { proxyProtocol: each as any }))).toBe(
      "InvalidArgument"
    )
  const packets = (yield* Fixtures.unixListener("seqpacket")).listener
  expect(yield* reasonOf(Socket.serve(packets, tell, { proxyProtocol }))).toBe("WrongKind")
})

itInMemory(
  "by hand, a header may come byte by byte, and a failure or an interruption loses nothing",
  function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    for (const letter of line) {
      const reading = yield* start(Tunnel.readProxyHeader(far))
      yield* Effect.andThen(Fiber.interrupt(reading), Socket.writeAll(near, letter))
      yield* settle
    }
    yield* Socket.writeAll(near, "PRO")
    expect(yield* Tunnel.readProxyHeader(far)).toEqual({ version: 1, ...ends, tlvs: [] })
    const second = yield* start(Tunnel.readProxyHeader(far))
    yield* Socket.writeAll(near, "GRAM\n")
    expect(yield* failureOf(second)).toMatchObject({ _tag: "ReadError", reason: "Malformed" })
    expect(text(yield* Socket.readExact(far, 8))).toBe("PROGRAM\n")
  }
)

it("a header that cannot be written is refused, and nothing is sent", function* () {
  const [near] = yield* Fixtures.tcpPair()
  const tlv = { type: 2, value: new Uint8Array(1) }
  for (const header of [
    { source: ends.source },
    { ...ends, source: at("/run/a") },
    { ...ends, version: 3 },
    { ...ends, version: 1, tlvs: [tlv] },
    { ...ends, tlvs: [{ ...tlv, type: 256 }] },
    { ...ends, tlvs: [{ ...tlv, value: "text" }] },
    { ...ends, tlvs: [{ ...tlv, value: new Uint8Array(0x10000) }] }
  ])
    expect(yield* reasonOf(Tunnel.writeProxyHeader(near, header as any))).toBe("InvalidArgument")
  expect((yield* Socket.stats(near)).bytesWritten).toBe(0)
})

it("Effect's SocketServer takes the option beside TLS, and its handler learns the client", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const server = yield* bridge.makeSocketServer(listener, { proxyProtocol, tls: identity })
  const clients: Array<unknown> = []
  yield* start(server.run(() => Effect.map(bridge.currentClient, ({ value }: any) => clients.push(value))))
  const plain = yield* Effect.tap(Tcp.connect(address), Tunnel.writeProxyHeader(ends))
  yield* Socket.readToEnd(yield* Tls.client(plain, trusting))
  expect(clients).toEqual([ends.source])
})

it("under node:http the client is the socket's remote address", function* () {
  const { address, listener } = yield* Fixtures.tcpListener()
  const server = createServer(({ socket }, response) =>
    response.end(`${socket.remoteAddress} ${socket.remotePort}`)
  )
  yield* start(Node.serve(listener, server, { proxyProtocol }))
  expect(yield* finish(yield* Tcp.connect(address), `${line}GET / HTTP/1.0\r\n\r\n`)).toMatch(
    /203.0.113.7 4000$/
  )
})
