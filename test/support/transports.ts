import type { Effect } from "effect"
import { Fixtures } from "sockstate/testkit"
import { describe } from "vitest"
import { itOnTestClock } from "./effect.js"
import { itInMemory } from "./memory.js"

type Test = (name: string, body: () => Generator<any, void, any>) => void

/** Defines a suite for TCP and Unix streams, on the kernel and in memory. All run on a test clock. */
export const onEveryStream = (
  suite: (it: Test, pair: Effect.Effect<any, any, any>, isTcp: boolean) => void
) => {
  for (const [place, it] of Object.entries({ "the kernel": itOnTestClock, memory: itInMemory })) {
    describe(`TCP in ${place}`, () => suite(it, Fixtures.tcpPair(), true))
    describe(`Unix in ${place}`, () => suite(it, Fixtures.unixPair("stream"), false))
  }
}
