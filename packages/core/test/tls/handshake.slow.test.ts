import { Effect, Exit } from "effect"
import { Socket, Tls } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect } from "vitest"
import { interruptedAtStep, it, reasonOf } from "../../../../test/support/effect.js"
import { identity, trusting } from "../../../../test/support/tls.js"

it("an interruption at any step leaves the socket untouched, closed, or the caller's", function* () {
  const states: Array<string> = []
  for (let step = 1; ; step++) {
    const exit = yield* Effect.scoped(
      Effect.gen(function* () {
        const [near, far] = yield* Fixtures.unixPair("stream")
        yield* Effect.forkScoped(Effect.ignore(Tls.server(far, identity)))
        const exit = yield* interruptedAtStep(Tls.client(near, trusting), step)
        const reason = yield* reasonOf(Socket.tryRead(near))
        // Within the last few steps it has succeeded, and its result is dropped as any other would be.
        states.push(reason)
        return exit
      })
    )
    if (Exit.isSuccess(exit)) break
  }
  expect(states.join(" ")).toMatch(/^(WouldBlock ){0,12}(Closed ){20,}(Stale ?){1,16}$/)
})
