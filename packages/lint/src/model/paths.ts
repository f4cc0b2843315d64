// Paths are never merged, only dropped. So a limit can hide a report, but cannot cause one.
import type { Path, Paths, Value, World } from "./types.js"
import { fresh, list, nothing } from "./values.js"

const maxPaths = 8

export const give = (world: World, value: Value = nothing): Paths => [{ world, value }]

export const fail = (world: World, value: Value = fresh()): Paths => [{ world, value, exit: "fail" }]

/** The ends of a step that cannot be seen into. */
export const eitherWay = (world: World): Paths => [
  ...give(world, fresh()),
  ...fail(world, fresh({ isGuess: true }))
]

const traitsOf = ({ value, world }: Path): ReadonlyArray<string> => [
  `${value.fields?.get("_tag")?.key} ${value.isGuess} ${value.constant && value.key}`,
  `${world.retired.length === 0}`,
  ...world.retired.map(({ byFailure, site }) => `${site.range[0]} ${site.range[1]} ${byFailure}`)
]

/** Keeps first the paths that have something which no earlier one has. */
const mostVaried = (paths: Paths): Paths => {
  const seen = new Set<string>()
  const isNovel = (path: Path): boolean => {
    const before = seen.size
    for (const trait of traitsOf(path)) seen.add(trait)
    return seen.size > before
  }
  const novel = paths.toSorted((a, b) => b.world.retired.length - a.world.retired.length).filter(isNovel)
  return [...new Set([...novel, ...paths])].slice(0, maxPaths)
}

export const thin = (paths: Paths): Paths =>
  paths.length <= maxPaths
    ? paths
    : [...new Set(paths.map(({ exit }) => exit))].flatMap((exit) => {
        const alike = paths.filter((path) => path.exit === exit)
        return alike.length <= maxPaths ? alike : mostVaried(alike)
      })

/** Of many paths, one for each way of leaving and each set of calls that retired something. */
export const distinct = (paths: Paths): Paths => {
  if (paths.length <= maxPaths / 2) return paths
  const kinds = new Map(
    paths.map((path) => [`${path.exit} ${[...new Set(traitsOf(path))].toSorted()}`, path])
  )
  return [...kinds.values()]
}

/** Goes on from each path that has not left. */
export const next = (paths: Paths, step: (value: Value, world: World) => Paths): Paths =>
  thin(paths.flatMap((path) => (path.exit === undefined ? step(path.value, path.world) : path)))

/** Goes on from each path that left in one way. */
export const resume = (
  paths: Paths,
  exit: Path["exit"],
  step: (value: Value, world: World) => Paths
): Paths => thin(paths.flatMap((path) => (path.exit === exit ? step(path.value, path.world) : path)))

export const giving = (paths: Paths, value: Value): Paths => next(paths, (_, world) => give(world, value))

/** Takes one step for each item, and then goes on with their results. */
export const inOrder = <A>(
  items: ReadonlyArray<A>,
  world: World,
  step: (item: A, world: World) => Paths,
  finish: (values: ReadonlyArray<Value>, world: World) => Paths
): Paths => {
  const valuesOf = ({ fields }: Value): ReadonlyArray<Value> => [...fields!.values()]
  const gathered = items.reduce(
    (paths, item) =>
      next(paths, (done, before) =>
        next(step(item, before), (value, after) => give(after, list([...valuesOf(done), value])))
      ),
    give(world, list([]))
  )
  return next(gathered, (done, after) => finish(valuesOf(done), after))
}

/** Runs `last` after each path, which then leaves as it would have. */
export const finishing = (paths: Paths, last: (path: Path) => Paths): Paths =>
  thin(paths.flatMap((path) => next(last(path), (_, world) => [{ ...path, world }])))
