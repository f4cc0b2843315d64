// Deciding branches, so that two tests of one thing agree along a path.
import { forgive } from "./retirements.js"
import type { Value, World } from "./types.js"
import { constant, doubtsOf, fresh } from "./values.js"

const isObject = ({ call, fields, handle, run }: Value): boolean =>
  handle.isCertain || (call ?? fields ?? run) !== undefined

const constantOf = (value: Value, { facts }: World): Value["constant"] => {
  const fact = facts.get(value.key)
  return value.constant ?? (typeof fact === "object" ? fact : undefined)
}

export const not = (value: Value): Value => {
  if (value.constant || isObject(value)) return constant(value.constant ? !value.constant.is : false)
  const test = value.test ?? { key: value.key, holds: true }
  return fresh({ key: `!${value.key}`, test: { ...test, holds: !test.holds }, doubts: value.doubts })
}

export const equals = (a: Value, b: Value, world: World, isLoose: boolean = false): Value => {
  const [left, right] = [constantOf(a, world), constantOf(b, world)]
  const loosened = (is: unknown): unknown => (isLoose ? (is ?? null) : is)
  if (left && right) return constant(loosened(left.is) === loosened(right.is))
  if (left) return equals(b, a, world, isLoose)
  if (a.handle === b.handle) return constant(true)
  if (isObject(a) && (right || isObject(b))) return constant(false)
  const key = `(${a.key} = ${b.key})`
  return fresh({
    key,
    test: right ? { key: a.key, is: right, holds: true } : { key, holds: true },
    doubts: doubtsOf([a, b])
  })
}

/** The world in which a value is truthy, or falsy; none if it cannot be. */
export const assume = (value: Value, isTruthy: boolean, world: World): ReadonlyArray<World> => {
  if (value.constant || isObject(value))
    return Boolean(value.constant ? value.constant.is : true) === isTruthy ? [world] : []
  const { holds, is, key } = value.test ?? { key: value.key, holds: true }
  const wanted = holds === isTruthy
  const question = is ? `${key} is ${constant(is.is).key}` : key
  const fact = world.facts.get(key)
  const known =
    typeof fact === "object" ? (is ? fact.is === is.is : Boolean(fact.is)) : world.facts.get(question)
  if (known !== undefined) return known === wanted ? [world] : []
  const facts = new Map(world.facts).set(question, wanted)
  if (is && wanted) facts.set(key, is)
  return [forgive({ ...world, facts }, value.doubts)]
}
