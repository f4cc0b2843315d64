// One in-memory network: its hosts, its seed and its trace.
import type { UnmodelledError } from "../model/errors.js"
import { millisOf } from "../model/plans.js"
import type { FaultKind, Plan } from "../model/planTypes.js"
import type { Streams } from "../model/Random.js"
import type { Defects } from "../runtime/defects.js"
import { Chronicle } from "./Chronicle.js"
import { Events } from "./Events.js"
import { Injector } from "./Injector.js"
import { Life } from "./Life.js"
import { Link } from "./Link.js"
import type { Machine } from "./Machine.js"
import type { Stage } from "./Stage.js"
import { Tally } from "./Tally.js"
import type { Cancel, Timeline } from "./Timeline.js"

export class World implements Stage {
  readonly chronicle: Chronicle
  /** That of the program itself, which nothing stops. */
  readonly life: Life
  readonly link = new Link(this)
  readonly injector = new Injector(this)
  readonly events = new Events()
  readonly struck = new Tally<FaultKind>()
  /** How often each `Network.sometimes` was reached, and each `Network.point`. */
  readonly marks = new Tally()
  readonly points = new Tally()
  readonly latency: number
  readonly jitter: number
  isCalm = false
  /** The first thing asked for that is not modelled. It fails the run even if the program swallows the defect. */
  unmodelled: UnmodelledError | undefined = undefined
  /** Told of a failure outside the program's own fiber. */
  onFailure: (cause: unknown, who: string | undefined) => void = () => {}
  readonly #retries = new Set<() => void>()
  #ids = 0

  constructor(
    readonly machines: ReadonlyMap<string, Machine>,
    readonly timeline: Timeline,
    /** A search adds faults to it as the run goes. */
    public plan: Plan,
    readonly seed: number,
    readonly streams: Streams,
    /** Undefined if defects are no failure. */
    readonly defects: Defects | undefined,
    /** Whether that goes for the program's own fibers too, or only for those of apps. */
    judgesMain: boolean
  ) {
    this.chronicle = new Chronicle(timeline)
    this.life = new Life(timeline, "main", this.events, judgesMain ? defects : undefined)
    this.latency = millisOf("latency", plan.latency)
    this.jitter = millisOf("jitter", plan.jitter)
  }

  log(line: string): void {
    this.chronicle.log(line)
  }

  fail(cause: unknown, who?: string): void {
    this.onFailure(cause, who)
  }

  nextId(): number {
    return ++this.#ids
  }

  ownerOf(ip: string): Machine | undefined {
    return [...this.machines.values()].find(({ ips }) => ips.includes(ip))
  }

  /** Notes that the real kernel might as well have done something else. */
  chance(what: string): void {
    this.log(`by chance: ${what}`)
  }

  choose<A>({ name }: Machine, what: string, choices: ReadonlyArray<A>): A | undefined {
    if (choices.length < 2) return choices[0]
    this.chance(`the kernel picks ${what}`)
    return this.streams.of("kernel", name).pick(choices)
  }

  /** Stands in for a pause before a retry, which on a test clock might never end. */
  whenStirred(retry: () => void): Cancel {
    this.#retries.add(retry)
    return () => void this.#retries.delete(retry)
  }

  /** Something happened that could make a retry succeed. */
  stir(): void {
    this.timeline.soon(() => {
      const retries = [...this.#retries]
      this.#retries.clear()
      for (const retry of retries) retry()
    })
  }
}
