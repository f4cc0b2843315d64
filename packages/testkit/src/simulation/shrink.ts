// The plans that are one step simpler than a given one.
import { durationKeys } from "../model/plans.js"
import type { Plan } from "../model/planTypes.js"

type Fields = { readonly [key: string]: unknown }

const without = (fields: Fields, key: string): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([each]) => each !== key))

// Without one of these a fault is no longer valid, or is worse.
const essential: ReadonlySet<string> = new Set(
  "seed call code host nth chance between lasting oneWay how".split(" ")
)

/** Whole milliseconds below `millis`: first much less, then rounder. */
const shorter = (millis: number): Array<number> =>
  [
    ...new Set([1, Math.floor(millis / 2), Number(String(Math.floor(millis)).replace(/(?<=.)./g, "0"))])
  ].filter((each) => each > 0 && each < millis)

function* simplerFields(fields: Fields): Generator<Fields> {
  for (const key of Object.keys(fields)) if (!essential.has(key)) yield without(fields, key)
  for (const [key, value] of Object.entries(fields)) {
    if (typeof value === "number" && durationKeys.has(key))
      for (const each of shorter(value)) yield { ...fields, [key]: each }
    if (!Array.isArray(value) || key === "between") continue
    for (const index of value.keys()) yield { ...fields, [key]: value.toSpliced(index, 1) }
    for (const [index, item] of value.entries())
      if (typeof item === "object")
        for (const each of simplerFields(item)) yield { ...fields, [key]: value.with(index, each) }
  }
}

/** Those that drop the most come first. Times must be in milliseconds. */
export const simpler = (plan: Plan): Iterable<Plan> => simplerFields(plan as Fields)
