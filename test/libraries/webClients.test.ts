import { Effect } from "effect"
import * as http from "node:http"
import * as https from "node:https"
import { Resolver, Socket, Tcp } from "sockstate"
import { dialer } from "sockstate/node"
import { Network } from "sockstate/testkit"
// For the bare name Bun has a stand-in of its own, which ignores dispatchers.
import { Agent, fetch as undiciFetch, request } from "undici/index.js"
import { expect } from "vitest"
import { WebSocket, WebSocketServer } from "ws"
import { freePort, inBothPlaces, next, rest } from "../support/netSockets.js"
import { itSimulated, now } from "../support/simulation.js"
import { ca, identity, stranger } from "../support/tls.js"

/** Only the dialer knows the name, so a request that went round it would fail. */
const dialling = Effect.provide(
  dialer(),
  Resolver.layer(Resolver.fromTable({ "server.test": ["127.0.0.1"] }))
)

const agentOf = (options: ConstructorParameters<typeof Agent>[0]) =>
  Effect.acquireRelease(
    Effect.sync(() => new Agent(options)),
    (agent) => Effect.promise(() => agent.destroy())
  )

const codeOf = (url: string, dispatcher: Agent) =>
  Effect.promise(() => request(url, { dispatcher }).catch(({ code }) => code))

const echo: http.RequestListener = (incoming, response) => incoming.pipe(response)
const body = "0123456".repeat(100_000)

inBothPlaces((it, listen) => {
  for (const s of ["", "s"]) {
    const makeServer = () => (s ? https.createServer(identity, echo) : http.createServer(echo))

    const clients = {
      "undici's request": async (url: string, options: object) => (await request(url, options)).body.text(),
      "undici's fetch": async (url: string, options: object) => (await undiciFetch(url, options)).text(),
      "the global fetch": async (url: string, options: object) => (await fetch(url, options)).text()
    }
    for (const [name, send] of Object.entries(clients))
      it(`${name} sends large bodies through a dispatcher, on one connection over http${s}`, function* () {
        let connections = 0
        const url = `http${s}://server.test:${yield* listen(makeServer().on("connection", () => connections++))}`
        const dispatcher = yield* agentOf({
          connect: (yield* dialling).undiciConnect({ ca }),
          connections: 1
        })
        const post = Effect.promise(() => send(url, { dispatcher, method: "POST", body }))
        expect([(yield* post) === body, (yield* post) === body, connections]).toEqual([true, true, 1])
      })

    it(`ws exchanges messages and closes cleanly over ws${s}`, function* () {
      const server = makeServer()
      new WebSocketServer({ server }).on("connection", (peer: any) =>
        peer.on("message", (data: Buffer) => peer.send(data))
      )
      const [port, dial] = [yield* listen(server), yield* dialling]
      const socket = new WebSocket(`ws${s}://server.test:${port}`, {
        agent: s ? dial.httpsAgent({ ca }) : dial.httpAgent()
      })
      yield* next(socket, "open")
      socket.send(body)
      expect(String(yield* next(socket, "message")) === body).toBe(true)
      socket.close(1000)
      expect(yield* next(socket, "close")).toBe(1000)
    })
  }

  it("undici hears of a refusal, and of a certificate that it does not trust", function* () {
    const port = yield* listen(https.createServer(identity, echo))
    const dispatcher = yield* agentOf({ connect: (yield* dialling).undiciConnect({ ca: stranger.ca }) })
    for (const scheme of ["http", "https"])
      expect(yield* codeOf(`${scheme}://server.test:${yield* freePort}`, dispatcher)).toBe("ECONNREFUSED")
    expect(yield* codeOf(`https://server.test:${port}`, dispatcher)).toMatch(/UNABLE_TO|SELF_SIGNED/)
  })
})

itSimulated("undici's connect timeout is on virtual time, and covers the TLS handshake", function* () {
  yield* Network.host(
    "db",
    Effect.flatMap(Tcp.listen(443), (listener) =>
      Effect.ignore(Effect.flatMap(Socket.accept(listener), rest))
    )
  )
  yield* Network.partition("main", "web")
  const { undiciConnect } = yield* dialer()
  expect(yield* codeOf("https://db", yield* agentOf({ connect: undiciConnect() }))).toBe(
    "UND_ERR_CONNECT_TIMEOUT"
  )
  expect(yield* now).toBe(10_000)
  expect(yield* codeOf("http://web", yield* agentOf({ connect: undiciConnect({ timeout: 500 }) }))).toBe(
    "UND_ERR_CONNECT_TIMEOUT"
  )
  expect(yield* now).toBe(10_500)
})

itSimulated("undici's localAddress is refused", function* () {
  const dispatcher = yield* agentOf({ connect: (yield* dialer()).undiciConnect(), localAddress: "10.0.0.1" })
  expect(yield* codeOf("http://db", dispatcher)).toBe("ENOTSUP")
})
