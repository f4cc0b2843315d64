import type { Plan } from "../model/planTypes.js"
import type { Random } from "../model/Random.js"
import type { Timeline } from "./Timeline.js"

/** What the link and the injector of faults see of their network. */
export interface Stage {
  readonly plan: Plan
  readonly random: Random
  readonly timeline: Timeline
  readonly latency: number
  log(line: string): void
  stir(): void
}
