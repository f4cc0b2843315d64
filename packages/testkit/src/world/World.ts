// One in-memory network: its hosts, its seed and its trace.
import type { UnmodelledError } from "../model/errors.js"
import { millisOf } from "../model/plans.js"
import type { Plan } from "../model/planTypes.js"
import { Random } from "../model/Random.js"
import { Chronicle } from "./Chronicle.js"
import { Injector } from "./Injector.js"
import { Life } from "./Life.js"
import { Link } from "./Link.js"
import type { Machine } from "./Machine.js"
import type { Stage } from "./Stage.js"
import type { Cancel, Timeline } from "./Timeline.js"

export class World implements Stage {
  readonly random: Random
  readonly chronicle: Chronicle
  /** That of the program itself, which nothing stops. */
  readonly life: Life
  readonly link = new Link(this)
  readonly injector = new Injector(this)
  /** The first thing asked for that is not modelled. It fails the run even if the program swallows the defect. */
  unmodelled: UnmodelledError | undefined = undefined
  /** Told of a failure outside the program's own fiber. */
  onFailure: (cause: unknown, who: string | undefined) => void = () => {}
  readonly #latency: number
  readonly #jitter: number
  /** Apart from the faults' chances, so that a plan without some of them keeps its delays. */
  readonly #delays: Random
  readonly #retries = new Set<() => void>()
  #ids = 0

  constructor(
    readonly machines: ReadonlyMap<string, Machine>,
    readonly timeline: Timeline,
    readonly plan: Plan,
    readonly seed: number
  ) {
    this.random = new Random(seed)
    this.chronicle = new Chronicle(timeline)
    this.life = new Life(timeline)
    this.#latency = millisOf("latency", plan.latency)
    this.#jitter = millisOf("jitter", plan.jitter)
    this.#delays = new Random(seed ^ 0x5bd1e995)
  }

  get hasJitter(): boolean {
    return this.#jitter > 0
  }

  delay(): number {
    return this.#latency + (this.hasJitter ? this.#delays.next() * this.#jitter : 0)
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

  choose<A>(what: string, choices: ReadonlyArray<A>): A | undefined {
    if (choices.length < 2) return choices[0]
    this.chance(`the kernel picks ${what}`)
    return choices[this.random.below(choices.length)]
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
