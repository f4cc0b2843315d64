// A plan from a seed. A released seed keeps its plan, so new draws go last.
import { wholeNumber } from "@sockstate/core/siblings"
import { millisOf } from "./plans.js"
import type { Crash, Partition, Plan, SeedOptions } from "./planTypes.js"
import { Random } from "./Random.js"

const timedFaults = (random: Random, hosts: ReadonlyArray<string>, within: number): Plan => {
  // Each power of ten is as likely as another, since a program's own pace is not known.
  const from = (least: number): number => Math.round(random.logUniform(least, within))
  // Half start at any time alike, or the end of a long run would seldom be struck.
  const span = (): Pick<Crash, "after" | "lasting"> => ({
    after: random.pick([from(1), random.below(within + 1)]),
    lasting: from(10)
  })
  const others = [...new Set(hosts)].filter((host) => host !== "main")
  const some = <A>(draw: () => A): Array<A> => Array.from({ length: others.length && random.below(4) }, draw)
  const all = ["main", ...others]
  return {
    shuffle: random.below(4) > 0,
    latency: random.pick([0, 1, 5, 20]),
    jitter: random.pick([0, 2, 10, 50]),
    partitions: some((): Partition => {
      const a = random.pick(all)
      return {
        between: [a, random.pick(all.filter((host) => host !== a))],
        ...span(),
        ...(random.pick([true, false]) && { oneWay: true })
      }
    }),
    crashes: some((): Crash => ({
      host: random.pick(others),
      ...span(),
      how: random.pick(["crash", "crash", "kill", "pause"] as const)
    }))
  }
}

export const drawPlan = (seed: number, options?: SeedOptions): Plan => {
  const random = new Random(seed)
  // Each fault is off in a quarter of the plans, since one can hide another.
  const upTo = (most: number): number => (random.below(4) * most) / 3
  return {
    seed,
    shortReads: upTo(0.75),
    shortWrites: upTo(0.75),
    duplication: upTo(0.1875),
    reordering: upTo(0.375),
    ...(options?.lossy === true && { loss: upTo(0.375), resets: upTo(0.046875) }),
    ...(options?.hosts !== undefined && timedFaults(random, options.hosts, withinOf(options)))
  }
}

/** In milliseconds. */
export const withinOf = ({ within }: Pick<SeedOptions, "within">): number =>
  wholeNumber("within, in milliseconds,", Math.ceil(millisOf("within", within ?? 10_000)), 1, 2 ** 40)
