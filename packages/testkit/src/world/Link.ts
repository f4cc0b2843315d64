// The one link that joins all hosts: latency, partitions, and what befalls datagrams.
import type { Fate } from "../model/planTypes.js"
import type { Machine } from "./Machine.js"
import type { Stage } from "./Stage.js"

type Arrive = () => void

const keyOf = (a: Machine, b: Machine): string => [a.name, b.name].sort().join("\0")

export class Link {
  /** Told whenever a partition begins or ends. */
  readonly observers = new Set<() => void>()
  /** For each partition, the TCP segments that will be sent again once it heals. */
  readonly #cuts = new Map<string, Array<Arrive>>()
  readonly #travelling: Array<Arrive> = []
  #datagrams = 0

  constructor(private readonly world: Stage) {}

  isCut(a: Machine, b: Machine): boolean {
    return this.#cuts.size > 0 && this.#cuts.has(keyOf(a, b))
  }

  cut(a: Machine, b: Machine): void {
    if (this.isCut(a, b)) return
    this.world.log(`the link between ${a.name} and ${b.name} is cut`)
    this.#cuts.set(keyOf(a, b), [])
    for (const observer of this.observers) observer()
  }

  heal(a: Machine, b: Machine): void {
    const held = this.#cuts.get(keyOf(a, b))
    if (held === undefined) return
    this.world.log(`the link between ${a.name} and ${b.name} is healed`)
    this.#cuts.delete(keyOf(a, b))
    for (const observer of this.observers) observer()
    for (const arrive of held) this.#travel(arrive)
  }

  /** Delivers once, and in order. */
  reliably(from: Machine, to: Machine, arrive: Arrive): void {
    if (this.isCut(from, to)) this.#cuts.get(keyOf(from, to))!.push(arrive)
    else this.#travel(arrive)
  }

  /** Delivers any number of times, and in any order. */
  unreliably(from: Machine, to: Machine, arrive: Arrive): void {
    const fate = this.isCut(from, to) ? "lose" : this.#nextFate()
    if (fate !== "deliver") this.world.log(`fault: ${fate} the next datagram from ${from.name} to ${to.name}`)
    if (fate === "lose") return
    if (fate === "delay") return this.#overtaken(1 + this.world.random.below(8), () => this.#travel(arrive))
    this.#travel(arrive)
    if (fate === "duplicate") this.#travel(arrive)
  }

  #nextFate(): Fate {
    const { plan, random } = this.world
    const scripted = plan.datagrams?.[this.#datagrams++]
    if (scripted !== undefined) return scripted
    if (random.chance(plan.loss)) return "lose"
    if (random.chance(plan.duplication)) return "duplicate"
    return random.chance(plan.reordering) ? "delay" : "deliver"
  }

  // By turns rather than time, so that reordering works on a test clock that nobody advances.
  #overtaken(turns: number, send: () => void): void {
    this.world.timeline.soon(turns === 1 ? send : () => this.#overtaken(turns - 1, send))
  }

  #travel(arrive: Arrive): void {
    const { latency, timeline } = this.world
    if (latency === 0) return arrive()
    this.#travelling.push(arrive)
    // Whichever timer fires, the oldest packet arrives.
    timeline.after(latency, () => this.#travelling.shift()!())
  }
}
