// Deciding branches, so that two tests of one thing agree along a path.
import { killRetirements } from "./retirements.js"
import type { AbstractState, Value } from "./types.js"
import { constant, correlatedWith, fresh } from "./values.js"

const isObject = ({ call, fields, handle, run }: Value): boolean =>
  handle.isCertain || (call ?? fields ?? run) !== undefined

const constantOf = (value: Value, { pathCondition }: AbstractState): Value["constant"] => {
  const fact = pathCondition.get(value.key)
  return value.constant ?? (typeof fact === "object" ? fact : undefined)
}

export const not = (value: Value): Value => {
  if (value.constant || isObject(value)) return constant(value.constant ? !value.constant.is : false)
  const predicate = value.predicate ?? { key: value.key, holds: true }
  return fresh({
    key: `!${value.key}`,
    predicate: { ...predicate, holds: !predicate.holds },
    correlated: value.correlated
  })
}

export const equals = (a: Value, b: Value, state: AbstractState, isLoose: boolean = false): Value => {
  const [left, right] = [constantOf(a, state), constantOf(b, state)]
  const normalize = (is: unknown): unknown => (isLoose ? (is ?? null) : is)
  if (left && right) return constant(normalize(left.is) === normalize(right.is))
  if (left) return equals(b, a, state, isLoose)
  if (a.handle === b.handle) return constant(true)
  if (isObject(a) && (right || isObject(b))) return constant(false)
  const key = `(${a.key} = ${b.key})`
  return fresh({
    key,
    predicate: right ? { key: a.key, is: right, holds: true } : { key, holds: true },
    correlated: correlatedWith([a, b])
  })
}

/** The world in which a value is truthy, or falsy; none if it cannot be. */
export const assume = (
  value: Value,
  isTruthy: boolean,
  state: AbstractState
): ReadonlyArray<AbstractState> => {
  if (value.constant || isObject(value))
    return Boolean(value.constant ? value.constant.is : true) === isTruthy ? [state] : []
  const { holds, is, key } = value.predicate ?? { key: value.key, holds: true }
  const wanted = holds === isTruthy
  const atom = is ? `${key} is ${constant(is.is).key}` : key
  const fact = state.pathCondition.get(key)
  const known =
    typeof fact === "object" ? (is ? fact.is === is.is : Boolean(fact.is)) : state.pathCondition.get(atom)
  if (known !== undefined) return known === wanted ? [state] : []
  const pathCondition = new Map(state.pathCondition).set(atom, wanted)
  if (is && wanted) pathCondition.set(key, is)
  return [killRetirements({ ...state, pathCondition }, value.correlated)]
}
