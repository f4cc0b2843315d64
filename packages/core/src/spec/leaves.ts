// A Config provider cuts `NO_DELAY` in two, and gives every value as text. This puts a description back together.
import * as Effect from "effect/Effect"
import { deepestNesting } from "./document.js"
import { optionNames } from "./optionNames.js"
import { type Parsed, parseSpec, type Specs } from "./parse.js"
import { fold, problemAt } from "./scalars.js"

export type Leaf = readonly [path: ReadonlyArray<string>, value: string]

/** As deep as `OPTIONS_DROP_SOURCE_MEMBERSHIP_V4_INTERFACE`, and one more. */
export const deepestLeaf = 7

const isIndex = (segment: string): boolean => /^\d+$/.test(segment)

const regroup = (segments: ReadonlyArray<string>): ReadonlyArray<string> => {
  if (segments.length === 0) return ["address"]
  if (fold(segments[0]!) === "address") return segments
  if (fold(segments[0]!) !== "options")
    return isIndex(segments.at(-1)!)
      ? [segments.slice(0, -1).join("_"), segments.at(-1)!]
      : [segments.join("_")]
  const names = optionNames().map(fold)
  let end = segments.length
  while (end > 1 && !names.includes(fold(segments.slice(1, end).join("")))) end--
  // What follows an option's name must be a field of its value, or else the name was misspelt.
  if (end === 1 || !/^(group|source|interface|\d+|)$/i.test(segments[end] ?? "")) end = segments.length
  return [segments[0]!, segments.slice(1, end).join("_"), ...segments.slice(end)].filter(
    (segment) => segment !== ""
  )
}

const mostItems = 4096

const refused = (path: ReadonlyArray<string>, problem: string): Parsed<never> => ({
  outcome: problemAt(path, problem),
  warn: Effect.void
})

export const parseLeaves = <Name extends keyof Specs>(
  name: Name,
  leaves: ReadonlyArray<Leaf>
): Parsed<Specs[Name]> => {
  const whole = leaves.find(([path]) => path.length === 0)
  if (whole !== undefined && leaves.length === 1) return parseSpec(name, whole[1])
  const root: Record<string, unknown> = Object.create(null)
  for (const [given, value] of leaves) {
    const segments = given.flatMap((segment) => segment.split(/[[\]]+/)).filter((segment) => segment !== "")
    if (segments.length > deepestNesting)
      return refused(given, `it is nested more than ${deepestNesting} deep`)
    const path = regroup(segments)
    let parent = root
    for (const [index, key] of path.entries()) {
      const next = path[index + 1]
      if (Array.isArray(parent) && !(isIndex(key) && Number(key) < mostItems))
        return refused(path, `expected an index below ${mostItems}`)
      if (typeof parent[key] === "string" || (next === undefined && key in parent))
        return refused(path, "it is given twice")
      const isList = next !== undefined && isIndex(next) && Number(next) < mostItems
      parent = parent[key] ??= next === undefined ? value : isList ? [] : Object.create(null)
    }
  }
  return parseSpec(name, root)
}
