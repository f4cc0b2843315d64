// The protocol examples, each against a real peer.
import { Effect, Fiber } from "effect"
import { once } from "node:events"
import { writeFileSync } from "node:fs"
import { createServer } from "node:http"
import { dirname } from "node:path"
import { Socket, Tcp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { it, start } from "./support/effect.js"
import { child, curl, example, outputOf } from "./support/processes.js"
import { lineWith } from "./support/tls.js"
import { needTool } from "./support/tools.js"

it("the Redis client is shared, reconnects and subscribes, against redis-server", function* (context) {
  needTool(context, "redis-server")
  const { port } = yield* Effect.scoped(Effect.flatMap(Tcp.listen("127.0.0.1:0"), Socket.localAddress))
  const folder = dirname(String(yield* Fixtures.socketPath))
  const server = yield* child("redis-server", [
    "--bind",
    "127.0.0.1",
    "--port",
    port,
    "--save",
    "",
    "--dir",
    folder
  ])
  while (!(yield* server.line).includes("Ready to accept connections"));
  const printed = (yield* outputOf(example("redis", `127.0.0.1:${port}`))).split("\n")
  expect(printed.map((line) => JSON.parse(line))).toEqual([
    ["héllo\r\n", null],
    "8000",
    ["message", "example:news", "one"],
    ["message", "example:news", "two"]
  ])
})

it("the MQTT client subscribes and publishes through mosquitto, beside that project's own clients", function* (context) {
  const [broker, pub, sub] = ["mosquitto", "mosquitto_pub", "mosquitto_sub"].map((name) =>
    needTool(context, name)
  )
  const { port } = yield* Effect.scoped(Effect.flatMap(Tcp.listen("127.0.0.1:0"), Socket.localAddress))
  const settings = String(yield* Fixtures.socketPath)
  writeFileSync(settings, `listener ${port} 127.0.0.1\nallow_anonymous true\nlog_dest stdout\nlog_type all\n`)
  const server = yield* child("stdbuf", ["-oL", broker, "-c", settings])
  yield* lineWith(server, "running")
  const at = ["-h", "127.0.0.1", "-p", port, "-q", 1]
  const lines = Array.from({ length: 50 }, (_, index) => `héllo ${"x".repeat(400 * index)}`)
  const listener = yield* child(sub!, [...at, "-t", "news/loud", "-C", lines.length])
  yield* lineWith(server, "Sending SUBACK")
  const ours = yield* example("mqtt", `127.0.0.1:${port}`, "news", lines.length)
  expect(yield* ours.line).toBe("subscribed")
  yield* (yield* child(pub!, [...at, "-t", "news", "-l"])).say(lines.join("\n"))
  const [printed, heard] = yield* Effect.all([ours.output, listener.output], { concurrency: 2 })
  expect([printed === lines.join("\n"), heard === lines.join("\n").toUpperCase()]).toEqual([true, true])
  yield* lineWith(server, "Received DISCONNECT from sockstate-example")
})

it("the chat server serves socat, and throws out a client that stops reading", function* (context) {
  needTool(context, "socat")
  const address = yield* (yield* example("chat")).line
  const join = (name: string) =>
    Effect.tap(child("socat", ["-", `TCP:${address}`]), (client) => client.say(name))
  const ada = yield* join("ada")
  expect(yield* ada.line).toBe("* ada joined")
  const bob = yield* join("bob")
  expect([yield* ada.line, yield* bob.line]).toEqual(["* bob joined", "* bob joined"])
  yield* bob.say("héllo")
  expect([yield* ada.line, yield* bob.line]).toEqual(["bob: héllo", "bob: héllo"])
  yield* bob.say("x".repeat(2000))
  expect(yield* ada.line).toBe("* bob left")

  yield* Socket.writeAll(yield* Tcp.connect(address), "deaf\n")
  expect(yield* ada.line).toBe("* deaf joined")
  const heard = new Set<string>()
  while (!heard.has("* deaf left")) {
    yield* ada.say(Array(32).fill("y".repeat(1000)).join("\n"))
    for (let line = 0; line < 32; line++) heard.add(yield* ada.line)
  }
  expect(heard.size).toBe(2)
})

const body = "abc".repeat(1_000_000)
const httpServer = Effect.gen(function* () {
  const server = createServer((_, response) => response.end(body)).listen(0, "127.0.0.1")
  yield* Effect.addFinalizer(() => Effect.promise(() => once(server.close(), "close")))
  yield* Effect.promise(() => once(server, "listening"))
  return `127.0.0.1:${(server.address() as any).port}`
})

it("the proxy carries curl's request to node:http, and counts it", function* (context) {
  const proxy = yield* example("proxy", "127.0.0.1:0", yield* httpServer)
  const fetching = yield* start(curl(context, `http://${yield* proxy.line}/`))
  expect((yield* Fiber.join(fetching)) === body).toBe(true)
  expect(yield* proxy.line).toMatch(/^\d\d bytes up, 3000\d\d\d down$/)
})
