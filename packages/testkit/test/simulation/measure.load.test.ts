// The measure of the search: with default options, explore finds each bug that is planted in three small systems, and
// passes them when they are right. SOCKSTATE_LONG=1 gives the right ones 2,000 runs on Effect 3.
import { Effect } from "effect"
import { Network } from "sockstate/testkit"
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest"
import * as gossip from "../../../../test/programs/subjects/gossip.mjs"
import * as raft from "../../../../test/programs/subjects/raft.mjs"
import * as rpc from "../../../../test/programs/subjects/rpc.mjs"
import { isEffect4 } from "../../../../test/support/effect.js"
import { shrinkLimits } from "../../src/simulation/shrink.js"

const runsWhenRight = process.env["SOCKSTATE_LONG"] && !isEffect4 ? 2000 : 60
const anHour = 3_600_000

beforeEach(() => {
  vi.spyOn(console, "error").mockImplementation(() => {})
  vi.spyOn(shrinkLimits, "runs", "get").mockReturnValue(0)
})
afterEach(() => void vi.restoreAllMocks())

for (const [name, { bugs, hosts, program }] of Object.entries({ raft, gossip, rpc }))
  describe(name, () => {
    for (const bug of bugs)
      test(
        `fails within 500 runs with the bug "${bug}", and its plan replays that`,
        { timeout: anHour },
        async () => {
          const found: any = await Effect.runPromise(
            Effect.flip(Network.explore(program(bug), { hosts, runs: 500 }))
          )
          const options = { clock: "auto", hosts, faults: found.plan } as const
          const again: any = await Effect.runPromise(Effect.flip(Network.run(program(bug), options)))
          expect(again.trace).toEqual(found.trace)
          expect(found.message).not.toMatch(/did not end in time|^None of/)
        }
      )

    test(`passes ${runsWhenRight} runs with no bug`, { timeout: anHour }, async () => {
      const { faults } = await Effect.runPromise(Network.explore(program(), { hosts, runs: runsWhenRight }))
      expect(faults.crash + faults.kill + faults.partition + faults.isolation).toBeGreaterThan(runsWhenRight)
    })
  })
