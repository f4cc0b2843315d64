// Fault plans. A released seed keeps its plan, so without `hosts` nothing may be added or moved.
import type { Arbitrary } from "fast-check"
import { withinOf } from "../model/drawPlan.js"
import { checked } from "../model/plans.js"
import type { Crash, Failure, Partition, Plan, SeedOptions } from "../model/planTypes.js"
import type { FastCheck } from "./FastCheck.js"

export const pieceSizes = (fc: FastCheck): Arbitrary<Array<number>> =>
  fc.array(
    fc.oneof({ withCrossShrink: true }, fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 2048 })),
    { maxLength: 12 }
  )

const failures: ReadonlyArray<Pick<Failure, "call" | "code">> = [
  { call: "recv", code: "ECONNRESET" },
  { call: "recv", code: "ETIMEDOUT" },
  { call: "send", code: "EPIPE" },
  { call: "send", code: "ENOBUFS" },
  { call: "connect", code: "ECONNREFUSED" },
  { call: "connect", code: "ENETUNREACH" },
  { call: "accept", code: "EMFILE" },
  { call: "accept", code: "ECONNABORTED" },
  { call: "socket", code: "EMFILE" }
]

const withoutDefaults = <A extends object>(whole: A): A =>
  Object.fromEntries(
    Object.entries(whole).filter(
      ([key, value]) => key === "seed" || (Array.isArray(value) ? value.length > 0 : Boolean(value))
    )
  ) as A

const timedFaults = (
  fc: FastCheck,
  hosts: ReadonlyArray<string>,
  within: number
): Record<string, Arbitrary<unknown>> => {
  // Some are scaled down, since a program's own pace is not known.
  const from = (least: number): Arbitrary<number> =>
    fc
      .tuple(fc.integer({ min: least, max: within }), fc.constantFrom(0, 0, 0, 3, 6, 9))
      .map(([millis, halvings]) => Math.max(least, Math.floor(millis / 2 ** halvings)))
  const span = { after: from(0), lasting: from(1) }
  const pace = { latency: fc.nat(20), jitter: fc.nat(50), shuffle: fc.boolean() }
  const others = [...new Set(hosts)].filter((host) => host !== "main")
  if (others.length === 0) return pace
  const all = ["main", ...others]
  const pairs = all.flatMap((a) => all.filter((b) => b !== a).map((b) => [a, b] as const))
  const partition = fc.record({ between: fc.constantFrom(...pairs), ...span, oneWay: fc.boolean() })
  const how = fc.constantFrom(undefined, undefined, "kill" as const, "pause" as const)
  const crash = fc.record({ host: fc.constantFrom(...others), ...span, how })
  return {
    ...pace,
    partitions: fc.array(partition.map<Partition>(withoutDefaults), { maxLength: 3 }),
    crashes: fc.array(crash.map<Crash>(withoutDefaults), { maxLength: 3 })
  }
}

export const plans = (fc: FastCheck, options: SeedOptions = {}): Arbitrary<Plan> => {
  const { hosts, lossy = false } = options
  const chance = (most: number): Arbitrary<number> => fc.nat(3).map((steps) => (steps * most) / 3)
  const failure = fc
    .tuple(fc.constantFrom(...failures), fc.integer({ min: 1, max: 8 }))
    .map(([what, nth]) => ({ ...what, nth }))
  // Chances come first, so that they shrink away before the scripts, which say more.
  const plan = fc.record({
    shortReads: chance(0.75),
    shortWrites: chance(0.75),
    duplication: chance(0.1875),
    reordering: chance(0.375),
    ...(lossy && {
      loss: chance(0.375),
      resets: chance(0.046875),
      errors: fc.array(failure, { maxLength: 2 })
    }),
    ...(hosts !== undefined &&
      timedFaults(
        fc,
        hosts,
        checked(() => withinOf(options))
      )),
    seed: fc.nat(),
    writeSizes: pieceSizes(fc),
    readSizes: pieceSizes(fc),
    datagrams: fc.array(fc.constantFrom("deliver", "duplicate", "delay", lossy ? "lose" : "deliver"), {
      maxLength: 6
    })
  })
  return plan.map((whole) => withoutDefaults(whole as Plan))
}
