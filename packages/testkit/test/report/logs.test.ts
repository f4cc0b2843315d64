import { Cause, Effect, Layer, Logger } from "effect"
import { Network } from "sockstate/testkit"
import { afterEach, beforeEach, expect, test, vi } from "vitest"
import { isEffect4, it } from "../../../../test/support/effect.js"
import { errorOf, hosts } from "../../../../test/support/simulation.js"

const printed = { log: [] as Array<string>, error: [] as Array<string> }

beforeEach(() => {
  for (const method of ["log", "error"] as const) {
    printed[method] = []
    vi.spyOn(console, method).mockImplementation((...parts) => void printed[method].push(parts.join(" ")))
  }
})
afterEach(() => void vi.restoreAllMocks())

/** A Layer that puts a logger in place of the default, and what that logger hears. */
const ownLogger = () => {
  const heard: Array<string> = []
  const logger = Logger.make(({ message }: any) => void heard.push(String(message)))
  const api: any = Logger
  return { heard, layer: isEffect4 ? api.layer([logger]) : api.replace(Logger.defaultLogger, logger) }
}

const failing = Effect.andThen(Effect.log("hello"), Effect.fail("the end"))

test("logs and notes are in the message, with their time, host and level", async () => {
  const error = await errorOf(function* () {
    const state = { term: 1, votes: new Set(["db"]) }
    yield* Network.host("db", Effect.forkScoped(Effect.delay(Effect.logWarning("elected", state), 1500)))
    yield* Network.host("web", Effect.delay(Network.note("two\nlines"), 1700))
    yield* Effect.sleep(2000)
    state.term = 2
    yield* Effect.logDebug("below the minimum level")
    yield* Effect.annotateLogs(Effect.logError("lost", Cause.fail(new Error("why"))), "id", 7)
    yield* Network.onHost("web")(Effect.log("x".repeat(5000)))
    yield* Effect.fail("the end")
  })
  expect(error.message.split("\n").slice(2)).toEqual([
    "  [1.500s] db WARN: elected { term: 1, votes: Set(1) { 'db' } }",
    "  [1.700s] web notes: two",
    "    lines",
    "  [2.000s] main ERROR: lost Error: why id=7",
    `  [2.000s] web INFO: ${"x".repeat(994)}…`
  ])
  expect(error.trace).toEqual(["[1.700s] web notes: two\nlines"])
  expect(error.diagram).toContain("Note over h1: [1.500s] db WARN: elected")
  expect(printed.log).toHaveLength(3)
})

test("a restarted app's logs are kept, however many messages follow", async () => {
  const { message } = await errorOf(function* () {
    yield* Network.host("db", Effect.log("up"))
    yield* Effect.andThen(Effect.sleep(1000), Network.restart("db"))
    for (let count = 0; count < 40; count++) yield* Effect.all([Network.pause("web"), Network.resume("web")])
    yield* Effect.fail("the end")
  })
  expect(message).toMatch(/\[0.000s\] db INFO: up\n[^]*\[1.000s\] db INFO: up\n[^]*The last events/)
})

it("runs side by side keep their logs apart, and the program's own logger hears them all", function* () {
  const { heard, layer } = ownLogger()
  const run = (name: string) =>
    Effect.flip(Network.run(Effect.all([Effect.sleep(5), Effect.log(name), Effect.fail("the end")])))
  const all = Effect.all([run("one"), run("two"), Effect.delay(Effect.log("outside"), 2)], { concurrency: 3 })
  const [one, two] = yield* Effect.provide(all, layer) as any
  expect([one, two].map(({ message }) => message.match(/INFO: \w+/g))).toEqual([["INFO: one"], ["INFO: two"]])
  expect(heard.sort()).toEqual(["one", "outside", "two"])
})

it("the Layer prints the logs when the program fails", function* () {
  yield* Effect.flip(Effect.provide(failing, Network.layer()))
  expect(printed.error).toEqual([expect.stringContaining("main INFO: hello")])
})

it("the Layer leaves alone a logger that it is merged with, in either order", function* () {
  const { heard, layer } = ownLogger()
  for (const both of [Layer.merge(layer, Network.layer()), Layer.merge(Network.layer(), layer)])
    yield* Effect.provide(Effect.log("hello"), both)
  expect([heard, printed.log]).toEqual([["hello", "hello"], []])
})

it("explore prints no logs, and has those of the failed run in its error", function* () {
  const error = yield* Effect.flip(Network.explore(failing, { hosts }))
  expect(error.message.match(/main INFO: hello/g)).toHaveLength(1)
  expect(printed.log).toEqual([])
  yield* Effect.log("afterwards")
  expect(printed.log).toHaveLength(1)
})

it("explore still feeds the program's own logger", function* () {
  const { heard, layer } = ownLogger()
  yield* Effect.provide(Network.explore(Effect.log("hello"), { runs: 3 }), layer)
  expect(heard).toEqual(["hello", "hello", "hello"])
})

test("a note does nothing on real sockets, and must be a string", async () => {
  expect(Effect.runSync(Network.note("hello"))).toBeUndefined()
  expect(printed).toEqual({ log: [], error: [] })
  await expect(Effect.runPromise(Network.note(7 as never))).rejects.toThrow(/the note must be a string/)
})
