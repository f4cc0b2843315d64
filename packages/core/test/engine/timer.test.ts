// Timeouts on the real clock, whose timers the runner replaces here.
import { Effect, Fiber } from "effect"
import { Opt, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect, vi } from "vitest"
import { isDone, it, reasonOf, settle, start, text } from "../../../../test/support/effect.js"

const timed = Effect.gen(function* () {
  yield* Effect.acquireRelease(
    Effect.sync(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] })),
    () => Effect.sync(() => vi.useRealTimers())
  )
  const [near, far] = yield* Fixtures.tcpPair()
  yield* Socket.set(far, Opt.ReadTimeout, 1000)
  return [near, far] as const
})

const pass = (millis: number) =>
  Effect.andThen(
    Effect.sync(() => vi.advanceTimersByTime(millis)),
    settle
  )

it("each wait gets the whole timeout from one timer, which goes with the socket", function* () {
  const [near, far] = yield* timed
  for (let round = 0; round < 3; round++) {
    const reader = yield* start(Socket.read(far))
    yield* pass(999)
    yield* Socket.writeAll(near, "x")
    expect([text(yield* Fiber.join(reader)), vi.getTimerCount()]).toEqual(["x", 1])
  }
  const reader = yield* start(reasonOf(Socket.read(far)))
  yield* pass(999)
  expect(isDone(reader)).toBe(false)
  yield* pass(1)
  expect(yield* Fiber.join(reader)).toBe("Timeout")
  yield* start(Effect.ignore(Socket.read(far)))
  yield* Socket.close(far)
  yield* settle
  expect(vi.getTimerCount()).toBe(0)
})

it("progress moves the deadline, and time with no call waiting does not count", function* () {
  const [near, far] = yield* timed
  for (let round = 0; round < 2; round++) {
    const reader = yield* start(Socket.readExact(far, 3))
    for (const byte of "abc") {
      yield* pass(900)
      yield* Socket.writeAll(near, byte)
      yield* settle
    }
    expect(text(yield* Fiber.join(reader))).toBe("abc")
    yield* pass(5000)
  }
})

it("each of two waiters counts from its own start, with the timeout that was set then", function* () {
  const [, far] = yield* timed
  const first = yield* start(reasonOf(Socket.read(far)))
  yield* pass(500)
  yield* Socket.set(far, Opt.ReadTimeout, 2000)
  const second = yield* start(reasonOf(Socket.read(far)))
  yield* pass(500)
  expect([yield* Fiber.join(first), isDone(second)]).toEqual(["Timeout", false])
  yield* pass(1499)
  expect(isDone(second)).toBe(false)
  yield* pass(1)
  expect(yield* Fiber.join(second)).toBe("Timeout")
})

it("a timeout beyond what a timer holds does not run out early", function* () {
  const [, far] = yield* timed
  yield* Socket.set(far, Opt.ReadTimeout, "30 days")
  const reader = yield* start(Socket.read(far))
  yield* pass(2 ** 31 + 1)
  expect(isDone(reader)).toBe(false)
})

it("a close that ends before its timeout leaves no timer behind", function* () {
  const [near, far] = yield* timed
  const closing = yield* start(Socket.closeGracefully(near))
  expect(vi.getTimerCount()).toBe(1)
  yield* Effect.andThen(Socket.close(far), Fiber.join(closing))
  expect(vi.getTimerCount()).toBe(0)
})
