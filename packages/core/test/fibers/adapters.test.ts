// A failed self-test costs only speed, so nothing else would notice one.
import { Effect } from "effect"
import { Opt, Socket } from "sockstate"
import { Fixtures } from "sockstate/testkit"
import { expect, test, vi } from "vitest"
import { advance, failureOf, isEffect4, itOnTestClock, start } from "../../../../test/support/effect.js"
import type { Adapter, Call } from "../../src/fibers/Adapter.js"
import { effect3 } from "../../src/fibers/effect3.js"
import { effect4 } from "../../src/fibers/effect4.js"
import { currentAdapter } from "../../src/fibers/fromOperation.js"
import { tested } from "../../src/fibers/selfTest.js"

const make = isEffect4 ? effect4 : effect3

test("the adapter is in use, unless SOCKSTATE_FIBERS asks for the public API", () => {
  expect(currentAdapter() === null).toBe(process.env["SOCKSTATE_FIBERS"] === "public")
})

itOnTestClock("a call with a timeout on a test clock is parked as any other is", function* () {
  const [client] = yield* Fixtures.tcpPair()
  yield* Socket.set(client, Opt.ReadTimeout, 1000)
  const adapter = currentAdapter()
  const started = adapter && vi.spyOn(adapter, "start")
  const read = yield* start(Socket.read(client))
  const count = started?.mock.calls.length
  started?.mockRestore()
  yield* advance(1000)
  expect([count ?? 1, (yield* failureOf(read)).reason]).toEqual([1, "Timeout"])
})

/** An adapter that sees each call with some of its members replaced. */
const seeing =
  (replace: (call: Call<any, any>) => object) =>
  (real: Adapter): Partial<Adapter> => ({
    start: (call, fiber) => {
      const replaced = replace(call)
      return real.start(
        new Proxy(call, { get: (_, key) => Reflect.get(key in replaced ? replaced : call, key) }),
        fiber
      )
    }
  })

const throwing = () => {
  throw new Error("no such member")
}

const flaws: Record<string, (real: Adapter) => Partial<Adapter>> = {
  "cannot be made": throwing,
  "cannot make an Effect": () => ({ makeEffect: throwing }),
  "recognises no fiber": () => ({ recognises: () => false }),
  "throws as a call starts": () => ({ start: throwing }),
  "never resumes a fiber": () => ({ start: () => Effect.never }),
  "gives the wrong value": seeing(() => ({ retry: () => "wrong" })),
  "does not tell a call of its interruption": seeing(() => ({ interrupted: () => {} })),
  "cannot be interrupted": (real) => ({
    start: (call, fiber) => Effect.uninterruptible(Effect.suspend(() => real.start(call, fiber)))
  })
}

const withFlaw = (flaw: (real: Adapter) => Partial<Adapter>) =>
  tested(() => {
    const real = make()
    return { ...real, ...flaw(real) }
  })

test("the self-test passes this major's adapter, and not the other's", () => {
  expect(withFlaw(seeing(() => ({})))).toBeDefined()
  expect(tested(isEffect4 ? effect3 : effect4)).toBeUndefined()
})

for (const [name, flaw] of Object.entries(flaws))
  test(`the self-test rejects an adapter that ${name}`, () => expect(withFlaw(flaw)).toBeUndefined())
