// The path condition, which makes two tests of one value agree along a path. There is no solver: it is a
// conjunction of atoms, looked up by the key of a value.
//
// | Key      | Entry           | Meaning                                                            |
// | -------- | --------------- | ------------------------------------------------------------------ |
// | `x`      | None            | Nothing is known                                                   |
// | `x`      | `true`, `false` | `x` is truthy, or falsy                                            |
// | `x`      | `{ is: c }`     | `x` equals the constant `c`, which decides its later tests         |
// | `x is c` | `true`, `false` | `x` equals `c`, or does not                                        |
//
// Any other comparison, such as `a < b`, is an uninterpreted atom with a key of its own.
import { killRetirements } from "./retirements.js"
import type { AbstractState, Value } from "./types.js"
import { constant, correlatedWith, fresh } from "./values.js"

/** Whether a value is known to be an object or a function, and so truthy and unequal to any constant. */
const isObject = ({ call, fields, handle, run }: Value): boolean =>
  handle.isCertain || (call ?? fields ?? run) !== undefined

/** The constant that a value is, by itself or by the path condition. */
const constantOf = (value: Value, { pathCondition }: AbstractState): Value["constant"] => {
  const fact = pathCondition.get(value.key)
  return value.constant ?? (typeof fact === "object" ? fact : undefined)
}

/** Abstract `!`. */
export const not = (value: Value): Value => {
  if (value.constant || isObject(value)) return constant(value.constant ? !value.constant.is : false)
  const predicate = value.predicate ?? { key: value.key, holds: true }
  return fresh({
    key: `!${value.key}`,
    predicate: { ...predicate, holds: !predicate.holds },
    correlated: value.correlated
  })
}

/** Abstract `===`, or `==` if `isLoose`: a constant if it can be decided, and otherwise a predicate. */
export const equals = (a: Value, b: Value, state: AbstractState, isLoose: boolean = false): Value => {
  const [left, right] = [constantOf(a, state), constantOf(b, state)]
  const normalize = (is: unknown): unknown => (isLoose ? (is ?? null) : is)
  if (left && right) return constant(normalize(left.is) === normalize(right.is))
  // Put the constant on the right.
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

/**
 * Adds to the path condition that a value is truthy, or falsy. Returns the refined state, or no state if the
 * branch is infeasible.
 */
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
  // The test was undecided, so it may be one that rules out the retirements correlated with the value.
  return [killRetirements({ ...state, pathCondition }, value.correlated)]
}
