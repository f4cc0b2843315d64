// All relays share one pipe, so what a failed splice(2) leaves in it must reach no other connection.
import { Effect, Fiber } from "effect"
import { randomBytes } from "node:crypto"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { describe, expect } from "vitest"
import { it, reasonOf, start } from "../../../../test/support/effect.js"
import { hasEdges } from "../../../../test/support/platform.js"
import { withDriver } from "../../../../test/support/sockets.js"

const bulk = randomBytes(4 << 20)

/** While `failure` is set, each splice leaves bytes in the pipe and fails with that errno. */
const sandbox = () => {
  const state = { failure: undefined as string | undefined, pipes: 0, failed: 0, spliced: 0 }
  const pair = withDriver((real) => ({
    pipe: (...args) => {
      state.pipes++
      return real.pipe!(...args)
    },
    splice: (from, to, readEnd, writeEnd, ...rest) => {
      if (state.failure === undefined) {
        state.spliced++
        return real.splice!(from, to, readEnd, writeEnd, ...rest)
      }
      state.failed++
      expect(real.write(writeEnd, Buffer.from("secret"), false, 0)).toBe(6)
      return -real.constants[state.failure]!
    }
  }))(Fixtures.tcpPair())
  const relay = Effect.gen(function* () {
    const [[origin, a], [b, client]] = [yield* pair, yield* pair]
    const relaying = yield* start(Socket.relay(a, b))
    const isDelivered = Effect.gen(function* () {
      yield* start(Effect.ignore(Socket.writeAll(origin, bulk)))
      return bulk.equals(yield* Socket.readExact(client, bulk.length))
    })
    return { isDelivered, relaying }
  })
  return { relay, state }
}

describe.runIf(hasEdges)("a splice", () => {
  it("that fails ends its own relay, and the others go on with a new pipe", function* () {
    const { relay, state } = sandbox()
    const [alice, bob] = [yield* relay, yield* relay]
    expect(yield* bob.isDelivered).toBe(true)
    state.failure = "ENOMEM"
    yield* start(Effect.ignore(alice.isDelivered))
    expect(yield* reasonOf(Fiber.join(alice.relaying))).toBe("OutOfMemory")
    Object.assign(state, { failure: undefined, spliced: 0 })
    expect(yield* bob.isDelivered).toBe(true)
    expect([state.pipes, state.spliced > 0]).toEqual([2, true])
  })

  for (const code of ["EPERM", "ENOSYS", "EINVAL"]) {
    it(`that is refused with ${code} is not tried again, and the relay copies instead`, function* () {
      const { relay, state } = sandbox()
      const [alice, bob] = [yield* relay, yield* relay]
      state.failure = code
      expect([yield* alice.isDelivered, yield* alice.isDelivered, state.failed]).toEqual([true, true, 1])
      state.failure = undefined
      expect([yield* bob.isDelivered, state.pipes]).toEqual([true, 2])
    })
  }
})
