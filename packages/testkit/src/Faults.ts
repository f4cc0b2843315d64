import { drawPlan } from "./model/drawPlan.js"
import { checked } from "./model/plans.js"
import type { Plan, SeedOptions } from "./model/planTypes.js"

export type {
  Crash,
  Failure,
  Fate,
  FaultKind,
  Partition,
  Plan,
  SeedOptions,
  Syscall,
  Trigger
} from "./model/planTypes.js"

/**
 * A plan drawn from a seed. Unless it is `lossy`, all data arrives, though in any pieces, and datagrams in any
 * order and perhaps twice. Without `hosts` nothing in it takes time, so it needs nobody to advance a test clock.
 */
export const fromSeed = (seed: number, options?: SeedOptions): Plan => checked(() => drawPlan(seed, options))
