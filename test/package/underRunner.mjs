// Several copies of this run in one process, under test runners that evaluate the package afresh for each file.
import { Effect } from "effect"
import { Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"

test("a read that has to wait is woken", async () => {
  const exchange = Effect.gen(function* () {
    const [near, far] = yield* Fixtures.tcpPair()
    setTimeout(() => Effect.runFork(Socket.writeAll(far, "woken")))
    return yield* Socket.readExact(near, 5)
  })
  expect(String(Buffer.from(await Effect.runPromise(Effect.scoped(exchange))))).toBe("woken")
})
