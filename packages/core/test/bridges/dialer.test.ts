import { Duration, Effect, Exit, Option } from "effect"
import * as http from "node:http"
import * as http2 from "node:http2"
import * as https from "node:https"
import type * as net from "node:net"
import * as tls from "node:tls"
import { Opt, Resolver, Setup, Socket, Tcp } from "sockstate"
import { dialer } from "sockstate/node"
import { Fixtures, Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { interruptedAtStep, it, openCount, turn, until, upTo } from "../../../../test/support/effect.js"
import { freePort, inBothPlaces, next, record, rest } from "../../../../test/support/netSockets.js"
import { itSimulated, now } from "../../../../test/support/simulation.js"
import { ca, identity, stranger } from "../../../../test/support/tls.js"

const host = "127.0.0.1"
/** Only a dialer knows this name, so a request that went round it would fail. */
const named = Effect.provide(
  Resolver.layer(Resolver.fromTable({ "server.test": [host], both: ["::1", host] }))
)

describe("its options", () => {
  it("reach each socket, and what its setup acquires ends with that socket", function* () {
    const { address } = yield* Fixtures.tcpListener()
    let isReleased = false
    const setup = Setup.tap((socket: any) =>
      Effect.andThen(
        Socket.set(socket, Opt.Ttl, 17),
        Effect.addFinalizer(() => Effect.sync(() => (isReleased = true)))
      )
    )
    const socket: any = (yield* dialer({ noDelay: true, keepAlive: "9 seconds", setup })).connect(
      address.port,
      host
    )
    yield* next(socket, "connect")
    const get = (option: any): any => Socket.get(socket.handle, option)
    expect([yield* get(Opt.NoDelay), yield* get(Opt.Ttl), isReleased]).toEqual([true, 17, false])
    expect(Duration.toMillis(Option.getOrThrow(yield* get(Opt.KeepAlive)))).toBe(9000)
    yield* next(socket.destroy(), "close")
    expect(isReleased).toBe(true)
  })

  it("a setup's own error reaches the library as it is", function* () {
    const error = new Error("mine")
    const { connect } = yield* dialer({ setup: Setup.tap(() => Effect.fail(error)) })
    expect((yield* next(connect(yield* freePort, host), "error")).message).toBe("mine")
  })

  itSimulated("a timeout is ETIMEDOUT, with the tagged error as its cause", function* () {
    yield* Network.partition("main", "db")
    const error = yield* next((yield* dialer({ timeout: "3 seconds" })).connect(7, "db"), "error")
    expect([error.code, error.cause._tag, yield* now]).toEqual(["ETIMEDOUT", "ConnectError", 3000])
  })

  itSimulated(
    "the dialer's family comes before a library's, which chooses only among a name's addresses",
    function* () {
      yield* Tcp.listen(7)
      for (const [family, target, expected] of [
        [undefined, { host: "both" }, "::1"],
        [undefined, { host: "both", family: 4 }, host],
        [undefined, { host: "::1", family: 4 }, "::1"],
        ["ipv4", { host: "both", family: 6 }, host]
      ] as const) {
        const socket = (yield* named(dialer({ family }))).connect({ port: 7, ...target })
        yield* next(socket, "connect")
        expect(socket.remoteAddress).toBe(expected)
      }
    }
  )

  itSimulated("a library's option that would have no effect is refused", function* () {
    const { connect } = yield* dialer()
    for (const name of ["localAddress", "localPort", "lookup", "blockList", "onread"])
      expect(yield* next(connect({ host, port: 7, [name]: 1 }), "error")).toMatchObject({
        code: "ENOTSUP",
        message: expect.stringContaining(name)
      })
  })

  itSimulated("a failed lookup has the name, and a path that starts with @ is a file's", function* () {
    const { connect } = yield* dialer()
    expect(yield* next(connect(7, "nowhere"), "error")).toMatchObject({
      syscall: "getaddrinfo",
      hostname: "nowhere"
    })
    expect((yield* next(connect("@name"), "error")).code).toBe("ENOENT")
    expect((yield* next(connect("\0name"), "error")).code).toBe("ECONNREFUSED")
  })
})

describe("its scope", () => {
  it("delivers what was written and closes every socket, and a later dial fails with ECANCELED", function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const [dial, idle, { events }] = yield* Effect.scoped(
      Effect.map(dialer(), (dial) => {
        const socket = dial.connect(address.port, host)
        socket.write("bye")
        return [dial, dial.socket(), record(socket)] as const
      })
    )
    expect(events).toEqual(["connect", "ready", "close false"])
    expect(yield* rest(yield* Socket.accept(listener))).toBe("bye")
    for (const late of [() => dial.connect(address.port, host), () => idle.connect(address.port, host)])
      expect(yield* record(late()).closed).toEqual(["ECANCELED", "close true"])
  })

  itSimulated("ends a dial that is under way, and undici hears of that", function* () {
    yield* Network.partition("main", "db")
    const errors: Array<unknown> = []
    const target = { hostname: "db", port: "", protocol: "http:" }
    yield* Effect.scoped(
      Effect.flatMap(dialer(), ({ undiciConnect }) => {
        undiciConnect()(target, (error: any) => errors.push(error.code))
        return Effect.sleep(1)
      })
    )
    expect([errors, yield* now, yield* openCount]).toEqual([["ECANCELED"], 1, 0])
  })

  it("has closed a socket's descriptor when that emits close, even if it connected unheard", function* () {
    const { address } = yield* Fixtures.tcpListener()
    const [{ connect }, before] = [yield* named(dialer()), yield* openCount]
    for (const name of [host, "server.test"])
      for (const turns of upTo(6)) {
        const socket = connect(address.port, name)
        for (const _ of upTo(turns)) yield* turn
        yield* next(socket.destroy(), "close")
        expect(yield* openCount).toBe(before)
      }
  })

  it("leaks nothing at whichever step it is interrupted", function* () {
    const { address, listener } = yield* Fixtures.tcpListener()
    const before = yield* openCount
    const dialling = Effect.flatMap(dialer(), ({ connect }) => next(connect(address.port, host), "connect"))
    for (let step = 1; ; step++) {
      const exit = yield* interruptedAtStep(Effect.scoped(dialling), step)
      yield* Effect.ignore(Effect.scoped(Socket.tryAccept(listener)))
      expect(yield* openCount).toBe(before)
      if (Exit.isSuccess(exit)) return expect(step).toBeGreaterThan(5)
    }
  })
})

itSimulated("a socket connects only once", function* () {
  yield* Tcp.listen(7)
  const { connect } = yield* dialer()
  expect((yield* next(connect(7, host).connect(7, host), "error")).code).toBe("EALREADY")
  const socket = connect(7, host)
  yield* next(socket, "connect")
  expect(yield* record(socket.connect(7, host)).closed).toEqual(["EISCONN", "close true"])
  expect(() => socket.connect(7, host)).toThrow("cannot reconnect")
})

const answer = (request: any, response: any) => request.pipe(response)

const post = (client: typeof http | typeof https, options: https.RequestOptions, body = "hello") =>
  Effect.promise(
    () =>
      new Promise<any>((resolve) => {
        const request = client.request(
          { host: "server.test", method: "POST", ...options },
          async (response) => {
            const { socket } = response
            const seen = {
              socket,
              remoteAddress: socket.remoteAddress,
              resumed: (socket as any).isSessionReused?.()
            }
            resolve({ ...seen, body: Buffer.concat(await response.toArray()).toString() })
          }
        )
        request
          .on("error", resolve)
          .on("timeout", () => request.destroy(new Error("timed out")))
          .end(body)
      })
  )

inBothPlaces((it, listen) => {
  for (const [name, client] of Object.entries({ http, https })) {
    const setUp = (handler: http.RequestListener, options: https.AgentOptions = {}) =>
      Effect.gen(function* () {
        const port = yield* listen(
          client === http ? http.createServer(handler) : https.createServer(identity, handler)
        )
        const { httpAgent, httpsAgent } = yield* named(dialer())
        return { port, agent: client === http ? httpAgent(options) : httpsAgent({ ca, ...options }) }
      })

    it(`node:${name} sends large bodies through its agent, on one connection that has addresses`, function* () {
      const target = yield* setUp(answer, { keepAlive: true, maxSockets: 1 })
      const body = "0123456".repeat(300_000)
      const [first, second] = [yield* post(client, target, body), yield* post(client, target)]
      expect([first.body === body, second.body, first.socket === second.socket]).toEqual([
        true,
        "hello",
        true
      ])
      expect(first.remoteAddress).toBe(host)
    })

    it(`node:${name} hears of a refusal, a hang-up and its timeout`, function* () {
      const target = yield* setUp((request) => request.url === "/hang-up" && request.socket.destroy())
      expect((yield* post(client, { ...target, port: yield* freePort })).code).toBe("ECONNREFUSED")
      expect((yield* post(client, { ...target, path: "/hang-up" })).code).toBe("ECONNRESET")
      expect((yield* post(client, { ...target, timeout: 20 })).message).toBe("timed out")
    })
  }

  it("the https agent refuses a stranger and a wrong name", function* () {
    const port = yield* listen(https.createServer(identity, answer))
    const { httpsAgent } = yield* named(dialer())
    expect((yield* post(https, { port, agent: httpsAgent({ ca: stranger.ca }) })).code).toMatch(
      /UNABLE_TO|SELF_SIGNED/
    )
    const wrong = { port, host: "both", family: 4, agent: httpsAgent({ ca }) }
    expect((yield* post(https, wrong)).code).toBe("ERR_TLS_CERT_ALTNAME_INVALID")
  })

  it("the https agent resumes sessions", function* () {
    const target = {
      port: yield* listen(https.createServer(identity, answer)),
      agent: (yield* named(dialer())).httpsAgent({ ca })
    }
    expect([(yield* post(https, target)).resumed, (yield* post(https, target)).resumed]).toEqual([
      false,
      true
    ])
  })

  for (const scheme of ["http", "https"])
    it(`node:http2 runs streams side by side over ${scheme}`, function* () {
      const port = yield* listen(
        scheme === "http" ? http2.createServer(answer) : http2.createSecureServer(identity, answer)
      )
      const { connect } = yield* named(dialer())
      const createConnection = (): net.Socket => {
        const socket = connect(port, "server.test")
        return scheme === "http"
          ? socket
          : tls.connect({ socket, ca, servername: "server.test", ALPNProtocols: ["h2"] })
      }
      const session = http2.connect(`${scheme}://server.test:${port}`, { createConnection })
      const bodies = ["a", "b"].map((letter) => letter.repeat(200_000))
      const echoed = bodies.map(
        async (body) =>
          Buffer.concat(await session.request({ ":method": "POST" }).end(body).toArray()).toString() === body
      )
      expect(yield* Effect.promise(() => Promise.all(echoed))).toEqual([true, true])
      const closed = next(session, "close")
      session.close()
      yield* closed
    })
})

it("a key that node:tls refuses leaves no connection open", function* () {
  const { address } = yield* Fixtures.tcpListener()
  let isReleased = false
  const released = Effect.addFinalizer(() => Effect.sync(() => (isReleased = true)))
  const { undiciConnect } = yield* dialer({ setup: Setup.tap(() => released) })
  const target = { hostname: host, port: String(address.port), protocol: "https:" }
  expect(() => undiciConnect({ key: "no key", cert: "no certificate" })(target, () => {})).toThrow()
  yield* until(() => isReleased)
})
