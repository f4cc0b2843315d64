import { Effect, Fiber } from "effect"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { advance, failureOf, isDone, reasonOf, start, upTo } from "../../../../test/support/effect.js"
import { itInMemory } from "../../../../test/support/memory.js"
import { shake } from "../../../../test/support/tls.js"

const relaying = (options: object, pair: any = Fixtures.tcpPair()) =>
  Effect.gen(function* () {
    const [[client, near], [far, server]]: any = [yield* pair, yield* Fixtures.tcpPair()]
    return { client, server, fiber: yield* start(Socket.relay(near, far, options)) }
  })

for (const isEncrypted of [false, true])
  itInMemory(
    `halfCloseTimeout counts only after an end, and while nothing moves${isEncrypted ? ", under TLS" : ""}`,
    function* () {
      const { client, fiber, server } = yield* relaying(
        { halfCloseTimeout: 1000 },
        isEncrypted ? shake() : undefined
      )
      yield* advance("1 minute")
      yield* Socket.shutdown(client, "write")
      for (const _ of upTo(3)) yield* Effect.andThen(advance(900), Socket.writeAll(server, "x"))
      yield* advance(900)
      expect(isDone(fiber)).toBe(false)
      yield* advance(400)
      const error: any = yield* failureOf(fiber)
      expect(error).toMatchObject({ reason: "Timeout", aToB: 0, bToA: 3 })
      expect([error.side, error.message]).toEqual([undefined, expect.stringContaining("half-close timeout")])
    }
  )

itInMemory("a shorter idle timeout still holds after an end", function* () {
  const { client, fiber } = yield* relaying({ halfCloseTimeout: "1 minute", idleTimeout: 1000 })
  yield* Socket.shutdown(client, "write")
  yield* advance(1300)
  expect(((yield* failureOf(fiber)) as any).message).toContain("idle timeout")
})

itInMemory("a relay whose sides both end succeeds, and a timeout of zero is refused", function* () {
  const { client, fiber, server } = yield* relaying({ halfCloseTimeout: 1000 })
  yield* Effect.andThen(Socket.shutdown(client, "write"), Socket.shutdown(server, "write"))
  expect(yield* Fiber.join(fiber)).toEqual({ aToB: 0, bToA: 0 })
  expect(yield* reasonOf(Fiber.join((yield* relaying({ halfCloseTimeout: 0 })).fiber) as any)).toBe(
    "InvalidArgument"
  )
})
