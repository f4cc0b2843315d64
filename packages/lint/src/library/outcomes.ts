// Either, Result, Exit and Option, as far as a program tells success from failure by them.
import { invokeCallback } from "../model/calls.js"
import { equals, not } from "../model/conditions.js"
import { succeed } from "../model/paths.js"
import { successesBetween } from "../model/retirements.js"
import type { AbstractState, Node, Path, Paths, Transfer, Value } from "../model/types.js"
import { constant, fresh, memberKey, record } from "../model/values.js"

type Case = readonly [tag: string, field: string]

/** By the combinator that gives it: the success, and the failure. */
export const shapes = {
  either: [
    ["Right", "right"],
    ["Left", "left"]
  ],
  result: [
    ["Success", "success"],
    ["Failure", "failure"]
  ],
  exit: [
    ["Success", "value"],
    ["Failure", "cause"]
  ],
  option: [
    ["Some", "value"],
    ["None", "error"]
  ]
} as const satisfies { readonly [name: string]: readonly [Case, Case] }

export const none = record({ _tag: constant("None") }, { isOutcome: true })
export const success = record({ _tag: constant("Success") }, { isOutcome: true })

export const outcome = (
  shape: keyof typeof shapes,
  { exit, value, state }: Path,
  before: AbstractState
): Value => {
  const [tag, field] = shapes[shape][exit === undefined ? 0 : 1]
  const correlated = successesBetween(before, state)
  const run: Transfer = (later) => [{ state: later, value, exit }]
  return record(
    { _tag: { ...constant(tag), correlated }, [field]: value },
    { isOutcome: true, correlated, run }
  )
}

const opposites = new Map([
  ["isLeft", "Right"],
  ["isFailure", "Success"],
  ["isNone", "Some"]
])

/** A function of those modules, on an outcome that is known. */
export const inspect = (
  name: string,
  [self, cases]: ReadonlyArray<Value>,
  state: AbstractState,
  site: Node
): Paths | undefined => {
  if (self === undefined) return undefined
  if (/^is(Left|Right|Success|Failure|Some|None)$/.test(name)) {
    const tag =
      self.fields?.get("_tag") ??
      fresh({ key: memberKey(self, constant("_tag")), correlated: self.correlated })
    const succeeded = equals(tag, constant(opposites.get(name) ?? name.slice(2)), state)
    return succeed(state, {
      ...(opposites.has(name) ? not(succeeded) : succeeded),
      correlated: self.correlated
    })
  }
  if (!self.isOutcome) return undefined
  const [tag, content = fresh()] = self.fields!.values()
  const is = String(tag?.constant?.is)
  const handler = name === "match" ? cases?.fields?.get(`on${is}`) : undefined
  if (handler !== undefined) return invokeCallback(handler, [content], state, site)

  if (!name.startsWith("getOr")) return undefined
  if (["Right", "Success", "Some"].includes(is)) return succeed(state, content)
  if (name.startsWith("getOrThrow")) return [{ state, value: content, exit: "throw" }]
  if (name === "getOrElse") return cases && invokeCallback(cases, [content], state, site)
  return succeed(state, constant(name === "getOrNull" ? null : undefined))
}
