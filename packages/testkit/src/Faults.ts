import type { Plan } from "./model/planTypes.js"
import { Random } from "./model/Random.js"

export type { Failure, Fate, Partition, Plan, Syscall } from "./model/planTypes.js"

/** Options of {@link fromSeed}. */
export interface SeedOptions {
  /** Also lose datagrams and reset connections. Default false. */
  readonly lossy?: boolean | undefined
}

/**
 * A plan drawn from a seed. Unless it is `lossy`, all data arrives, though in any pieces, and datagrams in any
 * order and perhaps twice. It has no latency, so it needs nobody to advance a test clock.
 */
export const fromSeed = (seed: number, options?: SeedOptions): Plan => {
  const random = new Random(seed)
  // Each fault is off in a quarter of the plans, since one can hide another.
  const upTo = (most: number): number => (random.below(4) * most) / 3
  return {
    seed,
    shortReads: upTo(0.75),
    shortWrites: upTo(0.75),
    duplication: upTo(0.1875),
    reordering: upTo(0.375),
    ...(options?.lossy === true && { loss: upTo(0.375), resets: upTo(0.046875) })
  }
}
