// When a server accepts, and when it holds back.
import { Effect, Fiber } from "effect"
import { Socket, Tcp } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { advance, itOnTestClock as it, settle, start, until } from "../../../../test/support/effect.js"
import { withDriver } from "../../../../test/support/sockets.js"

it("the pause after a failed accept doubles up to a second, and starts over once one succeeds", function* () {
  const seen = { attempts: 0, reports: 0, handled: 0 }
  let isExhausted = true
  const limited = withDriver((real) => ({
    now: undefined,
    accept: (...args) => {
      if (isExhausted) seen.attempts++
      return isExhausted ? -real.constants["EMFILE"]! : real.accept(...args)
    }
  }))
  const { address, listener } = yield* limited(Fixtures.tcpListener())
  const handler = () =>
    Effect.andThen(
      Effect.sync(() => seen.handled++),
      Effect.never
    )
  yield* start(Socket.serve(listener, handler, { onError: () => Effect.sync(() => seen.reports++) }))
  function* expectPauses(...pauses: Array<number>) {
    for (const pause of pauses) {
      const before = seen.attempts
      yield* advance(pause - 1)
      expect(seen.attempts).toBe(before)
      yield* advance(1)
      expect(seen.attempts).toBe(before + 1)
    }
  }
  yield* expectPauses(5, 10, 20, 40, 80, 160, 320, 640, 1000, 1000)

  isExhausted = false
  yield* Effect.andThen(Tcp.connect(address), advance(1000))
  yield* Effect.andThen(
    until(() => seen.handled === 1),
    settle
  )
  seen.attempts = 0
  isExhausted = true
  yield* Effect.andThen(
    Tcp.connect(address),
    until(() => seen.attempts > 0)
  )
  yield* expectPauses(5, 10)
  expect(seen.reports).toBe(2)
})

it("closeListener leaves queued clients to a clone of the listener", function* () {
  let isDeaf = true
  // Its edges are lost, so the client stays queued until the server stops.
  const deaf = withDriver((real) => ({ watch: (...args) => (isDeaf ? 0 : real.watch(...args)) }))
  const { address, listener } = yield* deaf(Fixtures.tcpListener())
  const clone = yield* Socket.clone(listener)
  let handled = 0
  const options = { closeListener: true, drainTimeout: "1 minute" } as const
  const server = yield* start(Socket.serve(listener, () => Effect.sync(() => handled++), options))
  yield* Effect.andThen(Tcp.connect(address), settle)
  yield* Fiber.interrupt(server)
  expect(handled).toBe(0)
  isDeaf = false
  yield* Socket.accept(clone)
})
