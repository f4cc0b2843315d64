// A Config provider cuts `NO_DELAY` in two, and gives every value as text. This puts a description back together.
import { quote } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import { SpecError } from "../model/errors.js"
import { deepestNesting, mostWarnings } from "./document.js"
import { type OnForeign, type Parsed, parseSpec, type Specs } from "./parse.js"
import { fold, type Path, problemAt } from "./scalars.js"
import { type Ignored, isIndex, type Leaf, pickVariables, type Variable } from "./variables.js"

export type { Leaf }

/** As deep as `OPTIONS_DROP_SOURCE_MEMBERSHIP_V4_INTERFACE`, and one more. */
export const deepestLeaf = 7

/** Whether a list may lie at a path below the prefix. Elsewhere a number, as in `PORT_6379_TCP`, is no index. */
export const mayHoldList = ([key = "", ...rest]: Path): boolean =>
  fold(String(key)) === (rest.length === 0 ? "address" : "options")

/**
 * The environment's provider lists the keys below `MY_DB` only when it is asked for `MY` and then `DB`. This takes what
 * was found under the whole name, and adds the keys found under its parts if it has none.
 */
export const joinLeaves = (whole: ReadonlyArray<Leaf>, split: ReadonlyArray<Leaf>): ReadonlyArray<Leaf> => {
  const isKey = ([path]: Leaf): boolean => path.length > 0
  return whole.some(isKey) ? whole : [...whole, ...split.filter(isKey)]
}

const mostItems = 4096

const refused = (path: Path, problem: string): Parsed<never> => ({
  outcome: problemAt(path, problem),
  warn: Effect.void
})

const assemble = <Name extends keyof Specs>(
  name: Name,
  variables: ReadonlyArray<Variable>,
  onForeign: OnForeign,
  address?: unknown
): Parsed<Specs[Name]> => {
  const root: Record<string, unknown> = Object.create(null)
  for (const { path, segments, value } of variables) {
    if (segments.length > deepestNesting)
      return refused(segments, `it is nested more than ${deepestNesting} deep`)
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
  // An unset variable leaves a hole in a list of addresses.
  for (const [key, value] of Object.entries(root)) if (Array.isArray(value)) root[key] = Object.values(value)
  return parseSpec(name, address === undefined ? root : { ...root, address }, onForeign)
}

/** The prefix itself may hold a whole description, which the other variables add to or override. */
const parseVariables = <Name extends keyof Specs>(
  name: Name,
  variables: ReadonlyArray<Variable>,
  onForeign: OnForeign
): Parsed<Specs[Name]> => {
  const whole = variables.find(({ segments }) => segments.length === 0)
  if (whole === undefined) return assemble(name, variables, onForeign)
  const rest = variables.filter((each) => each !== whole)
  const base = parseSpec(name, whole.value)
  if (rest.length === 0) return base
  if (rest.some(({ path }) => fold(path[0]!) === "address")) return refused(["address"], "it is given twice")
  if (base.outcome instanceof SpecError) {
    // A path may look like a broken document.
    const asAddress = assemble(name, variables, onForeign)
    return asAddress.outcome instanceof SpecError && asAddress.outcome.path[0] === "address"
      ? base
      : asAddress
  }
  const added = assemble(name, rest, onForeign, base.outcome.address)
  if (added.outcome instanceof SpecError) return added
  const options = (base.outcome.options ?? added.outcome.options) && {
    ...base.outcome.options,
    ...added.outcome.options
  }
  return { outcome: parseSpec(name, { ...base.outcome, ...added.outcome, options }).outcome, warn: base.warn }
}

export interface FromLeaves<A> extends Parsed<A> {
  /** No variable is the description's, so a reader reports it as missing and a default can stand in. */
  readonly isUnset: boolean
}

/** It names each field, because on Bun a spread leaves out `line` and `column`. */
const withNotes = ({ column, line, path, problem }: SpecError, notes: ReadonlyArray<string>): SpecError =>
  new SpecError({
    path,
    problem: [problem, ...notes].join(". "),
    ...(line !== undefined && { line, column: column! })
  })

/** `prefix` is the name that the leaves were found under, for messages. */
export const parseLeaves = <Name extends keyof Specs>(
  name: Name,
  leaves: ReadonlyArray<Leaf>,
  prefix: string
): FromLeaves<Specs[Name]> => {
  const [own, unread] = pickVariables(name, leaves)
  const ignored = [...unread]
  const { outcome, warn } = parseVariables(name, own, (path) =>
    ignored.push({ segments: path.map(String), reason: "it does not apply to this kind of address" })
  )
  const notesOn = (list: ReadonlyArray<Ignored>): Array<string> =>
    list
      .slice(0, mostWarnings)
      .map(({ reason, segments }) => `${quote([prefix, ...segments].join("_"))} is ignored: ${reason}`)
  const warnings = notesOn(ignored.filter(({ isExpected }) => !isExpected))
  return {
    isUnset: own.length === 0,
    outcome: outcome instanceof SpecError ? withNotes(outcome, notesOn(ignored)) : outcome,
    warn: Effect.andThen(
      warn,
      Effect.forEach(warnings, (each) => Effect.logWarning(`In a description of a socket, ${each}.`), {
        discard: true
      })
    )
  }
}
