import { Deferred, Effect, Exit, Fiber, Layer, Option, Scope, Stream } from "effect"
import { once } from "node:events"
import * as http from "node:http"
import { Opt, Setup, Socket, Tcp } from "sockstate"
import { Network } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { WebSocket } from "ws"
import { isDone, isEffect4, it, provideScope, settle, start, text } from "../support/effect.js"
import {
  HttpClient,
  HttpServer,
  HttpServerRequest,
  HttpServerResponse,
  layerHttpClient,
  layerHttpServer
} from "../support/http.js"
import { errorOf, itSimulated, now } from "../support/simulation.js"
import { ca, identity } from "../support/tls.js"
import { test } from "vitest"

const layerOf = (app: any, listen: any, options?: object): any =>
  Layer.provide(HttpServer.serve(app), layerHttpServer(listen, options))

/** Serves on loopback, until `stop` or the test's end. */
const serving = (app: any, options?: object) =>
  Effect.gen(function* () {
    const [listener, scope] = [yield* Tcp.listen("127.0.0.1:0"), yield* Scope.make()]
    const stop = Scope.close(scope, Exit.void)
    const address = String(yield* Socket.localAddress(listener))
    yield* Effect.addFinalizer(() => stop)
    yield* provideScope(Layer.build(layerOf(app, Effect.succeed(listener), options)), scope)
    return { address, stop }
  })

const fetchText = (url: string, options?: object): Effect.Effect<string, any> =>
  Effect.provide(
    Effect.flatMap(HttpClient.get(url), (response: any) => response.text),
    layerHttpClient(options)
  ) as any

const withRequest = (answer: (request: any) => any) =>
  Effect.flatMap(HttpServerRequest.HttpServerRequest, answer)
const tellsPeer = withRequest((request) =>
  Effect.succeed(HttpServerResponse.text(`${request.url} from ${Option.getOrThrow(request.remoteAddress)}`))
)

describe("the HTTP Layers on the kernel", () => {
  it("serve Node's own client, with large bodies both ways", function* () {
    const { address } = yield* serving(
      withRequest((request) => Effect.succeed(HttpServerResponse.stream(request.stream)))
    )
    const body = Buffer.alloc(5_000_000, "a prime number of bytes")
    const echoed = yield* Effect.promise(async () => {
      const [response] = await once(
        http.request(`http://${address}`, { method: "POST", agent: false }).end(body),
        "response"
      )
      return Buffer.concat(await response.toArray())
    })
    expect(echoed.equals(body)).toBe(true)
  })

  it("dial Node's own server, with our socket options", function* () {
    const server = http
      .createServer((request, response) => response.end(request.socket.remoteAddress))
      .listen(0, "127.0.0.1")
    yield* Effect.addFinalizer(() => Effect.promise(() => once(server.close(), "close")))
    yield* Effect.promise(() => once(server, "listening"))
    const setup = Setup.set(Opt.ReuseAddress, true).pipe(Setup.andThen(Setup.bind("127.0.0.9:0")))
    expect(yield* fetchText(`http://127.0.0.1:${(server.address() as any).port}`, { setup })).toBe(
      "127.0.0.9"
    )
  })

  it("speak https to each other, and refuse a stranger", function* () {
    const { address } = yield* serving(tellsPeer, { tls: identity })
    expect(yield* fetchText(`https://${address}/a`, { agent: { ca } })).toBe("/a from 127.0.0.1")
    expect(String((yield* Effect.flip(fetchText(`https://${address}`))).message)).toMatch(/Transport/)
  })

  it("upgrade to a WebSocket", function* () {
    const echoes = withRequest((request) =>
      Effect.gen(function* () {
        const socket: any = yield* request.upgrade
        const writer: any = yield* socket.writer
        if (!isEffect4) yield* Effect.ignore(socket.runRaw(writer))
        else yield* Effect.flatMap((yield* socket.reader).pull, (batch: any) => writer.write(batch[0]))
        return HttpServerResponse.empty()
      })
    )
    const client = new WebSocket(`ws://${(yield* serving(echoes)).address}`)
    client.on("open", () => client.send("ping"))
    expect(text((yield* Effect.promise(() => once(client, "message")))[0])).toBe("ping")
    client.close()
    yield* Effect.promise(() => once(client, "close"))
  })

  it("answer a request that is under way before they are released, and refuse new clients", function* () {
    const [arrived, mayAnswer] = [yield* Deferred.make<void>(), yield* Deferred.make<void>()]
    const slow = Deferred.succeed(arrived, undefined).pipe(
      Effect.andThen(Deferred.await(mayAnswer)),
      Effect.as(HttpServerResponse.text("late"))
    )
    const { address, stop } = yield* serving(slow)
    const asking = yield* start(fetchText(`http://${address}`))
    yield* Deferred.await(arrived)
    const stopping = yield* start(stop)
    yield* settle
    expect([(yield* Effect.flip(Tcp.connect(address))).reason, isDone(stopping)]).toEqual([
      "ConnectionRefused",
      false
    ])
    yield* Deferred.succeed(mayAnswer, undefined)
    expect(yield* Fiber.join(asking)).toBe("late")
    yield* Fiber.join(stopping)
  })

  it("fail to build with the listener's error, or a ServeError for a bad option", function* () {
    const errorWith = (listen: any, options?: object) =>
      Effect.flip(Effect.scoped(Layer.build(layerHttpServer(listen, options))))
    const taken = yield* Socket.localAddress(yield* Tcp.listen("127.0.0.1:0"))
    expect(yield* errorWith(Tcp.listen(taken))).toMatchObject({ reason: "AddressInUse" })
    for (const options of [{ maxConnections: 0 }, { tls: {} }, { node: { keepAliveTimeout: "long" } }])
      expect(yield* errorWith(Tcp.listen("127.0.0.1:0"), options)).toMatchObject({ _tag: "ServeError" })
  })
})

describe("the HTTP Layers in memory", () => {
  const host = (app: any, options?: object) =>
    Network.host("web", Layer.launch(layerOf(app, Tcp.listen(80), options)) as any)

  itSimulated("reach each other by name, on virtual time", function* () {
    yield* host(Effect.delay(tellsPeer, "1 hour"))
    expect(yield* fetchText("http://web/a")).toMatch(/^\/a from .*198.51.100.1$/)
    expect(yield* now).toBe(3_600_000)
  })

  itSimulated("stop the request fibers of a killed host", function* () {
    let ticks = 0
    yield* host(
      Effect.forever(
        Effect.delay(
          Effect.sync(() => ticks++),
          "1 second"
        )
      )
    )
    const asking = yield* Effect.forkScoped(Effect.flip(fetchText("http://web")))
    yield* Effect.sleep(3500)
    yield* Network.kill("web")
    yield* Fiber.join(asking)
    yield* Effect.sleep("1 minute")
    expect(ticks).toBe(3)
  })

  itSimulated("interrupt a request that outlasts the drain", function* () {
    let interruptedAt: number | undefined
    const noted = Effect.map(now, (time) => void (interruptedAt = time))
    yield* host(
      Effect.onInterrupt(Effect.interruptible(Effect.never), () => noted),
      { drainTimeout: "5 seconds" }
    )
    yield* Effect.forkScoped(Effect.ignore(fetchText("http://web")))
    yield* Effect.sleep("1 second")
    yield* Network.stop("web")
    yield* Effect.sleep("1 second")
    expect(interruptedAt).toBe(6000)
  })

  itSimulated("answer a request that arrives during the drain", function* () {
    const request = "GET / HTTP/1.1\r\nHost: web\r\n\r\n"
    yield* host(Effect.delay(Effect.succeed(HttpServerResponse.text("ok")), "1 second"))
    const connection = yield* Tcp.connect("web:80")
    yield* Socket.writeAll(connection, request)
    yield* Effect.forkScoped(Effect.delay(Network.stop("web"), 100))
    yield* Effect.delay(Socket.writeAll(connection, request), 500)
    const answers = Buffer.concat([...(yield* Stream.runCollect(Socket.readStream(connection)))]).toString()
    expect(answers.match(/HTTP\/1.1 \d+/g)).toEqual(["HTTP/1.1 200", `HTTP/1.1 ${isEffect4 ? 200 : 503}`])
    expect(yield* now).toBeLessThan(3000)
  })

  itSimulated("pass the run when a request fails with a typed error", function* () {
    yield* host(Effect.fail("out of stock"))
    const response: any = yield* Effect.provide(HttpClient.get("http://web"), layerHttpClient())
    expect(response.status).toBe(500)
  })

  test("fail the run when an assertion throws in a request's handler", async () => {
    const error = await errorOf(function* () {
      yield* host(Effect.sync(() => expect("this").toBe("that")))
      yield* Effect.ignore(fetchText("http://web"))
    })
    expect(error.message).toContain("expected 'this' to be 'that'")
  })
})
