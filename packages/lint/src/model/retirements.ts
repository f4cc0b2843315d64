// Whether a handle is live, decided as the library's `Handle` decides it.
import type { Row } from "@sockstate/core/table"
import type { Handle, Retirement, Value, World } from "./types.js"
import { contentsOf } from "./values.js"

export const retire = (world: World, retirement: Retirement): World => ({
  ...world,
  retired: [...world.retired, retirement]
})

export const forgive = (world: World, doubts: Value["doubts"]): World =>
  doubts?.length ? { ...world, retired: world.retired.filter((each) => !doubts.includes(each)) } : world

/** What succeeded between two points of a path. */
export const successesBetween = (before: World, after: World): ReadonlyArray<Retirement> =>
  after.retired.filter((each) => !each.byFailure && !before.retired.includes(each))

export const closingOf = (handle: Handle, { retired }: World): Retirement | undefined =>
  retired.find((each) => each.handle.descriptor === handle.descriptor && each.leaves !== "stale")

/** The transition through a clone that took the socket out of this handle's state, or failed and spoiled it. */
const leftBehindBy = (handle: Handle, { retired }: World): Retirement | undefined => {
  const last = retired.findLast(
    (each) => each.handle.endpoint === handle.endpoint && (each.byFailure || each.next?.states)
  )
  if (last === undefined || last.handle.descriptor === handle.descriptor) return undefined
  const isBehind =
    last.byFailure || last.encrypts || handle.states?.every((state) => !last.next!.states!.includes(state))
  return isBehind ? last : undefined
}

/** Why a call would refuse a handle, if it would. */
export const whyRetired = (
  handle: Handle,
  world: World,
  forgives?: Row["forgives"]
): Retirement | undefined => {
  const closing = closingOf(handle, world)
  if ((closing || world.perhapsClosed?.includes(handle.descriptor)) && forgives?.includes("closed"))
    return undefined
  return (
    world.retired.find((each) => each.handle === handle) ??
    closing ??
    (forgives?.includes("left behind") ? undefined : leftBehindBy(handle, world))
  )
}

/** The live handle that a chain of transitions has led to. */
export const successorOf = (handle: Handle, world: World): Handle | undefined => {
  const retirement = whyRetired(handle, world)
  if (retirement === undefined) return handle
  return retirement.next && successorOf(retirement.next, world)
}

/** Notes that a value is kept. A socket that leaves its scope only to be thrown away is a probe, and no mistake. */
export const keep = (value: Value, world: World, withOutcomes: boolean = false): void => {
  if (!world.retired.some(({ escape }) => escape)) return
  for (const { handle } of contentsOf(value, withOutcomes)) {
    const escape = closingOf(handle, world)?.escape
    if (escape !== undefined) world.search.escaped(escape)
  }
}
