// The typestate of a handle. It is not stored, but derived from the path's list of retirements, by the rules
// that the library's `Handle` applies at run time.
//
// | Typestate      | When                                              | A use is reported                 |
// | -------------- | ------------------------------------------------- | --------------------------------- |
// | Live           | No retirement applies                             | No                                |
// | Stale          | A transition consumed this very handle            | Yes                               |
// | Closed         | Its descriptor was closed or handed over          | Unless the call forgives "closed" |
// | Left behind    | A transition through a clone changed its endpoint | Unless it forgives "left behind"  |
// | Perhaps closed | Its descriptor is in `perhapsClosed`              | No                                |
//
// A Framed is also unusable when its connection is, and a client when its Framed is.
//
// What a call forgives is in its row of the library's table. A call that forgives "closed", such as `close`,
// also accepts a stale handle whose descriptor is closed or perhaps closed.
import type { Row } from "@sockstate/core/table"
import type { AbstractState, Handle, Retirement, Value } from "./types.js"
import { contentsOf } from "./values.js"

/** Gen: adds a retirement to the path. */
export const retire = (state: AbstractState, retirement: Retirement): AbstractState => ({
  ...state,
  retired: [...state.retired, retirement]
})

/** Kill: removes retirements that the program may have ruled out on this path. See `Value.correlated`. */
export const killRetirements = (state: AbstractState, killed: Value["correlated"]): AbstractState =>
  killed?.length ? { ...state, retired: state.retired.filter((each) => !killed.includes(each)) } : state

/** The retirements that successful calls added between two states of one path. */
export const successesBetween = (before: AbstractState, after: AbstractState): ReadonlyArray<Retirement> =>
  after.retired.filter((each) => !each.byFailure && !before.retired.includes(each))

/** The retirement that closed or handed over a handle's descriptor, through any handle that aliases it. */
export const closingOf = (handle: Handle, { retired }: AbstractState): Retirement | undefined =>
  retired.find((each) => each.handle.descriptor === handle.descriptor && each.leaves !== "stale")

/**
 * The transition through a clone that left this handle behind, if any. Clones have separate descriptors but
 * one endpoint, and only the latest transition of the endpoint counts. It invalidates the handle if it failed
 * and closed the clone, if it started TLS, or if it led to none of the socket states that the handle may be
 * in.
 */
const retirementByClone = (handle: Handle, { retired }: AbstractState): Retirement | undefined => {
  const last = retired.findLast(
    (each) => each.handle.endpoint === handle.endpoint && (each.byFailure || each.successor?.states)
  )
  if (last === undefined || last.handle.descriptor === handle.descriptor) return undefined
  const isInvalidated =
    last.byFailure || last.encrypts || handle.states?.every((name) => !last.successor!.states!.includes(name))
  return isInvalidated ? last : undefined
}

/** As `whyRetired`, without regard to the handles under this one. */
export const whyRetiredItself = (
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

/** The retirement for which a call would reject a handle, or undefined if the call would accept it. */
export const whyRetired = (
  handle: Handle,
  state: AbstractState,
  forgives?: Row["forgives"]
): Retirement | undefined =>
  whyRetiredItself(handle, state, forgives) ?? (handle.over && whyRetired(handle.over, state))

/**
 * The live handle of the same sort that has taken a handle's place, if there is one. Reports suggest it as the fix.
 * It is at the end of a chain of transitions, or is a Framed or a client on the successor of what this one was on.
 */
export const successorOf = (handle: Handle, state: AbstractState): Handle | undefined => {
  if (whyRetired(handle, state) === undefined) return handle
  const { successor } = whyRetiredItself(handle, state) ?? {}
  if (successor !== undefined) return successorOf(successor, state)
  const under = handle.over && successorOf(handle.over, state)
  return (
    under &&
    [...state.store.values()]
      .map(({ value }) => value.handle)
      .findLast((each) => each.over === under && whyRetired(each, state) === undefined)
  )
}

/**
 * Reports each handle in a value that has escaped from its scope. Call it where the program retains or uses
 * the value.
 *
 * The end of a scope only marks the escape, because a program may discard the result:
 * `Effect.isSuccess(Effect.scoped(Tcp.connect(address)))` probes a port, and is no mistake.
 */
export const reportEscapes = (value: Value, state: AbstractState, withOutcomes: boolean = false): void => {
  if (!state.retired.some(({ escape }) => escape)) return
  for (const { handle } of contentsOf(value, withOutcomes)) {
    const escape = closingOf(handle, state)?.escape
    if (escape !== undefined) state.search.reportEscape(escape)
  }
}
