import type { Addr } from "@sockstate/core"
import type { DurationInput, TypeId } from "@sockstate/core/siblings"
import type { FaultKind, Plan, SeedOptions } from "./planTypes.js"

/** The requirement of the functions that steer an in-memory network. `layer`, `run` and `explore` provide it. */
export interface Network {
  readonly [TypeId]: "Network"
}

/** Which way of a link is meant. */
export interface LinkOptions {
  /** Only the way from the first host. Default false. */
  readonly oneWay?: boolean | undefined
}

/** One IP address or several. */
export type Ips = Addr.Ip | string | ReadonlyArray<Addr.Ip | string>

/** What a network is made of. */
export interface Options {
  /** Hosts by name, all on one link. A program starts on `"main"`, which by default has 198.51.100.1 and 2001:db8:ffff::1. */
  readonly hosts?: { readonly [name: string]: Ips } | undefined
  /** Names that resolve, beside each host's own and `"localhost"`. No other does. */
  readonly names?: { readonly [name: string]: Ips } | undefined
  readonly faults?: Plan | undefined
  /**
   * Whether a defect that nobody handles, in a handler of `serve` or a forked fiber, fails the run. Default true.
   * Under `layer` this covers only the apps of `host`.
   */
  readonly failOnDefect?: boolean | undefined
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
export interface ExploreOptions extends Omit<RunOptions, "clock" | "faults">, Pick<SeedOptions, "lossy"> {
  /** How many seeds to try. Default 100. `SOCKSTATE_RUNS` in the environment overrides it. */
  readonly runs?: number | undefined
  /** The first of them. Default 0. `SOCKSTATE_SEED` overrides it. */
  readonly seed?: number | undefined
  /** Keys that replace those of each drawn plan, such as `{ crashes: [] }`, or a function that changes it. */
  readonly faults?: Plan | ((drawn: Plan) => Plan) | undefined
  /** The latest start of a partition or crash, and its greatest length. By default both are fitted to the program. */
  readonly within?: DurationInput | undefined
  /** Marks of `Network.sometimes` that some run must reach, even if no run comes near them. */
  readonly sometimes?: ReadonlyArray<string> | undefined
}

/** What `explore` did, when no run failed. */
export interface Explored {
  readonly runs: number
  readonly runsPerSecond: number
  /** How often each kind of fault struck, in all runs together. */
  readonly faults: { readonly [Kind in FaultKind]: number }
  /** How often each `Network.sometimes` was reached. */
  readonly marks: { readonly [name: string]: number }
  /** How often each `Network.point` was passed. */
  readonly points: { readonly [name: string]: number }
}
