// Gives each run its nemesis. Some runs have a new temperament. The others have a variation of one whose run was
// unusual, which steers the search toward the pace and the faults that make this program do what it seldom does.
import { Random } from "../model/Random.js"
import { Nemesis } from "./Nemesis.js"
import type { Profile } from "./Profile.js"
import { crashes, drawTemperament, mutate, partitions, type Temperament } from "./temperament.js"

/** What the options of `explore` allow. Times are in milliseconds. */
export interface Limits {
  readonly hosts: ReadonlyArray<string>
  readonly mayCrash: boolean
  readonly mayPartition: boolean
  readonly within: number | undefined
  readonly timeLimit: number | undefined
}

const keptTemperaments = 8
/** Old scores fade, since what was unusual then has been repeated since. */
const fading = 0.99
/** In milliseconds, the longest horizon. It outlasts the timeouts that services use. */
const farthest = 300_000

export class Strategy {
  #best: Array<{ readonly temperament: Temperament; score: number }> = []

  constructor(
    private readonly profile: Profile,
    private readonly limits: Limits
  ) {}

  /** There is none for the first run, which measures the program, and none if no fault is allowed. */
  nemesis(seed: number): Nemesis | undefined {
    const { profile } = this
    const { hosts, mayCrash, mayPartition, timeLimit = Infinity, within } = this.limits
    const allowed = [...(mayCrash ? crashes : []), ...(mayPartition ? partitions : [])]
    if (profile.length === undefined || allowed.length === 0 || hosts.length < 2) return undefined
    const random = Random.named(seed, "nemesis")
    const fresh = drawTemperament(random, profile, allowed)
    const isVariation = this.#best.length === keptTemperaments && random.chance(0.6)
    const temperament = isVariation ? mutate(random, random.pick(this.#best).temperament, fresh) : fresh
    const horizon = Math.min(profile.horizon, Math.max(farthest, profile.length), timeLimit / 3)
    // Faults go on for the program's own length, or as long as many of them take.
    const wanted = Math.max(profile.length, 40 * temperament.pace)
    const until = within ?? Math.ceil(Math.min(wanted, temperament.reach * horizon))
    return new Nemesis(random, hosts, temperament, { until, longest: within ?? horizon / 3 })
  }

  learn({ temperament }: Nemesis, score: number): void {
    for (const each of this.#best) each.score *= fading
    this.#best = [...this.#best, { temperament, score }]
      .sort((a, b) => b.score - a.score)
      .slice(0, keptTemperaments)
  }
}
