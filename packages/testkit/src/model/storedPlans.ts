// What the schemas of both Effect majors ask of a plan.
import { Fault } from "@sockstate/core/siblings"
import { checkPlan } from "./plans.js"
import type { Plan, SeedOptions } from "./planTypes.js"

const hostsIn = (value: unknown): Array<string> =>
  typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, field]) =>
        key === "host" || key === "between"
          ? [field].flat().filter((name) => typeof name === "string")
          : Array.isArray(field) || key === "on"
            ? [field].flat().flatMap(hostsIn)
            : []
      )
    : []

/** Why a value is no plan, if it is none. Without `hosts`, any name may be a host's. */
export const problemOf = (value: unknown, { hosts }: SeedOptions): string | undefined => {
  if (Array.isArray(value)) return "faults must be an object, not an array"
  try {
    checkPlan(value as Plan, [...new Set(["main", ...(hosts ?? hostsIn(value))])])
    return undefined
  } catch (thrown) {
    if (!(thrown instanceof Fault) || typeof thrown.why === "number") throw thrown
    return thrown.why[1]
  }
}
