// Paths are never merged, only dropped. So a limit can hide a report, but cannot cause one.
import type { AbstractState, Path, Paths, Value } from "./types.js"
import { fresh, list, undefinedValue } from "./values.js"

const maxPaths = 8

export const succeed = (state: AbstractState, value: Value = undefinedValue): Paths => [{ state, value }]

export const fail = (state: AbstractState, value: Value = fresh()): Paths => [{ state, value, exit: "fail" }]

/** The ends of a step that cannot be seen into. */
export const succeedOrFail = (state: AbstractState): Paths => [
  ...succeed(state, fresh()),
  ...fail(state, fresh({ isSpeculative: true }))
]

const featuresOf = ({ value, state }: Path): ReadonlyArray<string> => [
  `${value.fields?.get("_tag")?.key} ${value.isSpeculative} ${value.constant && value.key}`,
  `${state.retired.length === 0}`,
  ...state.retired.map(({ byFailure, site }) => `${site.range[0]} ${site.range[1]} ${byFailure}`)
]

/** Keeps first the paths that have something which no earlier one has. */
const diverseSample = (paths: Paths): Paths => {
  const seen = new Set<string>()
  const isNovel = (path: Path): boolean => {
    const before = seen.size
    for (const feature of featuresOf(path)) seen.add(feature)
    return seen.size > before
  }
  const novel = paths.toSorted((a, b) => b.state.retired.length - a.state.retired.length).filter(isNovel)
  return [...new Set([...novel, ...paths])].slice(0, maxPaths)
}

export const prune = (paths: Paths): Paths =>
  paths.length <= maxPaths
    ? paths
    : [...new Set(paths.map(({ exit }) => exit))].flatMap((exit) => {
        const group = paths.filter((path) => path.exit === exit)
        return group.length <= maxPaths ? group : diverseSample(group)
      })

/** Of many paths, one for each way of leaving and each set of calls that retired something. */
export const deduplicate = (paths: Paths): Paths => {
  if (paths.length <= maxPaths / 2) return paths
  const byFeatures = new Map(
    paths.map((path) => [`${path.exit} ${[...new Set(featuresOf(path))].toSorted()}`, path])
  )
  return [...byFeatures.values()]
}

/** Goes on from each path that has not left. */
export const andThen = (paths: Paths, step: (value: Value, state: AbstractState) => Paths): Paths =>
  prune(paths.flatMap((path) => (path.exit === undefined ? step(path.value, path.state) : path)))

/** Goes on from each path that left in one way. */
export const catchExit = (
  paths: Paths,
  exit: Path["exit"],
  step: (value: Value, state: AbstractState) => Paths
): Paths => prune(paths.flatMap((path) => (path.exit === exit ? step(path.value, path.state) : path)))

export const withValue = (paths: Paths, value: Value): Paths =>
  andThen(paths, (_, state) => succeed(state, value))

/** Takes one step for each item, and then goes on with their results. */
export const inOrder = <A>(
  items: ReadonlyArray<A>,
  state: AbstractState,
  step: (item: A, state: AbstractState) => Paths,
  finish: (values: ReadonlyArray<Value>, state: AbstractState) => Paths
): Paths => {
  const valuesOf = ({ fields }: Value): ReadonlyArray<Value> => [...fields!.values()]
  const gathered = items.reduce(
    (paths, item) =>
      andThen(paths, (done, before) =>
        andThen(step(item, before), (value, after) => succeed(after, list([...valuesOf(done), value])))
      ),
    succeed(state, list([]))
  )
  return andThen(gathered, (done, after) => finish(valuesOf(done), after))
}

/** Runs `last` after each path, which then leaves as it would have. */
export const withFinalizer = (paths: Paths, finalizer: (path: Path) => Paths): Paths =>
  prune(paths.flatMap((path) => andThen(finalizer(path), (_, state) => [{ ...path, state }])))
