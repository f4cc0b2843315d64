// The path condition, which makes two tests of one value agree along a path. There is no solver: it is a
// conjunction of atoms, looked up by the key of a value.
//
// | Fact about `x` | Meaning                                                     | Comes from                 |
// | -------------- | ----------------------------------------------------------- | -------------------------- |
// | `isTruthy`     | `x` is truthy, or falsy                                     | `if (x)`                   |
// | `oneOf`        | `x` is one of these constants, which decide its later tests | `x === c`, or `x == null`  |
// | `noneOf`       | `x` is none of these constants                              | `x !== c`, or `x != null`  |
//
// `==` with any constant but `null` and `undefined` is taken for `===`. Any other comparison, such as `a < b`,
// is an uninterpreted atom with a key of its own.
import { killRetirements } from "./retirements.js"
import type { AbstractState, Constants, Fact, Value } from "./types.js"
import { constant, correlatedWith, fresh } from "./values.js"

/** Whether a value is known to be an object or a function, and so truthy and unequal to any constant. */
const isObject = ({ call, fields, handle, run }: Value): boolean =>
  handle.isCertain || (call ?? fields ?? run) !== undefined

/** The constant that a value is, by itself or by the path condition. */
const constantOf = (value: Value, { pathCondition }: AbstractState): Value["constant"] => {
  const oneOf = pathCondition.get(value.key)?.oneOf
  return value.constant ?? (oneOf?.length === 1 ? { is: oneOf[0] } : undefined)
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
  // A predicate is a boolean, so comparing it with one tests its own atom.
  if (a.predicate && typeof right?.is === "boolean") return right.is ? a : not(a)
  const isNullTest = isLoose && right !== undefined && normalize(right.is) === null
  const key = isNullTest ? `(${a.key} == null)` : `(${a.key} = ${b.key})`
  return fresh({
    key,
    predicate: right
      ? { key: a.key, oneOf: isNullTest ? [null, undefined] : [right.is], holds: true }
      : { key, holds: true },
    correlated: correlatedWith([a, b])
  })
}

/**
 * What is known of a value once a test of it gave `outcome`. The test is whether it is one of `tested` or,
 * without those, whether it is truthy. Returns `fact` itself if that already implied the outcome, and
 * undefined if it rules the outcome out.
 */
const refine = (fact: Fact, tested: Constants | undefined, outcome: boolean): Fact | undefined => {
  const { isTruthy, noneOf = [], oneOf } = fact
  if (oneOf) {
    const left = oneOf.filter((each) => (tested ? tested.includes(each) : Boolean(each)) === outcome)
    if (left.length === 0) return undefined
    return left.length === oneOf.length ? fact : { oneOf: left }
  }
  if (tested === undefined) {
    if (isTruthy === undefined) return { ...fact, isTruthy: outcome }
    return isTruthy === outcome ? fact : undefined
  }
  const possible = tested.filter(
    (each) => !noneOf.includes(each) && (isTruthy === undefined || isTruthy === Boolean(each))
  )
  if (possible.length === 0) return outcome ? undefined : fact
  return outcome ? { oneOf: possible } : { ...fact, noneOf: [...noneOf, ...possible] }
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
  const { holds, key, oneOf } = value.predicate ?? { key: value.key, holds: true }
  const known = state.pathCondition.get(key) ?? {}
  const refined = refine(known, oneOf, holds === isTruthy)
  if (refined === undefined) return []
  if (refined === known) return [state]
  const pathCondition = new Map(state.pathCondition).set(key, refined)
  // The test was undecided, so it may be one that rules out the retirements correlated with the value.
  return [killRetirements({ ...state, pathCondition }, value.correlated)]
}
