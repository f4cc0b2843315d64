// Tries a program under many plans, and shrinks the first that makes it fail.
import { wholeNumber } from "@sockstate/core/siblings"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { performance } from "node:perf_hooks"
import { hostNames } from "../driver/networks.js"
import { drawPlan } from "../model/drawPlan.js"
import { SimulationError } from "../model/errors.js"
import type { Explored, ExploreOptions } from "../model/networkTypes.js"
import { checked, checkPlan, inMillis, millisOf } from "../model/plans.js"
import type { Plan } from "../model/planTypes.js"
import { run } from "./run.js"
import { simpler } from "./shrink.js"

const maxShrinkRuns = 1000
const maxShrinkMillis = 30_000

/** A simpler plan counts only if it fails in the same way, or one bug would be traded for another. */
const kindOf = ({ cause }: SimulationError): unknown =>
  typeof cause === "object" && cause !== null
    ? (Reflect.get(cause, "_tag") ?? cause.constructor)
    : typeof cause

type Attempt = (plan: Plan) => Effect.Effect<SimulationError | undefined>

const shrink = (attempt: Attempt, first: SimulationError): Effect.Effect<SimulationError> =>
  Effect.gen(function* () {
    const deadline = performance.now() + maxShrinkMillis
    let [best, runs] = [first, 0]
    for (let before: SimulationError | undefined; before !== best;) {
      before = best
      for (const plan of simpler(best.plan!)) {
        if (runs++ === maxShrinkRuns || performance.now() > deadline) return best
        const error = yield* attempt(plan)
        if (error === undefined || kindOf(error) !== kindOf(first)) continue
        best = error
        break
      }
    }
    return best
  })

export const explore = (
  program: Effect.Effect<unknown, unknown, unknown>,
  options: ExploreOptions
): Effect.Effect<Explored, SimulationError> =>
  Effect.gen(function* () {
    const { faults, hosts, lossy, names, timeout = "10 seconds", within } = options
    const [runs, firstSeed, timeLimit] = checked(
      () =>
        [
          wholeNumber("runs", options.runs ?? 100, 1, Number.MAX_SAFE_INTEGER),
          wholeNumber("the seed", options.seed ?? 0, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
          options.timeLimit === undefined ? undefined : millisOf("the timeLimit", options.timeLimit)
        ] as const
    )
    const fixed = { clock: "auto", hosts, names, timeLimit } as const
    const attempt: Attempt = (plan) =>
      Effect.match(run(program, { ...fixed, timeout, faults: plan }), {
        onFailure: (error) => error,
        onSuccess: () => undefined
      })
    const planOf = (seed: number): Plan =>
      checked(() => {
        const drawn = drawPlan(seed, { hosts: hostNames(options), lossy, within })
        const plan = typeof faults === "function" ? faults(drawn) : { ...drawn, ...faults }
        checkPlan(plan, hostNames(options))
        return inMillis({ ...plan, seed: plan.seed ?? seed })
      })

    const start = performance.now()
    for (let index = 0; index < runs; index++) {
      const failure = yield* attempt(planOf(firstSeed + index))
      if (failure === undefined) continue
      const { cause, diagram, message, plan, seed, trace } = yield* shrink(attempt, failure)
      const replay = `Network.run(program, ${JSON.stringify({ ...fixed, faults: plan })})`
      yield* Console.error(replay)
      const whole = `${message}\nRun ${index + 1} of ${runs} failed. This replays it, with the plan shrunk:\n${replay}`
      return yield* Effect.fail(new SimulationError({ cause, diagram, plan, seed, trace, message: whole }))
    }
    return { runs, runsPerSecond: (1000 * runs) / (performance.now() - start) }
  })
