import { Effect, Fiber, Option } from "effect"
import { once } from "node:events"
import * as http from "node:http"
import * as http2 from "node:http2"
import * as https from "node:https"
import * as net from "node:net"
import { Opt, Socket, Tcp, Unix } from "sockstate"
import * as Node from "sockstate/node"
import { Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import {
  advance,
  interruptNow,
  isDone,
  it,
  itOnTestClock,
  reasonOf,
  settle,
  start,
  text,
  until
} from "../../../../test/support/effect.js"
import { itSimulated, now } from "../../../../test/support/simulation.js"
import { ca, identity, only, versions } from "../../../../test/support/tls.js"

const serving = (server: any, options?: Node.ServerOptions) =>
  Effect.gen(function* () {
    const listener = yield* Tcp.listen("127.0.0.1:0")
    const fiber = yield* start(Node.serve(listener, server, options))
    yield* until(() => server.listening)
    return { fiber, port: server.address().port as number }
  })

const bodyOf = async (stream: any) => Buffer.concat(await stream.toArray()).toString()
const get = (module: any, options: object) =>
  Effect.promise(async () => {
    const [response] = await once(module.get({ host: "127.0.0.1", agent: false, ...options }), "response")
    return (
      await Promise.all([bodyOf(response), new Promise((closed) => response.socket.on("close", closed))])
    )[0]
  })
const tellsPeer = (request: any, response: any) =>
  response.end(`${request.httpVersion} ${request.socket.remoteAddress}`)
const session = (url: string) =>
  Effect.acquireRelease(
    Effect.sync(() => http2.connect(url, { ca })),
    (made) => Effect.promise(() => Promise.all([made.destroyed || once(made, "close"), made.destroy()]))
  )
const request = "GET / HTTP/1.1\r\nHost: a\r\n\r\n"
const next = (server: any, event: string) => Effect.promise(() => once(server, event))
const rest = (connection: Socket.ByteStream): Effect.Effect<string, any> =>
  Effect.flatMap(Socket.read(connection), (piece) =>
    Option.isNone(piece) ? Effect.succeed("") : Effect.map(rest(connection), (more) => text(piece) + more)
  )

describe("Node.serve", () => {
  it("feeds node:http", function* () {
    const { port } = yield* serving(http.createServer(tellsPeer))
    expect(yield* get(http, { port })).toBe("1.1 127.0.0.1")
  })

  itSimulated("gives the server a connection before that can fail", function* () {
    const listener = yield* Tcp.listen("127.0.0.1:0")
    const client = yield* Tcp.connect(yield* Socket.localAddress(listener))
    yield* Socket.set(client, Opt.Linger, 0)
    yield* Socket.close(client)
    const codes: Array<string> = []
    const server = net.createServer((socket) => socket.on("error", (error: any) => codes.push(error.code)))
    yield* start(Node.serve(listener, server))
    yield* Effect.sleep("1 second")
    expect(codes).toEqual(["ECONNRESET"])
  })

  for (const version of versions)
    it(`feeds node:https, whose requests know their peer under ${version}`, function* () {
      const { port } = yield* serving(
        https.createServer({ ...identity, ...only(version).node } as any, tellsPeer)
      )
      const answers = yield* Effect.all(
        [1, 2, 3].map(() => get(https, { port, ca })),
        { concurrency: 3 }
      )
      expect(answers).toEqual(Array(3).fill("1.1 127.0.0.1"))
    })

  const http2Servers = {
    "in the clear": () => ["http", http2.createServer(tellsPeer)],
    "under node:tls": () => ["https", http2.createSecureServer(identity, tellsPeer)],
    "under our own TLS": () => [
      "https",
      http2.createServer(tellsPeer),
      { tls: { ...identity, alpn: ["h2"] } }
    ]
  }
  for (const [name, make] of Object.entries(http2Servers))
    it(`feeds node:http2 ${name}`, function* () {
      const [scheme, server, options]: any = make()
      const { port } = yield* serving(server, options)
      const client = yield* session(`${scheme}://127.0.0.1:${port}`)
      expect(yield* Effect.promise(() => bodyOf(client.request()))).toBe("2.0 127.0.0.1")
    })

  it("feeds node:net, with the server's own allowHalfOpen and pauseOnConnect", function* () {
    const server = net.createServer({ allowHalfOpen: true, pauseOnConnect: true }, (socket) => {
      const wasPaused = socket.isPaused()
      socket.resume().on("end", () => setImmediate(() => socket.end(`paused: ${wasPaused}`)))
    })
    const connection = yield* Tcp.connect(`127.0.0.1:${(yield* serving(server)).port}`)
    yield* Socket.shutdown(connection, "write")
    expect(yield* rest(connection)).toBe("paused: true")
  })

  it("takes a list of listeners, data-first and data-last, and ends when the server is closed", function* () {
    for (const call of [Node.serve, (all: any, server: any) => Node.serve(server)(all)] as Array<any>) {
      const path = `@sockstate-serve-${process.pid}-${call === Node.serve}`
      const server = net.createServer((socket) => socket.end("hello"))
      const fiber = yield* start(call([yield* Tcp.listen("127.0.0.1:0"), yield* Unix.listen(path)], server))
      expect(yield* rest(yield* Unix.connect(path))).toBe("hello")
      server.close()
      yield* Fiber.join(fiber)
      expect([server.listening, server.address()]).toEqual([false, null])
    }
  })

  it("accepts nothing beyond its cap", function* () {
    const sockets: Array<net.Socket> = []
    const { port } = yield* serving(
      net.createServer((socket) => sockets.push(socket)),
      { maxConnections: 1 }
    )
    for (let count = 0; count < 2; count++) yield* Tcp.connect(`127.0.0.1:${port}`)
    yield* until(() => sockets.length > 0)
    yield* settle
    expect(sockets.length).toBe(1)
    sockets[0]!.destroy()
    yield* until(() => sockets.length === 2)
  })

  it("delivers a reply although the request was not read to its end", function* () {
    const reply = Buffer.alloc(200_000, "r")
    const server = net.createServer({ pauseOnConnect: true }, (socket) =>
      socket.write(reply, () => socket.destroy())
    )
    const listener = yield* Tcp.listen("127.0.0.1:0")
    const connection = yield* Tcp.connect(yield* Socket.localAddress(listener))
    yield* start(Effect.ignore(Socket.writeAll(connection, Buffer.alloc(1_000_000))))
    yield* start(Node.serve(listener, server))
    expect((yield* rest(connection)).length).toBe(reply.length)
  })

  it("has node:http enforce its headersTimeout", function* () {
    const server = http.createServer({ headersTimeout: 20, connectionsCheckingInterval: 5 })
    const connection = yield* Tcp.connect(`127.0.0.1:${(yield* serving(server)).port}`)
    yield* Socket.writeAll(connection, "GET / HT")
    expect(yield* rest(connection)).toMatch(/^HTTP\/1.1 408/)
  })

  it("refuses what is no server, one that listens already, and bad options", function* () {
    const [listener, busy] = [yield* Tcp.listen("127.0.0.1:0"), http.createServer()]
    yield* serving(busy)
    for (const [server, options] of [
      [{}],
      [undefined],
      [busy],
      [http.createServer(), { maxConnections: 0 }]
    ] as any)
      expect(yield* reasonOf(Node.serve(listener, server, options))).toBe("InvalidArgument")
    expect((yield* Effect.flip(Node.serve(listener, http.createServer(), { tls: {} as any })))._tag).toBe(
      "TlsError"
    )
  })
})

describe("the drain of Node.serve", () => {
  itOnTestClock(
    "closes idle connections, answers those at work, and ends as soon as they have left",
    function* () {
      const server = http.createServer()
      const { fiber, port } = yield* serving(server, { drainTimeout: "1 minute" })
      const exchange = (connection: Socket.ByteStream) =>
        Effect.map(
          Effect.all([next(server, "request"), Socket.writeAll(connection, request)], { concurrency: 2 }),
          ([[, response]]) => response
        )
      const [idle, busy, slow] = yield* Effect.forEach([1, 2, 3], () => Tcp.connect(`127.0.0.1:${port}`))
      ;(yield* exchange(idle!)).end("first")
      const [first, second] = [yield* exchange(busy!), yield* exchange(slow!)]
      interruptNow(fiber)
      expect(yield* rest(idle!)).toMatch(/first$/)
      first.end("second")
      ;(yield* exchange(busy!)).end("third")
      expect(yield* rest(busy!)).toMatch(/second.*connection: close.*third$/is)
      second.end("fourth")
      yield* advance(100)
      expect(yield* rest(slow!)).toMatch(/fourth$/)
      for (const each of [idle, busy, slow]) yield* Socket.close(each!)
      yield* Fiber.await(fiber)
    }
  )

  itOnTestClock("destroys what is open at the deadline", function* () {
    const server = net.createServer()
    const { fiber, port } = yield* serving(server, { drainTimeout: "1 minute" })
    const [[socket]] = yield* Effect.all([next(server, "connection"), Tcp.connect(`127.0.0.1:${port}`)], {
      concurrency: 2
    })
    interruptNow(fiber)
    yield* advance(59_999)
    expect([socket.destroyed, isDone(fiber)]).toEqual([false, false])
    yield* advance(1)
    yield* Fiber.await(fiber)
    expect(socket.destroyed).toBe(true)
  })

  it("sends an HTTP/2 session a GOAWAY, and lets its stream finish", function* () {
    const server = http2.createServer()
    const { fiber, port } = yield* serving(server, { drainTimeout: "1 hour" })
    const client = yield* session(`http://127.0.0.1:${port}`)
    const body = bodyOf(client.request())
    const [stream] = yield* next(server, "stream")
    const told = once(client, "goaway")
    interruptNow(fiber)
    yield* Effect.promise(() => told)
    stream.end("late")
    expect(yield* Effect.promise(() => body)).toBe("late")
    yield* Fiber.await(fiber)
  })
})

describe("Node.serve in memory", () => {
  const app = (make: () => net.Server) =>
    Effect.flatMap(Tcp.listen(443), (listener) => Node.serve(listener, make()))

  itSimulated("serves https to a dialer's agent", function* () {
    yield* Network.host(
      "web",
      app(() => https.createServer(identity, tellsPeer))
    )
    const agent = (yield* Node.dialer()).httpsAgent({ ca })
    expect(yield* get(https, { host: "web", servername: "server.test", agent })).toMatch(
      /^1.1 .*198.51.100.1$/
    )
  })

  itSimulated("closes an idle connection after keepAliveTimeout of virtual time", function* () {
    yield* Network.host(
      "web",
      app(() => http.createServer({ keepAliveTimeout: 60_000 }, tellsPeer))
    )
    const connection = yield* Tcp.connect("web:443")
    yield* Socket.writeAll(connection, request)
    yield* rest(connection)
    expect(yield* now).toBeGreaterThanOrEqual(60_000)
    expect(yield* now).toBeLessThanOrEqual(61_000)
  })

  it("stops the timers of a killed host's server when the run ends", function* () {
    const server = http.createServer()
    const program = Effect.andThen(
      Network.host(
        "web",
        app(() => server)
      ),
      Network.kill("web")
    )
    const closed = once(server, "close")
    yield* Network.run(program, { clock: "auto", hosts: { web: "10.0.0.3" } })
    yield* Effect.promise(() => closed)
    expect(server.listening).toBe(false)
  })
})
