// What the runs so far have shown of a program: how long it takes, how long it sleeps, and what its hosts send.
import type { Trigger } from "../model/planTypes.js"
import type { Random } from "../model/Random.js"
import type { Listener, Message } from "../world/Events.js"
import { Tally } from "../world/Tally.js"
import { Shapes } from "./Shapes.js"

/** An event, with what the search knows of it. */
export interface Sighting {
  readonly event: Trigger
  readonly peer: string | undefined
  /** Messages of one type have one shape, and so have the points of one name. */
  readonly shape: string
  /** In milliseconds: when it happened, and how long the host had not sent this shape to this peer. */
  readonly time: number
  readonly gap: number
}

/** Listens to one run. */
export interface Recorder extends Listener {
  /** Learns from the run, which has ended, and gives a score for how unusual it was. */
  finish(): number
}

const maxSightings = 20_000
/** A run may make this many times the sends and sleeps of the first, and always this many. */
const budget = { factor: 4, least: 1500 }

export class Profile {
  /** In milliseconds, how long the program takes with no partition or crash. Undefined before the first run. */
  length: number | undefined = undefined
  /** The events of that run. */
  readonly sightings: Array<Sighting> = []
  /**
   * In milliseconds, how long a run can be within its budget. A program that idles through a fault can be given long ones,
   * and one with heartbeats cannot. So this grows only as longer runs turn out to be cheap.
   */
  horizon = 0
  #budget = 0
  #longestRun = 0
  /** How often each length of sleep was seen, by its power of two. */
  readonly #sleeps = new Map<number, number>()
  readonly #shapes: Shapes
  /** How often a host has followed one shape with another. */
  readonly #turns = new Tally()
  #runs = 0

  constructor(hosts: ReadonlyArray<string>) {
    this.#shapes = new Shapes(hosts)
  }

  recorder(now: () => number, onSighting: (sighting: Sighting) => void): Recorder {
    const lastSeen = new Map<string, number>()
    const lastShape = new Map<string, string>()
    const turns = new Tally()
    const underWay = new WeakMap<Message, Pick<Sighting, "gap" | "shape">>()
    let cost = 1
    const classify = (event: Trigger, message: Message | undefined): Pick<Sighting, "gap" | "shape"> => {
      const shape = message === undefined ? `point ${event.name}` : String(this.#shapes.of(message.data))
      const route = `${event.host}>${message?.peer}`
      const known = { shape, gap: now() - (lastSeen.get(route + shape) ?? -Infinity) }
      if (lastShape.get(route) !== shape) turns.add(`${lastShape.get(route)} ${shape}`)
      lastShape.set(route, shape)
      lastSeen.set(route + shape, now())
      if (message !== undefined) underWay.set(message, known)
      cost++
      return known
    }
    return {
      onSleep: (millis) => {
        const power = Math.round(Math.log2(millis))
        if (millis >= 1 && millis < Infinity) this.#sleeps.set(power, (this.#sleeps.get(power) ?? 0) + 1)
        cost++
      },
      onEvent: (event, message) => {
        const { gap, shape } = (message && underWay.get(message)) ?? classify(event, message)
        const sighting = { event, peer: message?.peer, time: now(), gap, shape }
        if (this.length === undefined && this.sightings.length < maxSightings) this.sightings.push(sighting)
        onSighting(sighting)
      },
      finish: () => this.#learn(Math.max(now(), 1), cost, turns)
    }
  }

  #learn(length: number, cost: number, turns: Tally): number {
    if (this.length === undefined) this.#budget = Math.max(budget.factor * cost, budget.least)
    this.length ??= length
    if (length >= Math.min(this.#longestRun, this.horizon) / 2)
      this.horizon = Math.max(this.length, length * Math.min(4, this.#budget / cost))
    this.#longestRun = Math.max(this.#longestRun, length)
    this.#runs++
    // Each turn counts by how much more often this run took it than the average run.
    let score = 0
    for (const [turn, count] of turns.counts)
      score += Math.log1p(count / (this.#turns.add(turn, count) / this.#runs + 0.5))
    return score / Math.max(1, cost / this.#budget)
  }

  /** One of the lengths for which the program sleeps, such as a timeout or a period. Frequent ones are more likely. */
  timer(random: Random): number | undefined {
    const weighed = [...this.#sleeps].map(([power, count]) => ({ power, weight: count ** 0.25 }))
    let left = random.next() * weighed.reduce((sum, { weight }) => sum + weight, 0)
    const chosen = weighed.find(({ weight }) => (left -= weight) <= 0)
    return chosen && 2 ** chosen.power
  }
}
