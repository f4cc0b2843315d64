// Whether a handle is live, decided as the library's `Handle` decides it.
import type { Row } from "@sockstate/core/table"
import type { AbstractState, Handle, Retirement, Value } from "./types.js"
import { contentsOf } from "./values.js"

export const retire = (state: AbstractState, retirement: Retirement): AbstractState => ({
  ...state,
  retired: [...state.retired, retirement]
})

export const killRetirements = (state: AbstractState, correlated: Value["correlated"]): AbstractState =>
  correlated?.length
    ? { ...state, retired: state.retired.filter((each) => !correlated.includes(each)) }
    : state

/** What succeeded between two points of a path. */
export const successesBetween = (before: AbstractState, after: AbstractState): ReadonlyArray<Retirement> =>
  after.retired.filter((each) => !each.byFailure && !before.retired.includes(each))

export const closingOf = (handle: Handle, { retired }: AbstractState): Retirement | undefined =>
  retired.find((each) => each.handle.descriptor === handle.descriptor && each.leaves !== "stale")

/** The transition through a clone that took the socket out of this handle's state, or failed and spoiled it. */
const retirementByClone = (handle: Handle, { retired }: AbstractState): Retirement | undefined => {
  const last = retired.findLast(
    (each) => each.handle.endpoint === handle.endpoint && (each.byFailure || each.successor?.states)
  )
  if (last === undefined || last.handle.descriptor === handle.descriptor) return undefined
  const isInvalidated =
    last.byFailure || last.encrypts || handle.states?.every((name) => !last.successor!.states!.includes(name))
  return isInvalidated ? last : undefined
}

/** Why a call would refuse a handle, if it would. */
export const whyRetired = (
  handle: Handle,
  state: AbstractState,
  forgives?: Row["forgives"]
): Retirement | undefined => {
  const closing = closingOf(handle, state)
  if ((closing || state.perhapsClosed?.includes(handle.descriptor)) && forgives?.includes("closed"))
    return undefined
  return (
    state.retired.find((each) => each.handle === handle) ??
    closing ??
    (forgives?.includes("left behind") ? undefined : retirementByClone(handle, state))
  )
}

/** The live handle that a chain of transitions has led to. */
export const successorOf = (handle: Handle, state: AbstractState): Handle | undefined => {
  const retirement = whyRetired(handle, state)
  if (retirement === undefined) return handle
  return retirement.successor && successorOf(retirement.successor, state)
}

/** Notes that a value is kept. A socket that leaves its scope only to be thrown away is a probe, and no mistake. */
export const reportEscapes = (value: Value, state: AbstractState, withOutcomes: boolean = false): void => {
  if (!state.retired.some(({ escape }) => escape)) return
  for (const { handle } of contentsOf(value, withOutcomes)) {
    const escape = closingOf(handle, state)?.escape
    if (escape !== undefined) state.search.reportEscape(escape)
  }
}
