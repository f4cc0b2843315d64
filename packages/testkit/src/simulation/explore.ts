// Tries a program under many plans, and shrinks the first that makes it fail.
import { invalidArgument, wholeNumber } from "@sockstate/core/siblings"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import { performance } from "node:perf_hooks"
import { withoutDefaultLogger } from "../driver/logs.js"
import { hostNames, optionNames } from "../driver/networks.js"
import { withinOf } from "../model/drawPlan.js"
import { PropertyError, SimulationError } from "../model/errors.js"
import type { Explored, ExploreOptions, Options } from "../model/networkTypes.js"
import { checked, listOf, millisOf, text, warnOfUnknown } from "../model/plans.js"
import { type FaultKind, faultKinds, type Plan } from "../model/planTypes.js"
import { Search } from "../search/Search.js"
import { Tally } from "../world/Tally.js"
import type { World } from "../world/World.js"
import { Progress } from "./Progress.js"
import { isTimeout, run, runOptionNames } from "./run.js"
import { type Failure, shrink, shrinkLimits } from "./shrink.js"

const known = [
  ...optionNames,
  ...runOptionNames.filter((name) => name !== "clock"),
  "runs",
  "seed",
  "lossy",
  "within",
  "sometimes"
]

/** The environment wins, so that one command can search further, or elsewhere, with no change to the test. */
const setting = (what: string, variable: string, given: number, min: number): number => {
  const value = process.env[variable]
  if (!value) return wholeNumber(what, given, min, Number.MAX_SAFE_INTEGER)
  if (!/^-?\d+$/.test(value)) throw invalidArgument(variable, "a whole number", value)
  return wholeNumber(variable, Number(value), min, Number.MAX_SAFE_INTEGER)
}

const limitOf = (what: string, input: unknown): number | undefined => {
  const millis = input === undefined ? Infinity : millisOf(what, input)
  return millis === Infinity ? undefined : millis
}

const asText = (table: Options["hosts"]): Options["hosts"] =>
  table &&
  Object.fromEntries(
    Object.entries(table).map(([name, ips]) => [name, Array.isArray(ips) ? ips.map(String) : String(ips)])
  )

interface Settings {
  readonly runs: number
  readonly firstSeed: number
  readonly timeout: number | undefined
  readonly timeLimit: number | undefined
  readonly within: number | undefined
}

type Outcome = Failure | { readonly world: World; readonly error: undefined }

const settingsOf = (options: ExploreOptions): Settings => {
  listOf(text)("sometimes", options.sometimes ?? [])
  return {
    runs: setting("runs", "SOCKSTATE_RUNS", options.runs ?? 100, 1),
    firstSeed: setting("the seed", "SOCKSTATE_SEED", options.seed ?? 0, Number.MIN_SAFE_INTEGER),
    timeout: limitOf("the timeout", options.timeout ?? "10 seconds"),
    timeLimit: limitOf("the timeLimit", options.timeLimit),
    within: options.within === undefined ? undefined : withinOf(options)
  }
}

export const explore = (
  program: Effect.Effect<unknown, unknown, unknown>,
  options: ExploreOptions
): Effect.Effect<Explored, SimulationError> =>
  Effect.gen(function* () {
    yield* warnOfUnknown("Network.explore", options, known)
    const { firstSeed, runs, timeLimit, timeout, within } = checked(() => settingsOf(options))
    const shared = Object.fromEntries(runOptionNames.map((name) => [name, Reflect.get(options, name)]))
    const fixed = {
      ...shared,
      failOnDefect: options.failOnDefect,
      clock: "auto",
      timeLimit,
      hosts: asText(options.hosts),
      names: asText(options.names)
    } as const
    const search = new Search(options, { hosts: hostNames(options), within, timeLimit })
    const [struck, marks, points] = [new Tally<FaultKind>(), new Tally(), new Tally()]
    for (const kind of faultKinds) struck.add(kind, 0)
    for (const name of options.sometimes ?? []) marks.add(name, 0)

    const attempt = (plan: Plan, watch?: (world: World) => void): Effect.Effect<Outcome> =>
      Effect.suspend(() => {
        let world: World
        const running = run(program, { ...fixed, timeout, faults: plan }, (made) => {
          world = made
          watch?.(made)
        })
        return Effect.match(withoutDefaultLogger(running), {
          onFailure: (error) => ({ world, error }),
          onSuccess: () => ({ world, error: undefined })
        })
      })

    // A real timeout is left out unless it is the failure, since it would end a replay under a debugger.
    const replayOf = ({ error }: Failure): string => {
      const needed = { ...fixed, timeout: isTimeout(error) ? timeout : undefined, faults: error.plan }
      return `Network.run(program, ${JSON.stringify(needed)})`
    }

    const progress = new Progress()
    const fail = (first: Failure, index: number): Effect.Effect<never, SimulationError> =>
      Effect.gen(function* () {
        const heading = `Run ${index + 1} of ${runs} failed.`
        progress.clear()
        yield* Console.error(`${heading} This replays it, and is now being shrunk:\n${replayOf(first)}`)
        const again = (plan: Plan): Effect.Effect<Failure | undefined> =>
          Effect.map(attempt(plan), ({ error, world }) => {
            progress.show("Shrinking")
            return error && { error, world }
          })
        const { best, isCutShort } = yield* shrink(again, first)
        const limits = `${shrinkLimits.runs} runs or ${shrinkLimits.seconds} seconds`
        const how = isCutShort
          ? `Shrinking ran out of time, after ${limits}. This replays it:`
          : "This replays it, with the plan shrunk:"
        const ending = `${heading} ${how}\n${replayOf(best)}`
        progress.clear()
        yield* Console.error(ending)
        const { cause, message } = best.error
        return yield* Effect.fail(
          new SimulationError({ ...best.error, cause, message: `${message}\n${ending}` })
        )
      })

    const all = Effect.gen(function* () {
      const start = performance.now()
      for (let index = 0; index < runs; index++) {
        const { finish, plan, watch } = search.trial(firstSeed + index)
        const { error, world } = yield* attempt(plan, watch)
        if (error !== undefined) return yield* fail({ error, world }, index)
        finish()
        struck.addAll(world.struck)
        marks.addAll(world.marks)
        points.addAll(world.points)
        progress.show(`Run ${index + 1} of ${runs}`)
      }
      return (1000 * runs) / (performance.now() - start)
    })
    const runsPerSecond = yield* Effect.ensuring(
      all,
      Effect.sync(() => progress.clear())
    )
    const missed = [...marks.counts].filter(([, count]) => count === 0).map(([name]) => name)
    if (missed.length > 0) {
      const message = `None of ${runs} runs reached ${missed.map((name) => `"${name}"`).join(", or ")}.`
      const cause = new PropertyError({ property: missed[0]!, message })
      return yield* Effect.fail(new SimulationError({ cause, message, seed: firstSeed, trace: [] }))
    }
    return {
      runs,
      runsPerSecond,
      faults: Object.fromEntries(struck.counts) as Explored["faults"],
      marks: Object.fromEntries(marks.counts),
      points: Object.fromEntries(points.counts)
    }
  })
