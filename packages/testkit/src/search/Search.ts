// Draws the plan of each run of `explore`, fitted to what the earlier runs have shown.
import { scheduleOf } from "../driver/Schedule.js"
import { drawPlan } from "../model/drawPlan.js"
import type { ExploreOptions } from "../model/networkTypes.js"
import { checked, checkPlan, inMillis } from "../model/plans.js"
import type { Plan } from "../model/planTypes.js"
import { Random } from "../model/Random.js"
import type { World } from "../world/World.js"
import { merged } from "./Nemesis.js"
import { Profile, type Recorder } from "./Profile.js"
import { type Limits, Strategy } from "./Strategy.js"

/** One run: its plan as it starts, and what adds to that as it goes. */
export interface Trial {
  readonly plan: Plan
  readonly watch: (world: World) => void
  /** The run has passed. */
  readonly finish: () => void
}

export class Search {
  readonly #profile: Profile
  readonly #strategy: Strategy

  constructor(
    private readonly options: Pick<ExploreOptions, "faults" | "lossy">,
    private readonly limits: Omit<Limits, "mayCrash" | "mayPartition">
  ) {
    const fixed = typeof options.faults === "function" ? {} : (options.faults ?? {})
    this.#profile = new Profile(limits.hosts)
    const kinds = { mayCrash: !("crashes" in fixed), mayPartition: !("partitions" in fixed) }
    this.#strategy = new Strategy(this.#profile, { ...limits, ...kinds })
  }

  /** The first run has no partition or crash. It measures the program. */
  trial(seed: number): Trial {
    const { faults, lossy } = this.options
    const profile = this.#profile
    const nemesis = this.#strategy.nemesis(seed)
    const random = Random.named(seed, "pace")
    const timed = nemesis === undefined ? [] : [nemesis.timed()]
    // A function must see the whole plan before the run, so its faults are chosen on the events of the first run.
    const isAhead = typeof faults === "function"
    if (isAhead) timed.push(...profile.sightings.flatMap((each) => nemesis?.react(each) ?? []))
    const drawn: Plan = {
      version: 3,
      ...drawPlan(seed, { lossy }),
      shuffle: random.chance(0.75),
      latency: profile.length === undefined ? 5 : random.pick([0, 1, 5, 20]),
      jitter: random.pick([0, 2, 10, 50]),
      ...merged(timed),
      until: nemesis?.bounds.until
    }
    const plan = checked(() => {
      const given = isAhead ? faults(drawn) : { ...drawn, ...faults }
      checkPlan(given, this.limits.hosts)
      return inMillis({ ...given, seed: given.seed ?? seed })
    })
    let recorder: Recorder
    const watch = (world: World): void => {
      const schedule = scheduleOf(world)
      recorder = profile.recorder(
        () => world.timeline.now(),
        (sighting) => {
          const fault = isAhead || !schedule.isOpen ? undefined : nemesis?.react(sighting)
          if (fault !== undefined) schedule.add(fault)
        }
      )
      // Before the schedule, which then finds the new fault waiting for this very event.
      world.events.listeners.unshift(recorder)
    }
    const finish = (): void => {
      const score = recorder.finish()
      if (nemesis !== undefined) this.#strategy.learn(nemesis, score)
    }
    return { plan, watch, finish }
  }
}
