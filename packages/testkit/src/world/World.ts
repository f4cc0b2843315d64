// One in-memory network: its hosts, its seed and its trace.
import type { UnmodelledError } from "../model/errors.js"
import type { Plan } from "../model/planTypes.js"
import { Random } from "../model/Random.js"
import { Injector } from "./Injector.js"
import { Link } from "./Link.js"
import type { Machine } from "./Machine.js"
import type { Stage } from "./Stage.js"
import type { Cancel, Timeline } from "./Timeline.js"

const traceLimit = 10_000

export class World implements Stage {
  readonly random: Random
  readonly link = new Link(this)
  readonly injector = new Injector(this)
  /** The first thing asked for that is not modelled. It fails the run even if the program swallows the defect. */
  unmodelled: UnmodelledError | undefined = undefined
  #trace: Array<string> = []
  readonly #retries = new Set<() => void>()
  #ids = 0

  constructor(
    readonly machines: ReadonlyMap<string, Machine>,
    readonly timeline: Timeline,
    readonly plan: Plan,
    readonly seed: number,
    /** In milliseconds. */
    readonly latency: number
  ) {
    this.random = new Random(seed)
  }

  get trace(): ReadonlyArray<string> {
    return this.#trace.slice(-traceLimit)
  }

  log(line: string): void {
    if (this.#trace.push(line) === 2 * traceLimit) this.#trace = this.#trace.slice(traceLimit)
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
