// Chooses the partitions and crashes of one run. Each run has a temperament of its own: a few kinds of fault, a pace and a
// density, since a bug that needs several faults of one kind hides among many others (swarm testing).
//
// Most faults are chosen as the run goes, on the events that start something new, such as a host's first vote in a
// while. Each is written into the plan with the event that set it off, so the plan alone replays the run.
import type { Crash, Partition, Plan, Trigger } from "../model/planTypes.js"
import { Random } from "../model/Random.js"
import type { Profile, Sighting } from "./Profile.js"

export type Timed = Required<Pick<Plan, "partitions" | "crashes">>

/** What the options of `explore` allow. */
export interface Bounds {
  readonly hosts: ReadonlyArray<string>
  readonly mayCrash: boolean
  readonly mayPartition: boolean
  /** In milliseconds, the latest start of a fault and its greatest length, if the user has fixed them. */
  readonly within: number | undefined
  readonly timeLimit: number | undefined
}

const crashes = ["crash", "restart", "kill", "pause"] as const
const partitions = ["isolation", "isolation", "cut", "split", "delay"] as const

type Action = (typeof crashes | typeof partitions)[number]

/** What is done at the events of one shape. */
interface Habit {
  readonly action: Action
  readonly event: "sending" | "sent"
  readonly strikesPeer: boolean
}

const maxFaults = 60
/** In milliseconds. A longer timer is seldom worth outlasting, since heartbeats make the wait costly. */
const longestTimer = 64_000

export class Nemesis {
  /** In milliseconds, the latest start of a fault. */
  readonly until: number
  readonly #random: Random
  /** The hosts that may crash. */
  readonly #servers: ReadonlyArray<string>
  readonly #actions: ReadonlyArray<Action>
  /** The length of a typical fault, and the greatest. */
  readonly #pace: number
  readonly #longest: number
  readonly #density: number
  /** The share of shapes that it strikes at. */
  readonly #breadth: number
  readonly #maxActive: number
  readonly #sparesMain: boolean
  readonly #habits = new Map<string, Habit | undefined>()
  /** When each fault so far ends. */
  readonly #ends: Array<number> = []

  constructor(
    private readonly seed: number,
    profile: Profile,
    private readonly bounds: Bounds
  ) {
    const random = (this.#random = Random.named(seed, "nemesis"))
    const length = Math.max(profile.length ?? 0, 1)
    const allowed = [...(bounds.mayCrash ? crashes : []), ...(bounds.mayPartition ? partitions : [])]
    this.#servers = bounds.hosts.filter((host) => host !== "main")
    const isIdle = allowed.length === 0 || this.#servers.length === 0
    this.#actions = Array.from({ length: isIdle ? 0 : random.pick([1, 2, 2, 3, 6]) }, () =>
      random.pick(allowed)
    )
    this.#longest = bounds.within ?? Math.min(4 * longestTimer, (bounds.timeLimit ?? Infinity) / 8)
    const timer = profile.timer(random, Math.min(this.#longest, longestTimer))
    this.#pace = timer ?? random.logUniform(1, length)
    const reach = Math.max(length * random.pick([1, 2, 4]), this.#pace * random.pick([2, 8]))
    this.until = Math.ceil(bounds.within ?? Math.min(reach, (bounds.timeLimit ?? Infinity) / 4))
    this.#density = random.pick([0.1, 0.3, 0.6, 0.9])
    this.#breadth = random.pick([0.25, 0.5, 1])
    this.#maxActive = random.pick([1, 2, 2, 3])
    this.#sparesMain = random.chance(0.6)
  }

  /** The faults that strike at set times. They reach what no event leads to, such as a quiet spell. */
  timed(): Timed {
    const random = this.#random
    const count = this.#actions.length === 0 ? 0 : random.pick([0, 1, 2, 4])
    const faults = Array.from({ length: count }, () => {
      const after = Math.floor(
        random.chance(0.3) ? random.logUniform(1, this.until) : random.below(this.until)
      )
      return this.#fault(random.pick(this.#actions), random.pick(this.#servers), undefined, { after })
    })
    return merged(faults)
  }

  #habitOf(shape: string): Habit | undefined {
    if (!this.#habits.has(shape)) {
      const random = Random.named(this.seed, shape)
      const habit = {
        action: random.pick(this.#actions),
        event: random.pick(["sending", "sent"] as const),
        strikesPeer: random.chance(0.3)
      }
      this.#habits.set(shape, random.chance(this.#breadth) ? habit : undefined)
    }
    return this.#habits.get(shape)
  }

  /** The fault that an event sets off, if it does. */
  react({ event, gap, peer, shape, time }: Sighting): Timed | undefined {
    if (this.#actions.length === 0 || time >= this.until || this.#ends.length >= maxFaults) return undefined
    const habit = this.#habitOf(shape)
    if (habit === undefined || (event.event !== "point" && event.event !== habit.event)) return undefined
    if (this.#ends.filter((end) => end > time).length >= this.#maxActive) return undefined
    const random = this.#random
    // A heartbeat is the same each time, and so is seldom worth a fault.
    const novelty = Math.max(0.02, Math.min(1, gap / (2 * this.#pace)) ** 2)
    if (!random.chance(this.#density * novelty)) return undefined
    const strikesPeer = peer !== undefined && peer !== "main" && (habit.strikesPeer || event.host === "main")
    const [host, other] = strikesPeer ? [peer, event.host] : [event.host, peer]
    if (host === "main") return undefined
    // The peer is struck once the message may have reached it, or before.
    const after = strikesPeer && random.chance(0.5) ? Math.round(random.logUniform(1, this.#pace)) : 0
    return this.#fault(habit.action, host, other, { on: event, ...(after > 0 && { after }) }, time)
  }

  #fault(
    action: Action,
    host: string,
    peer: string | undefined,
    start: { readonly on?: Trigger; readonly after?: number },
    now?: number
  ): Timed {
    const random = this.#random
    const scale = action === "restart" ? random.logUniform(1 / 64, 1 / 4) : random.logUniform(0.75, 4)
    const lasting = Math.ceil(Math.min(this.#pace * scale, this.#longest))
    const span = { ...start, lasting }
    if (now !== undefined) this.#ends.push(now + (start.after ?? 0) + lasting)
    const crash = (how: Crash["how"]): Timed => ({ partitions: [], crashes: [{ host, ...span, how }] })
    const cut = (
      side: ReadonlyArray<string>,
      others: ReadonlyArray<string>,
      more?: Partial<Partition>
    ): Timed => ({
      crashes: [],
      partitions: side.flatMap((a) => others.map((b): Partition => ({ between: [a, b], ...span, ...more })))
    })
    const everyone = this.#sparesMain && this.#servers.length > 1 ? this.#servers : this.bounds.hosts
    const rest = everyone.filter((each) => each !== host)
    const other = peer ?? random.pick(rest)
    switch (action) {
      case "restart":
        return crash(random.pick(["crash", "kill", "kill"] as const))
      case "isolation":
        return random.chance(0.8) ? cut([host], rest) : cut(rest, [host], { oneWay: true })
      case "split": {
        const far = rest.filter((each) => each === other || random.chance(0.5))
        const near = everyone.filter((each) => !far.includes(each))
        return cut(near, far.length > 0 ? far : [other])
      }
      case "cut":
        return cut(
          [host],
          [random.chance(0.7) ? other : random.pick(rest)],
          random.chance(0.3) ? { oneWay: true } : {}
        )
      case "delay":
        return cut([host], [other], { oneWay: true, delay: Math.ceil(lasting * random.logUniform(0.25, 1)) })
      default:
        return crash(action)
    }
  }
}

export const merged = (faults: ReadonlyArray<Timed>): Timed => ({
  partitions: faults.flatMap(({ partitions }) => partitions ?? []),
  crashes: faults.flatMap(({ crashes }) => crashes ?? [])
})
