import { Effect, Exit, Fiber, Scope, Stream } from "effect"
import { AsyncLocalStorage } from "node:async_hooks"
import { Client, Codec, Framed, Opt, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect, vi } from "vitest"
import {
  advance,
  failureOf,
  isDone,
  it,
  provideScope,
  reasonOf,
  settle,
  start,
  upTo
} from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { shake } from "../../../../test/support/tls.js"
import { Handle } from "../../src/engine/Handle.js"
import { byId, pair } from "./pair.js"

const collect = (stream: any) => Effect.map(Stream.runCollect(stream), (all: any) => [...all])
const joinAll = (fibers: Array<any>) => Effect.forEach(fibers, (fiber) => Fiber.join(fiber))

for (const isEncrypted of [false, true])
  it(`replies match in order, around pushes and long answers${isEncrypted ? ", under TLS" : ""}`, function* () {
    const { ask, client, heard, say } = yield* pair({}, isEncrypted ? shake() : undefined)
    const fibers = [yield* ask("a"), yield* start(collect(Client.stream(client, "b")))]
    yield* client.pipe(Client.send("unanswered"))
    fibers.push(yield* ask("c"))
    expect(yield* heard(4)).toEqual(["a", "b", "unanswered", "c"])
    yield* say("!1", "A", "+B1", "!2", "+B2", "B3", "+C1", "C2", "!3")
    expect(yield* joinAll(fibers)).toEqual(["A", ["+B1", "+B2", "B3"], "C2"])
    expect(yield* collect(Stream.take(Client.pushes(client), 2))).toEqual(["!1", "!2"])
    expect(yield* collect(Stream.take(Client.pushes(client), 1))).toEqual(["!3"])
  })

itInMemory("by id, answers may come in any order and between each other", function* () {
  const { ask, client, say } = yield* pair(byId)
  const fibers = [yield* ask("a"), yield* start(collect(Client.stream(client, "b"))), yield* ask("c")]
  yield* say("+b1", "c1", "a1", "b2")
  expect(yield* joinAll(fibers)).toEqual(["a1", ["+b1", "b2"], "c1"])
})

itInMemory("the id of a request that timed out is refused until its answer has come", function* () {
  const { ask, client, heard, say } = yield* pair(byId)
  yield* start(Effect.timeout(Client.request(client, "a1"), 1000))
  yield* advance(1000)
  expect(yield* failureOf(yield* ask("a2"))).toMatchObject({
    reason: "InvalidArgument",
    mayHaveBeenSent: false
  })
  yield* say("a1 late")
  const again = yield* ask("a3")
  yield* say("a3 now")
  expect([yield* heard(2), yield* Fiber.join(again)]).toEqual([["a1", "a3"], "a3 now"])
})

itInMemory(
  "the answers of an interrupted request and of a Stream that stopped are thrown away",
  function* () {
    const { ask, client, say } = yield* pair({ maxUnreadFrames: 2 })
    yield* Fiber.interrupt(yield* ask("a"))
    const [first, last] = [yield* start(collect(Stream.take(Client.stream(client, "b"), 1))), yield* ask("c")]
    yield* say("A", ...upTo(9).map((index) => `+B${index}`), "B", "C")
    expect(yield* joinAll([first, last])).toEqual([["+B0"], "C"])
  }
)

itInMemory("a request sends nothing until it runs, and sends again each time", function* () {
  const { client, heard, say } = yield* pair()
  const [request, stream] = [Client.request(client, "r"), Client.stream(client, "s")]
  yield* Client.send(client, "first")
  const fibers = []
  for (const each of [request, request, collect(stream), collect(stream)]) fibers.push(yield* start(each))
  yield* say("1", "2", "3", "4")
  expect([yield* heard(5), yield* joinAll(fibers)]).toEqual([
    ["first", "r", "r", "s", "s"],
    ["1", "2", ["3"], ["4"]]
  ])
})

it("the requests of 64 fibers leave in few writes", function* () {
  const { client, heard, near, say } = yield* pair()
  const sent = vi.spyOn(Handle.descriptorOf(near), "noteSent")
  const all = yield* start(
    Effect.forEach(upTo(64), (index) => Client.request(client, `${index}`), { concurrency: 64 })
  )
  yield* say(...(yield* heard(64)))
  expect(yield* Fiber.join(all)).toEqual(upTo(64).map(String))
  expect([1, 2, 3]).toContain(sent.mock.calls.length)
})

it("a caller goes on in its own async context", function* () {
  const [{ client, heard, say }, storage] = [yield* pair(), new AsyncLocalStorage()]
  const asking = Effect.map(Client.request(client, "a"), () => storage.getStore())
  const seen = storage.run("mine", () => Effect.runPromise(asking))
  yield* say(...(yield* heard(1)))
  expect(yield* Effect.promise(() => seen)).toBe("mine")
})

itInMemory("a value that the codec or the id function refuses harms no other request", function* () {
  const request = (line: string) =>
    line === "throws" ? JSON.parse(line) : line === "none" ? undefined : line[0]
  const { ask, client, heard, say } = yield* pair({ id: { ...byId.id, request } })
  expect(yield* failureOf(yield* ask("a\nb"))).toMatchObject({ _tag: "CodecError" })
  expect(yield* Effect.flip(Client.send(client, "a\nb"))).toMatchObject({ _tag: "CodecError" })
  for (const line of ["throws", "none"])
    expect(yield* failureOf(yield* ask(line))).toMatchObject({
      reason: "InvalidArgument",
      mayHaveBeenSent: false
    })
  const good = yield* ask("a")
  yield* say("a!")
  expect([yield* heard(1), yield* Fiber.join(good)]).toEqual([["a"], "a!"])
})

const reset = ({ far }: any) => Effect.andThen(Socket.set(far, Opt.Linger, 0), Socket.close(far))
const throwing = (line: string) => line.startsWith("!") || (line === "boom" && JSON.parse(line))
const endings: Array<[string, string, (ends: any) => any]> = [
  ["UnexpectedEnd", "the peer ends its stream", ({ far }) => Socket.shutdown(far, "write")],
  ["ConnectionReset", "the peer resets", reset],
  ["Malformed", "a frame cannot be decoded", ({ far }) => Socket.writeAll(far, Uint8Array.of(0xff, 10))],
  ["Malformed", "a frame answers no request", ({ say }) => say("z")],
  ["Malformed", "isPush throws", ({ say }) => say("boom")],
  ["Closed", "the socket is closed", ({ near }) => Socket.close(near)],
  ["Stale", "the codec is changed", ({ framed }) => Framed.withCodec(framed, Codec.lines())]
]
for (const [reason, when, act] of endings)
  itInMemory(
    `when ${when}, each waiter fails with ${reason} and knows whether it may have been sent`,
    function* () {
      const ends = yield* pair({ ...byId, maxInFlight: 2, isPush: throwing })
      const { ask, client, say } = ends
      const frames: Array<unknown> = []
      const keep = (stream: any) =>
        start(Stream.runForEach(stream, (frame) => Effect.sync(() => frames.push(frame))))
      const fibers = [yield* ask("a"), yield* keep(Client.stream(client, "b")), yield* ask("c")]
      const closed = yield* start(Client.closed(client))
      yield* say("+b1", "!1")
      expect(isDone(closed)).toBe(false)
      yield* Effect.andThen(act(ends), settle)
      fibers.push(yield* ask("d"), yield* start(Client.send(client, "e")), yield* keep(Client.pushes(client)))
      expect(yield* Effect.forEach(fibers, failureOf)).toMatchObject(
        [true, true, false, false, false, false].map((mayHaveBeenSent) => ({
          _tag: "ClientError",
          reason,
          mayHaveBeenSent
        }))
      )
      expect(frames).toEqual(["+b1", "!1"])
      const cause: any = yield* Fiber.join(closed)
      expect([cause.reason, Socket.peerWentAway(cause)]).toEqual([reason, when.startsWith("the peer")])
    }
  )

for (const isEncrypted of [false, true])
  itInMemory(
    `a buffered request that never left says so, and never leaves${isEncrypted ? ", under TLS" : ""}`,
    function* () {
      const { ask, far, near } = yield* pair({}, isEncrypted ? shake() : undefined, {
        maxBufferedBytes: 1 << 26
      })
      const fibers = []
      for (const index of upTo(24)) fibers.push(yield* ask(`${index}`.padEnd(500_000)))
      yield* Socket.shutdown(far, "write")
      const sent = (yield* Effect.forEach(fibers, failureOf)).filter(
        (error: any) => error.mayHaveBeenSent
      ).length
      expect(sent).toBeLessThan(24)
      const closing = yield* start(Socket.close(near))
      let received = 0
      yield* Effect.ignore(
        Stream.runForEach(Socket.readStream(far), ({ length }: any) =>
          Effect.sync(() => (received += length))
        )
      )
      yield* Fiber.await(closing)
      expect([sent - 1, sent]).toContain(Math.ceil(received / 500_001))
    }
  )

it("replies that arrived before a reset are delivered, though a write meets it first", function* () {
  const { ask, far, heard } = yield* pair({}, Fixtures.unixPair("stream"))
  const first = yield* ask("a")
  yield* heard(1)
  yield* Effect.andThen(Socket.writeAll(far, "A\n"), Socket.close(far))
  const second = yield* ask("b")
  expect(yield* Fiber.join(first)).toBe("A")
  expect(yield* failureOf(second)).toMatchObject({ _tag: "ClientError", mayHaveBeenSent: false })
})

itInMemory("closing the scope fails the waiters, ends the pushes and delivers what was sent", function* () {
  const [[near, far], scope]: any = [yield* Fixtures.tcpPair(), yield* Scope.make()]
  const client: any = yield* provideScope(
    Effect.flatMap(Framed.make(near, Codec.lines()), Client.make()),
    scope
  )
  const [waiter, pushes] = [
    yield* start(Client.request(client, "a")),
    yield* start(collect(Client.pushes(client)))
  ]
  yield* Effect.andThen(Client.send(client, "bye"), Scope.close(scope, Exit.void))
  expect(yield* failureOf(waiter)).toMatchObject({ reason: "Closed", mayHaveBeenSent: true })
  expect([yield* Fiber.join(pushes), (yield* Client.closed(client)).reason]).toEqual([[], "Closed"])
  expect(String(Buffer.from(yield* Socket.readExact(far, 6)))).toBe("a\nbye\n")
})

itInMemory("a second client is refused while the first runs or is owed a reply", function* () {
  const framed = yield* Framed.make((yield* Fixtures.tcpPair())[0], Codec.lines())
  yield* Effect.scoped(Effect.andThen(Client.make(framed), Effect.flip(Client.make(framed))))
  yield* Effect.scoped(Effect.flatMap(Client.make(framed), (client) => start(Client.request(client, "a"))))
  expect(yield* reasonOf(Client.make(framed))).toBe("WrongState")
})

itInMemory("wrong arguments are refused", function* () {
  const [near] = yield* Fixtures.tcpPair()
  const framed = yield* Framed.make(near, Codec.lines())
  const beat = { message: "ping", interval: 1000 }
  const wrong = [
    { isPush: true },
    { isLast: 1 },
    { id: null },
    { id: { request: String } },
    { maxInFlight: 0 },
    { maxUnreadPushes: 1.5 },
    { maxUnreadFrames: Infinity },
    { stallTimeout: 0 },
    { heartbeat: null },
    { heartbeat: { interval: 1000 } },
    { heartbeat: { ...beat, timeout: 1000 } },
    { heartbeat: { ...beat, expectsReply: "no" } }
  ]
  const calls = [
    ...wrong.map((options) => Client.make(framed, options as any)),
    Client.make(near as any),
    Client.request(framed as any, "a"),
    Client.send(undefined as any, "a"),
    collect(Client.stream(null as any, "a")),
    collect(Client.pushes(near as any))
  ]
  for (const call of calls) expect(yield* reasonOf(call as any)).toBe("InvalidArgument")
})
