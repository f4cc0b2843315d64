// The examples, against real programs on private sockets.
import { Effect, Fiber } from "effect"
import { writeFileSync } from "node:fs"
import { Socket, Tcp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect, test } from "vitest"
import { it, text } from "./support/effect.js"
import { child, example, outputOf } from "./support/processes.js"
import { needTool } from "./support/tools.js"

it("the tour runs", function* () {
  expect(yield* outputOf(example("tour"))).toMatch(
    /client at 127\.0\.0\.1.*client at ::1.*pong.*BindError, AddressInUse.*TLSv1\.3.*A FRAMED LINE.*60 simulated.*ConnectionReset.*BACK AGAIN/s
  )
})

it("the receiver hears systemd-notify and logger", function* (context) {
  const [notify, logger] = [needTool(context, "systemd-notify"), needTool(context, "logger")]
  const path = yield* Fixtures.socketPath
  const receiver = yield* example("notify-receiver", path)
  const next = Effect.map(receiver.line, JSON.parse)
  expect(yield* receiver.line).toBe("ready")
  yield* outputOf(child(logger, ["--socket", path, "--socket-errors=on", "--tag", "demo", "hello"]))
  expect(yield* next).toMatchObject({ uid: process.getuid!(), text: expect.stringMatching(/demo: hello$/) })
  yield* outputOf(child(notify, ["--ready", "--status=warm"], { env: { NOTIFY_SOCKET: path } }))
  expect((yield* next).text).toBe("READY=1\nSTATUS=warm")
  expect(yield* next).toMatchObject({ text: "BARRIER=1", fds: 1 })
})

it("the D-Bus client gets its name from a private daemon", function* (context) {
  const path = yield* Fixtures.socketPath
  const policy = `<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/></policy>`
  writeFileSync(
    `${path}.conf`,
    `<busconfig><listen>unix:path=${path}</listen><auth>EXTERNAL</auth>${policy}</busconfig>`
  )
  const flags = [`--config-file=${path}.conf`, "--nofork", "--nopidfile", "--nosyslog", "--print-address"]
  yield* (yield* child(needTool(context, "dbus-daemon"), flags, { env: {} })).line
  expect(yield* outputOf(example("dbus-hello", path))).toMatch(/^The bus calls us :1\.\d+$/)
})

it("the listener passes through three processes under load, and every connection is answered", function* () {
  const path = yield* Fixtures.socketPath
  let server = yield* example("handoff", path)
  const address = (yield* server.line).replace("Serving on ", "")
  const ask = Effect.scoped(Effect.map(Effect.flatMap(Tcp.connect(address), Socket.readToEnd()), text))
  const [pids, answers] = [[String(server.process.pid)], new Set([yield* ask])]
  let done = false
  const client = Effect.gen(function* () {
    // Bounded, so that a slow machine does not run out of ports.
    for (let count = 0; count < 2000 && !done; count++) answers.add(yield* Effect.delay(ask, "1 millis"))
  })
  const load = yield* Effect.forkScoped(Effect.all([client, client, client, client], { concurrency: 4 }))
  for (const _ of [1, 2]) {
    const next = yield* example("handoff", path)
    expect(yield* next.line).toBe(`Serving on ${address}`)
    yield* server.output
    answers.add(yield* ask)
    pids.push(String((server = next).process.pid))
  }
  done = true
  yield* Fiber.join(load)
  expect([...answers]).toEqual(pids)
})

it("the testkit finds and shrinks the framing fault that an ordinary test misses", function* () {
  expect((yield* outputOf(example("framing"))).match(/^(naive|fixed): .*/gm)).toEqual([
    "naive: the ordinary test passes",
    `naive: the property fails for [0] with {"seed":0,"readSizes":[1]}`,
    "fixed: the ordinary test passes",
    "fixed: the property holds for 100 runs"
  ])
})

test.skipIf(process.env["SOCKSTATE_APP"])(
  "explore finds an order that an HTTP service stores twice in PostgreSQL, and its fix replays",
  async () => {
    const runs = process.env["SOCKSTATE_LONG"] ? 300 : 30
    const output = await Effect.runPromise(Effect.scoped(outputOf(example("orders/explore", runs))))
    expect(output.match(/^(naive|fixed): .*/gm)).toEqual([
      "naive: the ordinary test passes",
      expect.stringMatching(
        /^naive: Error: The orders are .*(\w), \1.* with {[^[]*\[{[^\]]*(\][^\]]*)?}\]}$/
      ),
      `fixed: ${runs} seeds pass`,
      `fixed: ${runs} have the same calls and times when run again`
    ])
  },
  600_000
)

it("explore finds and shrinks the store's bug that an ordinary test misses, and passes its fix", function* () {
  // The package check runs them all on Effect 4, which is quicker.
  const runs = Number(process.env["SOCKSTATE_SEEDS"] ?? 50)
  expect((yield* outputOf(example("explore", runs))).match(/^(naive|fixed): .*/gm)).toEqual([
    "naive: the ordinary test passes",
    expect.stringMatching(/^naive: Error: The balances are 40 .*"crashes":\[{"host":"primary"[^{]*}\]}$/),
    "fixed: the ordinary test passes",
    expect.stringContaining(`fixed: ${runs} seeds pass`)
  ])
}, 180_000)
