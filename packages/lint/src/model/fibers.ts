// What runs beside the program. The order of two fibers' steps is not known, so they meet only where it does not
// matter:
//
// | Case                                                      | What follows                                |
// | --------------------------------------------------------- | ------------------------------------------- |
// | A fiber is forked                                         | It meets what was retired before            |
// | It is joined                                              | The program meets what it retired           |
// | It loops for ever, and nothing refers to it               | The loop meets the program's transitions    |
// | Its scope ends before the program has waited for anything | It meets what the end of that scope closed  |
//
// Closing a socket is a usual way to stop the fiber that reads it, so a loop does not meet the program's closes.
import { run } from "./calls.js"
import type { AbstractState, Misuse, Paths, Value } from "./types.js"
import { havocShared } from "./values.js"

/** Runs an Effect in a fiber of its own, which something else may interrupt, and whose children end with it. */
export const runAsChild = (self: Value, state: AbstractState): Paths => {
  const { fibers, meanwhile } = state
  return run(self, { ...state, fibers: undefined, meanwhile: undefined }).map((path) => ({
    ...path,
    state: { ...path.state, fibers, meanwhile, unstarted: undefined }
  }))
}

const changes = <A>(from: ReadonlyMap<string, A>, to: ReadonlyMap<string, A>): Array<[string, A]> =>
  [...to].filter(([key, value]) => from.get(key) !== value)

/**
 * Adds to `state` what a fiber did between `start` and `end`. There is no result if the two tested one value and
 * did not find the same.
 */
export const merge = (
  start: AbstractState,
  end: AbstractState,
  state: AbstractState
): ReadonlyArray<AbstractState> => {
  const facts = changes(start.pathCondition, end.pathCondition)
  const others = new Map(changes(start.pathCondition, state.pathCondition))
  if (
    facts.some(([key, fact]) => others.has(key) && JSON.stringify(others.get(key)) !== JSON.stringify(fact))
  )
    return []
  const added = end.retired.filter((each) => !start.retired.includes(each) && !state.retired.includes(each))
  return [
    {
      ...state,
      store: new Map([...havocShared(state).store, ...changes(start.store, end.store)]),
      pathCondition: new Map([...state.pathCondition, ...facts]),
      retired: [...state.retired, ...added],
      perhapsClosed: [...new Set([...(state.perhapsClosed ?? []), ...(end.perhapsClosed ?? [])])],
      unstarted: undefined
    }
  ]
}

/**
 * Checks the endless loops of the running fibers against the transitions since each was forked. Call it where the
 * program has settled, so that any variable or flag that follows a transition has been updated.
 */
export const checkFibers = (state: AbstractState): void => {
  const { search } = state
  const silent = { ...search, reportMisuse: () => {}, reportIfAlways: () => {} }
  for (const { body, isManaged, retiredBefore } of state.fibers ?? []) {
    const later = state.retired.filter((each) => each.leaves === "stale" && !retiredBefore.includes(each))
    if (isManaged || later.length === 0) continue
    const meanwhile = (loop: AbstractState): AbstractState => {
      // A use behind a test that cannot be decided may be guarded by a signal from the other fiber.
      const reportMisuse = (misuse: Misuse): void => {
        if (misuse.state.pathCondition === loop.pathCondition) search.reportMisuse(misuse)
      }
      return { ...loop, retired: [...loop.retired, ...later], search: { ...silent, reportMisuse } }
    }
    run(body, { ...havocShared(state), retired: [], fibers: undefined, meanwhile, search: silent })
  }
}

/** The state in which a loop that never ends of itself begins. */
export const beginEndlessLoop = (state: AbstractState): AbstractState => {
  checkFibers(state)
  return state.meanwhile?.({ ...state, meanwhile: undefined }) ?? state
}
