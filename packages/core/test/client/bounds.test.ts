import { Effect, Fiber, Stream } from "effect"
import { Client, Socket } from "sockstate"
import { expect } from "vitest"
import { advance, failureOf, isDone, settle, start, upTo } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { byId, pair } from "./pair.js"

const collect = (stream: any) => Effect.map(Stream.runCollect(stream), (all: any) => [...all])
const written = (socket: any) =>
  Effect.map(Effect.andThen(settle, Socket.stats(socket)), (stats) => stats.bytesWritten)

itInMemory(
  "at maxInFlight requests wait in order, one that gives up is never sent, and a send goes past",
  function* () {
    const { ask, client, heard, near, say } = yield* pair({ maxInFlight: 1 })
    const [a, b, c, d] = [yield* ask("a"), yield* ask("b"), yield* ask("c"), yield* ask("d")]
    yield* Effect.all([Fiber.interrupt(a), Fiber.interrupt(c), Client.send(client, "s")])
    expect(yield* written(near)).toBe(4)
    for (const reply of ["A", "B", "D"]) yield* Effect.andThen(say(reply), settle)
    expect([yield* heard(4), yield* Fiber.join(b), yield* Fiber.join(d)]).toEqual([
      ["a", "s", "b", "d"],
      "B",
      "D"
    ])
  }
)

itInMemory("while the peer does not read, requests wait outside the buffer", function* () {
  const { ask, heard, say } = yield* pair()
  const fibers = []
  for (const index of upTo(24)) fibers.push(yield* ask(`${index}`.padEnd(500_000)))
  yield* Fiber.interrupt(fibers[22])
  const lines = (yield* heard(23)).map((line: string) => line.trim())
  expect(lines).toEqual(
    upTo(24)
      .filter((index) => index !== 22)
      .map(String)
  )
  yield* say(...lines)
  expect(yield* Fiber.join(fibers[23])).toBe("23")
})

const flood = (mark: string) => upTo(300).map((index) => `${mark}${index}`.padEnd(1000))

itInMemory("unread pushes stop the reading for as long as it takes, and none is lost", function* () {
  const { client, near, say } = yield* pair({ maxUnreadPushes: 4 })
  yield* start(say(...flood("!")))
  yield* advance("1 hour")
  expect((yield* Socket.stats(near)).bytesRead).toBeLessThan(300_000)
  expect(yield* collect(Stream.take(Client.pushes(client), 300))).toEqual(flood("!"))
})

itInMemory("unread pushes that hold up a request end the client after stallTimeout", function* () {
  const { ask, client, say } = yield* pair({ maxUnreadPushes: 2 })
  yield* say("!1", "!2", "!3")
  yield* advance("1 minute")
  const waiter = yield* ask("a")
  yield* Effect.andThen(say("A"), advance("9 seconds"))
  expect(isDone(waiter)).toBe(false)
  yield* advance("1 second")
  expect(yield* failureOf(waiter)).toMatchObject({
    reason: "LimitExceeded",
    message: expect.stringContaining("maxUnreadPushes")
  })
  expect(yield* collect(Stream.take(Client.pushes(client), 2))).toEqual(["!1", "!2"])
})

itInMemory(
  "a slow reader of an answer gets all of it, and one that holds up others fails alone",
  function* () {
    const { ask, client, say } = yield* pair({ maxUnreadFrames: 2 })
    const slowly = (line: string) =>
      start(collect(Stream.tap(Client.stream(client, line), () => Effect.sleep("1 minute"))))
    const answer = [...upTo(6).map((index) => `+${index}`), "end"]
    const alone = yield* slowly("a")
    yield* say(...answer)
    for (const _ of answer) yield* advance("1 minute")
    expect(yield* Fiber.join(alone)).toEqual(answer)

    const [hog, other] = [yield* slowly("b"), yield* ask("c")]
    yield* Effect.andThen(say(...answer, "C"), advance("10 seconds"))
    expect(yield* Fiber.join(other)).toBe("C")
    for (const _ of answer) yield* advance("1 minute")
    expect(yield* failureOf(hog)).toMatchObject({ reason: "LimitExceeded", mayHaveBeenSent: true })
  }
)

const heartbeat = { message: "ping", interval: 1000 }
const pass = (millis: number) => Effect.forEach(upTo(millis / 250), () => advance(250))

itInMemory("answered heartbeats keep a client alive and reach no request, and silence ends it", function* () {
  const { ask, client, heard, near, say } = yield* pair({ heartbeat })
  const closed = yield* start(Client.closed(client))
  for (const _ of upTo(4)) {
    yield* pass(1000)
    const waiter = yield* ask("a")
    yield* say("pong", "A")
    expect([yield* heard(2), yield* Fiber.join(waiter)]).toEqual([["ping", "a"], "A"])
  }
  const before = yield* written(near)
  yield* pass(1750)
  const waiter = yield* ask("b")
  expect(isDone(closed)).toBe(false)
  yield* pass(1000)
  expect(yield* failureOf(waiter)).toMatchObject({ reason: "Timeout", mayHaveBeenSent: true })
  expect((yield* written(near)) - before).toBe("ping\nb\n".length)
})

itInMemory("a heartbeat may take a fresh id, and respects maxInFlight", function* () {
  const letters = [..."xyz"]
  const beat = { message: () => letters.shift(), interval: 1000, timeout: 9000 }
  const { ask, heard, say } = yield* pair({ ...byId, maxInFlight: 1, heartbeat: beat })
  yield* Effect.all([ask("a"), pass(2000), say("a"), pass(1000), say("x"), pass(1000)])
  expect([yield* heard(3), letters]).toEqual([["a", "x", "y"], ["z"]])
})

itInMemory("heartbeats that expect no reply are sent each time, and the peer's own count", function* () {
  const { client, heard, say } = yield* pair({ heartbeat: { ...heartbeat, expectsReply: false } })
  const closed = yield* start(Client.closed(client))
  for (const _ of upTo(4)) yield* Effect.andThen(pass(1000), say("!beat"))
  expect([yield* heard(4), isDone(closed)]).toEqual([Array(4).fill("ping"), false])
  yield* pass(2750)
  expect(yield* Fiber.join(closed)).toMatchObject({ reason: "Timeout" })
})

itInMemory(
  "a peer is not silent while it takes a long request, or while the client does not read",
  function* () {
    const uploading = yield* pair({ heartbeat }, undefined, { maxBufferedBytes: 1 << 26 })
    const stalled = yield* pair({ heartbeat, maxUnreadPushes: 1 })
    const ends = [yield* start(Client.closed(uploading.client)), yield* start(Client.closed(stalled.client))]
    yield* stalled.say("!1")
    for (const _ of upTo(16)) yield* uploading.ask("x".repeat(999_999))
    for (const _ of upTo(12)) yield* Effect.andThen(pass(1000), uploading.heard(1))
    expect(ends.map(isDone)).toEqual([false, false])
    yield* uploading.heard(4)
  }
)

itInMemory("a peer that takes small requests and answers none is silent", function* () {
  const { ask, client } = yield* pair({ heartbeat })
  const closed = yield* start(Client.closed(client))
  for (const _ of upTo(16)) yield* Effect.andThen(ask("a"), pass(250))
  expect(isDone(closed)).toBe(true)
})

for (const expectsReply of [true, false])
  itInMemory(
    `a heartbeat that the codec refuses ends the client, with expectsReply ${expectsReply}`,
    function* () {
      const { client } = yield* pair({ heartbeat: { ...heartbeat, message: "a\nb", expectsReply } })
      yield* pass(1000)
      expect((yield* Client.closed(client)).reason).toBe("InvalidArgument")
    }
  )
