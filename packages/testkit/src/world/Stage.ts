import type { Plan } from "../model/planTypes.js"
import type { Random } from "../model/Random.js"
import type { Chronicle } from "./Chronicle.js"
import type { Timeline } from "./Timeline.js"

/** What the link and the injector of faults see of their network. */
export interface Stage {
  readonly plan: Plan
  readonly random: Random
  readonly timeline: Timeline
  readonly chronicle: Chronicle
  /** How many milliseconds the next packet travels. */
  delay(): number
  readonly hasJitter: boolean
  stir(): void
}
