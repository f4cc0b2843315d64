import type { Addr } from "@sockstate/core"
import type { DurationInput } from "@sockstate/core/siblings"
import type { Plan, SeedOptions } from "./planTypes.js"

/** One IP address or several. */
export type Ips = Addr.Ip | string | ReadonlyArray<Addr.Ip | string>

/** What a network is made of. */
export interface Options {
  /** Hosts by name, all on one link. A program starts on `"main"`, which by default has 198.51.100.1 and 2001:db8:ffff::1. */
  readonly hosts?: { readonly [name: string]: Ips } | undefined
  /** Names that resolve, beside each host's own and `"localhost"`. No other does. */
  readonly names?: { readonly [name: string]: Ips } | undefined
  readonly faults?: Plan | undefined
}

/** Options of `run`. */
export interface RunOptions extends Options {
  /**
   * `"auto"` gives the program a virtual Clock, which starts at 0 and jumps ahead whenever every fiber waits, and
   * seeds Effect's Random. If nothing can ever wake, the run fails with a `DeadlockError` as its cause.
   */
  readonly clock?: "auto" | undefined
  /** Fail, with the trace, if the program has not ended after this much real time. By default it may take any. */
  readonly timeout?: DurationInput | undefined
  /** The same in the network's time. It ends a program that is stuck while timers go on. */
  readonly timeLimit?: DurationInput | undefined
}

/** Options of `explore`. The `timeout` is for each run, and by default 10 seconds. */
export interface ExploreOptions extends Omit<RunOptions, "clock" | "faults">, Omit<SeedOptions, "hosts"> {
  /** How many seeds to try. Default 100. */
  readonly runs?: number | undefined
  /** The first of them. Default 0. */
  readonly seed?: number | undefined
  /** Keys that replace those of each drawn plan, such as `{ crashes: [] }`, or a function that changes it. */
  readonly faults?: Plan | ((drawn: Plan) => Plan) | undefined
}

/** What `explore` did, when no run failed. */
export interface Explored {
  readonly runs: number
  readonly runsPerSecond: number
}
