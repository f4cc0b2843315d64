import { Effect } from "effect"
import { describe, expect, test } from "vitest"
import { errorOf } from "../../../../test/support/simulation.js"

describe("virtual time", () => {
  test("gives up on finalizers that never end, and its limit hides no deadlock", async () => {
    const spin = Effect.forever(Effect.sleep(1000))
    const endless = await errorOf(
      function* () {
        yield* Effect.ensuring(spin, spin)
      },
      { timeLimit: 5000 }
    )
    const stuck = await errorOf(
      function* () {
        yield* Effect.never
      },
      { timeLimit: 5000 }
    )
    expect([endless.cause.message, stuck.cause._tag]).toEqual([
      expect.stringContaining("timeLimit"),
      "DeadlockError"
    ])
  })
})
