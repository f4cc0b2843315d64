// Makes a failing plan as small as it can be while it still fails in the same way.
import * as Effect from "effect/Effect"
import { performance } from "node:perf_hooks"
import { scheduleOf } from "../driver/Schedule.js"
import { PropertyError, type SimulationError } from "../model/errors.js"
import { durationKeys, groupsOf } from "../model/plans.js"
import type { Crash, Partition, Plan } from "../model/planTypes.js"
import type { World } from "../world/World.js"

export interface Failure {
  readonly error: SimulationError
  readonly world: World
}

export const shrinkLimits = { runs: 1000, seconds: 30 }

type Fields = { readonly [key: string]: unknown }
type Fault = Partition | Crash

/**
 * What a simpler plan must keep, or one bug would be traded for another: the cause's class and reason, and the first line of
 * its message, less the numbers, hosts and lists in it.
 */
const signatureOf = ({ error: { cause }, world }: Failure): string => {
  if (cause instanceof PropertyError) return `always ${cause.property}`
  const { _tag, message, reason } = Object(cause) as Fields
  const isObject = typeof cause === "object" && cause !== null
  const words = String(isObject ? (message ?? "") : cause)
    .replace(/\n.*|(?<=\.) .*/s, "")
    .replace(/[[{].*[\]}]/, "")
    .split(/[^\p{L}\d_-]+/u)
    .filter((word) => word !== "" && !/\d/.test(word) && !world.machines.has(word))
  return [isObject ? (_tag ?? cause.constructor?.name) : typeof cause, reason, ...new Set(words)]
    .map(String)
    .join(" ")
}

const without = (fields: Fields, key: string): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([each]) => each !== key))

const keeping = (plan: Plan, keeps: (fault: Fault) => boolean): Plan => {
  const kept = { ...plan, partitions: plan.partitions?.filter(keeps), crashes: plan.crashes?.filter(keeps) }
  return Object.fromEntries(
    Object.entries(kept).filter(
      ([, value]) => value !== undefined && !(Array.isArray(value) && value.length === 0)
    )
  )
}

/** A step makes a simpler plan of the best so far, or gives undefined if it no longer applies. */
type Step = (plan: Plan) => Plan | undefined

/** Delta debugging: first halves of the partitions and crashes go, then quarters, and so on. */
function* fewerFaults({ crashes = [], partitions = [] }: Plan): Generator<Step> {
  const groups: Array<Array<Fault>> = [...groupsOf(partitions), ...crashes.map((crash) => [crash])]
  const dropping =
    (dropped: ReadonlyArray<Fault>): Step =>
    (plan) =>
      [...(plan.partitions ?? []), ...(plan.crashes ?? [])].some((fault) => dropped.includes(fault))
        ? keeping(plan, (fault) => !dropped.includes(fault))
        : undefined
  for (let size = groups.length; size > 0; size = Math.floor(size / 2))
    for (let end = groups.length; end > 0; end -= size)
      yield dropping(groups.slice(Math.max(0, end - size), end).flat())
  for (const group of groups) if (group.length > 1) yield* group.map((fault) => dropping([fault]))
}

// Without one of these a fault is no longer valid, or is worse.
const essential: ReadonlySet<string> = new Set(
  "version seed call code host nth chance between lasting oneWay how delay partitions crashes".split(" ")
)

/** Whole milliseconds below `millis`: first much less, then rounder. */
const shorter = (millis: number): Array<number> =>
  [
    ...new Set([1, Math.floor(millis / 2), Number(String(Math.floor(millis)).replace(/(?<=.)./g, "0"))])
  ].filter((each) => each > 0 && each < millis)

type Edit = (fields: Fields) => Fields | undefined

const setting =
  (key: string, from: unknown, to: unknown): Edit =>
  (fields) =>
    fields[key] !== from ? undefined : to === undefined ? without(fields, key) : { ...fields, [key]: to }

function* fewerKeys(fields: Fields): Generator<Edit> {
  for (const [key, value] of Object.entries(fields))
    if (!essential.has(key)) yield setting(key, value, undefined)
}

function* smallerValues(fields: Fields): Generator<Edit> {
  for (const [key, value] of Object.entries(fields)) {
    if (typeof value === "number" && durationKeys.has(key))
      yield* shorter(value).map((each) => setting(key, value, each))
    if (!Array.isArray(value) || key === "between") continue
    const atIndex =
      (index: number, change: (items: Array<Fields>) => Array<Fields | undefined>): Edit =>
      (current) => {
        const items = current[key] as Array<Fields> | undefined
        const changed = items?.[index] === undefined ? [undefined] : change(items)
        return changed.includes(undefined) ? undefined : { ...current, [key]: changed }
      }
    // From the last, so that a removal leaves the places of those still to come.
    for (const index of [...value.keys()].reverse()) {
      if (typeof value[index] === "object")
        for (const edit of [...fewerKeys(value[index]), ...smallerValues(value[index])])
          yield atIndex(index, (items) =>
            (items as Array<Fields | undefined>).with(index, edit(items[index]!))
          )
      if (!essential.has(key)) yield atIndex(index, (items) => items.toSpliced(index, 1))
    }
  }
}

/** Those that drop the most come first. Times must be in milliseconds. */
const passes = [fewerFaults, fewerKeys, smallerValues] as ReadonlyArray<(plan: Plan) => Iterable<Step>>

/** Gives the smallest failure found, and whether the limits ended the search for a smaller one. */
export const shrink = (
  attempt: (plan: Plan) => Effect.Effect<Failure | undefined>,
  first: Failure
): Effect.Effect<{ readonly best: Failure; readonly isCutShort: boolean }> =>
  Effect.gen(function* () {
    const deadline = performance.now() + 1000 * shrinkLimits.seconds
    const signature = signatureOf(first)
    const tried = new Set<string>()
    let best = first
    const dropUnreached: Step = (plan) => keeping(plan, (fault) => scheduleOf(best.world).hasBegun(fault))
    for (let before: Failure | undefined; before !== best;) {
      before = best
      for (const pass of passes)
        for (const step of [dropUnreached, ...pass(best.error.plan!)].flatMap((each) => [
          each,
          dropUnreached
        ])) {
          const plan = step(best.error.plan!)
          const key = JSON.stringify(plan)
          if (plan === undefined || tried.has(key) || key === JSON.stringify(best.error.plan)) continue
          if (tried.size === shrinkLimits.runs || performance.now() > deadline)
            return { best, isCutShort: true }
          tried.add(key)
          const failure = yield* attempt(plan)
          if (failure !== undefined && signatureOf(failure) === signature) best = failure
        }
    }
    return { best, isCutShort: false }
  })
