// Chooses the partitions and crashes of one run, after its temperament. Most are chosen as the run goes, at the sends of
// its hosts. Each is written into the plan with the event that set it off, so the plan alone replays the run.
import type { Crash, Partition, Plan, Trigger } from "../model/planTypes.js"
import type { Random } from "../model/Random.js"
import type { Sighting } from "./Profile.js"
import type { Action, Habit, Temperament } from "./temperament.js"

export type Timed = Required<Pick<Plan, "partitions" | "crashes">>

/** In milliseconds, the latest start of a fault and its greatest length. */
export interface Bounds {
  readonly until: number
  readonly longest: number
}

const maxFaults = 60

export class Nemesis {
  /** The hosts that may crash. */
  readonly #servers: ReadonlyArray<string>
  readonly #pace: number
  /** When each fault so far ends. */
  readonly #ends: Array<number> = []
  #lastStrike = -Infinity

  constructor(
    private readonly random: Random,
    private readonly hosts: ReadonlyArray<string>,
    readonly temperament: Temperament,
    readonly bounds: Bounds
  ) {
    this.#servers = hosts.filter((host) => host !== "main")
    this.#pace = Math.min(temperament.pace, bounds.longest)
  }

  /** The faults that strike at set times. */
  timed(): Timed {
    const { bounds, random, temperament } = this
    const faults = Array.from({ length: temperament.timed }, () => {
      const after = Math.floor(
        random.chance(0.3) ? random.logUniform(1, bounds.until) : random.below(bounds.until)
      )
      return this.#fault(random.pick(temperament.actions), random.pick(this.#servers), undefined, { after })
    })
    return merged(faults)
  }

  #habitOf(shape: string): Habit | undefined {
    const { random } = this
    const { actions, breadth, habits } = this.temperament
    if (!habits.has(shape)) {
      const habit = {
        action: random.pick(actions),
        event: random.pick(["sending", "sent"] as const),
        strikesPeer: random.chance(0.2)
      }
      habits.set(shape, random.chance(breadth) ? habit : undefined)
    }
    return habits.get(shape)
  }

  /** The fault that an event sets off, if it does. */
  react({ event, gap, peer, shape, time }: Sighting): Timed | undefined {
    const { bounds, random } = this
    const { density, maxActive, wantsNews } = this.temperament
    if (time >= bounds.until || this.#ends.length >= maxFaults) return undefined
    const habit = this.#habitOf(shape)
    if (habit === undefined || (event.event !== "point" && event.event !== habit.event)) return undefined
    const novelty = Math.max(0.02, Math.min(1, gap / ((wantsNews ? 2 : 0.5) * this.#pace)) ** 2)
    if (!random.chance(density * novelty)) return undefined
    if (time === this.#lastStrike || this.#ends.filter((end) => end > time).length >= maxActive)
      return undefined
    const strikesPeer = peer !== undefined && peer !== "main" && (habit.strikesPeer || event.host === "main")
    const [host, other] = strikesPeer ? [peer, event.host] : [event.host, peer]
    if (host === "main") return undefined
    this.#lastStrike = time
    // The peer is struck before the message reaches it, or some time later.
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
    const { hosts, random } = this
    const scale = action === "restart" ? random.logUniform(1 / 64, 1 / 4) : random.logUniform(0.75, 4)
    const lasting = Math.ceil(Math.min(this.#pace * scale, this.bounds.longest))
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
    const everyone = this.temperament.sparesMain && this.#servers.length > 1 ? this.#servers : hosts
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
