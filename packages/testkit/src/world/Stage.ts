import type { FaultKind, Plan } from "../model/planTypes.js"
import type { Streams } from "../model/Random.js"
import type { Chronicle } from "./Chronicle.js"
import type { Tally } from "./Tally.js"
import type { Timeline } from "./Timeline.js"

/** What the link and the injector of faults see of their network. */
export interface Stage {
  readonly plan: Plan
  readonly streams: Streams
  readonly timeline: Timeline
  readonly chronicle: Chronicle
  readonly struck: Tally<FaultKind>
  /** The plan's, in milliseconds. */
  readonly latency: number
  readonly jitter: number
  /** Once `Network.calm` has returned, no call fails and no datagram is lost by the plan. */
  readonly isCalm: boolean
  stir(): void
}
