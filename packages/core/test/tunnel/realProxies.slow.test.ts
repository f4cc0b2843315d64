import { Effect } from "effect"
import { randomBytes } from "node:crypto"
import { once } from "node:events"
import * as http from "node:http"
import * as https from "node:https"
import { Socket, Tcp, Tls, Tunnel } from "sockstate"
import * as Node from "sockstate/node"
import { Agent, request } from "undici/index.js"
import { describe, expect } from "vitest"
import { it, reasonOf, start } from "../../../../test/support/effect.js"
import { HttpClient, layerHttpClient } from "../../../../test/support/http.js"
import { rest, serving } from "../../../../test/support/netSockets.js"
import { authority, ca } from "../../../../test/support/tls.js"
import { login, optionsFor, proxyIdentity, real, schemes, user, withNames } from "./proxies.js"

const local = Effect.runSync(authority.issue("localhost"))
const named = withNames({ localhost: ["127.0.0.1"] })
const greet = Socket.writeAll("hello")

/** A port that refuses connections, and that nobody else can take meanwhile. */
const closedPort = Tcp.socket("ipv4").pipe(
  Effect.flatMap(Socket.bind("127.0.0.1:0")),
  Effect.flatMap(Socket.localAddress)
)

const website = (server: http.Server) =>
  Effect.gen(function* () {
    const listener = yield* Tcp.listen("127.0.0.1:0")
    server.on("request", (_, response) => response.setHeader("connection", "close").end("hello"))
    yield* start(Node.serve(listener, server, { drainTimeout: 0 }))
    return (yield* Socket.localAddress(listener)).port
  })

describe.each(schemes)("through a real %s:// proxy", (scheme) => {
  const isSocks = scheme.startsWith("socks")

  it("a target that speaks first is heard, by its address, its name or IPv6", function* (context) {
    const port = yield* real(context, scheme)
    const [v4, v6] = [yield* serving(greet), yield* Tcp.listen("[::1]:0")]
    yield* Effect.forkScoped(Socket.serve(v6, greet, { drainTimeout: 0 }))
    for (const target of [`127.0.0.1:${v4}`, `localhost:${v4}`, yield* Socket.localAddress(v6)]) {
      const connection = yield* named(Tunnel.connect(target, optionsFor(scheme, port, login)))
      expect((yield* Socket.peerAddress(connection)).port).toBe(port)
      expect(yield* rest(connection)).toBe("hello")
    }
  })

  it("Tls.connect carries a megabyte each way", function* (context) {
    const options = { ...optionsFor(scheme, yield* real(context, scheme), login), ca }
    const sent = randomBytes(1 << 20)
    const port = yield* serving((plain) =>
      Effect.flatMap(Tls.server(plain, local), (secure) =>
        Effect.flatMap(Socket.readExact(secure, sent.length), (bytes) => Socket.writeAll(secure, bytes))
      )
    )
    const connection = yield* named(Tls.connect(`localhost:${port}`, options))
    yield* Socket.writeAll(connection, sent)
    expect(sent.equals(yield* Socket.readExact(connection, sent.length))).toBe(true)
  })

  it("Tls.connect refuses a target that has the proxy's certificate", function* (context) {
    const options = { ...optionsFor(scheme, yield* real(context, scheme), login), ca }
    const port = yield* serving(Tls.server(proxyIdentity))
    const error = yield* Effect.flip(named(Tls.connect(`localhost:${port}`, options)))
    expect(error).toMatchObject({ _tag: "TlsError", reason: "WrongName" })
  })

  it("a wrong password, or none, is rejected", function* (context) {
    const [port, target] = [yield* real(context, scheme), yield* closedPort]
    for (const [userInfo, cure] of [
      [`${user}:wrong@`, "Check"],
      ["", "Give"]
    ]) {
      const error = yield* Effect.flip(Tunnel.connect(target, optionsFor(scheme, port, userInfo)))
      expect(error).toMatchObject({
        _tag: "ProxyError",
        reason: "Rejected",
        proxy: `${scheme}://127.0.0.1:${port}`
      })
      expect(error.message).toContain(`${cure} the user and the password`)
    }
  })

  it("the error has the proxy's answer when the target refuses", function* (context) {
    const [port, target] = [yield* real(context, scheme), yield* closedPort]
    expect(yield* Effect.flip(Tunnel.connect(target, optionsFor(scheme, port, login)))).toMatchObject({
      address: String(target),
      ...(isSocks
        ? { reason: "ConnectionRefused", replyCode: 5 }
        : { status: 500, statusText: "Unable to connect" })
    })
  })

  it("node:http, node:https, undici and Effect's client each make a request", function* (context) {
    const options = optionsFor(scheme, yield* real(context, scheme), login)
    const plain = `http://localhost:${yield* website(http.createServer())}`
    const secure = `https://localhost:${yield* website(https.createServer(local))}`
    const dial = yield* named(Node.dialer(options))
    yield* Effect.promise(async () => {
      for (const get of [
        () => http.get(plain, { agent: dial.httpAgent() }),
        () => https.get(secure, { agent: dial.httpsAgent({ ca }) })
      ]) {
        // By the time of the response, the socket may have closed.
        let port
        const sent = get().once("finish", () => (port = sent.socket!.remotePort))
        const [response] = await once(sent, "response")
        expect(options.proxy).toContain(`:${port}`)
        expect(String(await response.toArray())).toBe("hello")
      }
      const dispatcher = new Agent({ connect: dial.undiciConnect({ ca }) })
      expect(await (await request(secure, { dispatcher })).body.text()).toBe("hello")
      await dispatcher.destroy()
    })
    const body = (given: object) =>
      named(
        Effect.provide(
          Effect.flatMap(HttpClient.get(plain), (response: any) => response.text),
          layerHttpClient(given)
        )
      )
    expect(yield* body(options)).toBe("hello")
    yield* Effect.flip(body({ ...options, proxy: options.proxy.replace(login, "") }))
  })
})

it("a port that the proxy's rules forbid is a 403", function* (context) {
  const options = optionsFor("http", yield* real(context, "http", ["ConnectPort 443"]), login)
  const error = yield* Effect.flip(Tunnel.connect(yield* closedPort, options))
  expect(error).toMatchObject({ reason: "PermissionDenied", status: 403 })
})

it("a URL with the wrong scheme fails, and says so", function* (context) {
  const target = yield* closedPort
  for (const [is, said] of [
    ["socks5", "http"],
    ["http", "socks5"],
    ["https", "http"]
  ] as const) {
    const options = { ...optionsFor(said, yield* real(context, is), login), proxyTimeout: 200 }
    const dial = Tunnel.connect(target, options)
    expect((yield* Effect.flip(dial)).message).toContain("Check the scheme and the port")
  }
})

it("a proxy that is down is a ConnectError, and the target is not dialled in its place", function* () {
  const options = optionsFor("http", (yield* closedPort).port)
  const target = `127.0.0.1:${yield* serving(Tls.server(proxyIdentity))}`
  expect(yield* Effect.flip(Tunnel.connect(target, options))).toMatchObject({ _tag: "ConnectError" })
  expect(yield* reasonOf(Tls.connect(target, { ...options, ca }))).toBe("ConnectionRefused")
})
