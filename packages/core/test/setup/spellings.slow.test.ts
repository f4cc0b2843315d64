import { Effect } from "effect"
import fc from "fast-check"
import { Tcp, Udp, Unix } from "sockstate"
import { Network } from "sockstate/testkit"
import { expect, test } from "vitest"

test("any input gives a socket or a typed error", async () => {
  const pieces = fc.constantFrom(..."tcp:// unix: \" ' : * [ ] ::1 80 / , % # @ localhost \n".split(" "))
  const leaf = fc.oneof(
    fc.array(pieces).map((all) => all.join("")),
    fc.anything({ withNullPrototype: true, withBigInt: true })
  )
  const input = fc.oneof(leaf, fc.dictionary(fc.constantFrom("host", "port", "path", "href"), leaf))
  const calls: Array<any> = [Tcp.listen, Tcp.listenAll, Tcp.connect, Udp.bind, Unix.listen, Unix.connect]
  const program = Effect.forEach(fc.sample(input, { seed: 2, numRuns: 400 }), (given) =>
    Effect.forEach(calls, (call) =>
      Effect.scoped(
        Effect.match(call(given), { onSuccess: () => "made", onFailure: (error: any) => error._tag })
      )
    )
  )
  const outcomes = new Set(((await Effect.runPromise(Network.run(program as any))) as any).flat())
  expect(outcomes).toEqual(new Set(["made", "BindError", "ConnectError"]))
})
