// Sequencing of transfer functions, and the limit on path explosion.
//
// Paths are never joined, only dropped. So the limit can hide a report, but cannot cause one.
import type { AbstractState, Path, Paths, Value } from "./types.js"
import { fresh, list, undefinedValue } from "./values.js"

/** How many paths are kept at one point, for each kind of exit. */
const maxPaths = 8

/** One path, which completes normally. */
export const succeed = (state: AbstractState, value: Value = undefinedValue): Paths => [{ state, value }]

/** One path, on which an Effect fails. */
export const fail = (state: AbstractState, value: Value = fresh()): Paths => [{ state, value, exit: "fail" }]

/** The paths of an opaque Effect: it succeeds with an unknown value, or fails with a speculative error. */
export const succeedOrFail = (state: AbstractState): Paths => [
  ...succeed(state, fresh()),
  ...fail(state, fresh({ isSpeculative: true }))
]

/**
 * What is likely to make a path matter to a later report: the tag or constant of its value, whether it has
 * retired anything, and each call site that did.
 */
const featuresOf = ({ value, state }: Path): ReadonlyArray<string> => [
  `${value.fields?.get("_tag")?.key} ${value.isSpeculative} ${value.constant && value.key}`,
  `${state.retired.length === 0}`,
  ...state.retired.map(({ byFailure, site }) => `${site.range[0]} ${site.range[1]} ${byFailure}`)
]

/**
 * Picks `maxPaths` paths by greedy set cover of their features. Those that retired most are considered first,
 * and a path is preferred if it adds a feature. The others fill any room that is left.
 */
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

/** Keeps at most `maxPaths` paths for each kind of exit. */
export const prune = (paths: Paths): Paths =>
  paths.length <= maxPaths
    ? paths
    : [...new Set(paths.map(({ exit }) => exit))].flatMap((exit) => {
        const group = paths.filter((path) => path.exit === exit)
        return group.length <= maxPaths ? group : diverseSample(group)
      })

/** Keeps one path for each combination of exit and features, unless there are few paths anyway. */
export const deduplicate = (paths: Paths): Paths => {
  if (paths.length <= maxPaths / 2) return paths
  const byFeatures = new Map(
    paths.map((path) => [`${path.exit} ${[...new Set(featuresOf(path))].toSorted()}`, path])
  )
  return [...byFeatures.values()]
}

/** Sequential composition: continues each normal path with `step`. Abrupt exits pass through. */
export const andThen = (paths: Paths, step: (value: Value, state: AbstractState) => Paths): Paths =>
  prune(paths.flatMap((path) => (path.exit === undefined ? step(path.value, path.state) : path)))

/** Continues with `step` each path that has the given exit. The others pass through. */
export const catchExit = (
  paths: Paths,
  exit: Path["exit"],
  step: (value: Value, state: AbstractState) => Paths
): Paths => prune(paths.flatMap((path) => (path.exit === exit ? step(path.value, path.state) : path)))

/** Replaces the value of each normal path. */
export const withValue = (paths: Paths, value: Value): Paths =>
  andThen(paths, (_, state) => succeed(state, value))

/**
 * Runs `step` on each item from left to right, and then `finish` on the results. Each path has results of its
 * own, so they travel as its value, in an abstract list.
 */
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

/**
 * As `finally`: runs `finalizer` after each path, which keeps its exit unless the finalizer exits abruptly.
 */
export const withFinalizer = (paths: Paths, finalizer: (path: Path) => Paths): Paths =>
  prune(paths.flatMap((path) => andThen(finalizer(path), (_, state) => [{ ...path, state }])))
