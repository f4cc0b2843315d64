// The style of one run's faults. Each run has a few kinds of fault, one pace and one density, since a bug that needs
// several faults of one kind hides among many others. This is known as swarm testing.
import type { Random } from "../model/Random.js"
import type { Profile } from "./Profile.js"

/** A `"restart"` is a crash or a kill that ends quickly. */
export const crashes = ["crash", "restart", "restart", "kill", "pause"] as const
export const partitions = ["isolation", "isolation", "isolation", "cut", "split", "delay"] as const

export type Action = (typeof crashes | typeof partitions)[number]

/** What is done at the events of one shape. */
export interface Habit {
  readonly action: Action
  readonly event: "sending" | "sent"
  readonly strikesPeer: boolean
}

export interface Temperament {
  readonly actions: ReadonlyArray<Action>
  /** In milliseconds, the length of a typical fault. */
  readonly pace: number
  /** The share of the profile's horizon during which faults begin. */
  readonly reach: number
  /** The chance that an event with a habit sets off a fault. */
  readonly density: number
  /** The share of shapes that have a habit. */
  readonly breadth: number
  /** Whether it passes over a message that its host has sent lately, such as a heartbeat. */
  readonly wantsNews: boolean
  readonly maxActive: number
  /** How many faults strike at set times. They reach what no event leads to, such as a quiet spell. */
  readonly timed: number
  /** Whether a host that is cut off can still be reached by "main", which mostly has the clients. */
  readonly sparesMain: boolean
  /** For each shape met so far. Undefined leaves it alone. */
  readonly habits: Map<string, Habit | undefined>
}

export const drawTemperament = (
  random: Random,
  profile: Profile,
  allowed: ReadonlyArray<Action>
): Temperament => ({
  actions: Array.from({ length: random.pick([1, 2, 2, 3, 6]) }, () => random.pick(allowed)),
  pace: (random.chance(0.9) ? profile.timer(random) : undefined) ?? random.logUniform(1, profile.horizon),
  reach: random.pick([0.25, 0.75, 0.75]),
  density: random.pick([0.2, 0.5, 0.7, 0.9]),
  breadth: random.pick([0.25, 0.5, 1]),
  wantsNews: random.chance(0.6),
  maxActive: random.pick([1, 2, 2, 3]),
  timed: random.pick([0, 1, 2, 4]),
  sparesMain: random.chance(0.7),
  habits: new Map()
})

const mutationRate = 0.2

/** A temperament like `parent`, with some of its traits taken from `other`, and some of its habits forgotten. */
export const mutate = (random: Random, parent: Temperament, other: Temperament): Temperament => {
  const traits = Object.entries(other).filter(() => random.chance(mutationRate))
  const habits = new Map([...parent.habits].filter(() => !random.chance(mutationRate)))
  return { ...parent, ...Object.fromEntries(traits), habits }
}
