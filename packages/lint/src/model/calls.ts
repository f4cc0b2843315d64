// The transfer functions of calling a function and of running an Effect, and the bounds that make them end.
import { andThen, succeed, succeedOrFail } from "./paths.js"
import { killRetirements } from "./retirements.js"
import type { AbstractState, Misuse, Node, Paths, Transfer, Value } from "./types.js"
import { contentsOf, correlatedWith, fresh, havocShared } from "./values.js"

/** An abstract Effect. Building it changes nothing; its transfer function applies when it is run. */
export const effect = (run: Transfer): Value => fresh({ run })

const maxDepth = 300

/** Takes one step for one unit of fuel. Drops the path if the fuel is gone or the stack is too deep. */
export const withFuel = ({ search: { budget } }: AbstractState, step: () => Paths): Paths => {
  if (budget.fuel-- <= 0 || budget.depth >= maxDepth) return []
  budget.depth++
  const paths = step()
  budget.depth--
  return paths
}

/** Runs an Effect. An opaque one may wait, may overwrite shared cells, and may succeed or fail. */
export const run = (value: Value, state: AbstractState): Paths =>
  withFuel(state, () => value.run?.(state) ?? succeedOrFail({ ...havocShared(state), unstarted: undefined }))

/**
 * Bounds an Effect that may contain itself, as in `const dial = () => Effect.catchAll(connect, dial)`. Like a
 * loop, it is unrolled twice; a third nested run from the same call site is opaque.
 */
export const boundRecursion =
  (site: Node, transfer: Transfer): Transfer =>
  (state) => {
    const { running } = state.search
    if (running.filter((each) => each === site).length >= 2) return succeedOrFail(havocShared(state))
    running.push(site)
    const paths = transfer(state)
    running.pop()
    return paths
  }

/**
 * Checks the Effects that escape into opaque code as arguments, and returns their paths. That code may run
 * them at any time or never, so each starts with no retirements, and only a misuse within it is reported. A
 * single call of sockstate is skipped, as it has no earlier step to conflict with.
 */
export const checkInIsolation = (args: ReadonlyArray<Value>, state: AbstractState): Paths =>
  args.flatMap((arg) =>
    arg.run && !arg.applied ? run(arg, { ...state, retired: [], meanwhile: undefined }) : []
  )

/** Enough for a curried method, the Effect that it gives, and a method of that Effect's result. */
const maxUses = 4

/**
 * Does with a value what its holder may: calls each function in it with unknown arguments, runs each Effect and
 * Stream, and does the same with their results. Each starts from `state`, since their order is not known.
 */
export const checkUses = (value: Value, state: AbstractState, uses: number = maxUses): void => {
  if (uses === 0) return
  for (const each of contentsOf(value, true)) {
    const { definition, fiber } = each
    const args = definition?.params.map(() => fresh()) ?? []
    const paths = definition
      ? (each.callAndWait ?? each.call)?.(args, state, definition)
      : each.run && !fiber && run(each, state)
    for (const path of paths || []) if (path.exit === undefined) checkUses(path.value, path.state, uses - 1)
  }
}

/**
 * Checks the functions and Effects that escape into opaque code against the transitions before this point. That code
 * may run them only on some condition, so a use is reported only if it is stale on every path that comes here. It may
 * also test whether a socket is open, so closes are not counted.
 */
export const checkCallbacks = (args: ReadonlyArray<Value>, state: AbstractState, site: Node): void => {
  for (const { fiber } of args.flatMap((arg) => contentsOf(arg, true))) if (fiber) fiber.isManaged = true
  const retired = killRetirements(state, correlatedWith(args)).retired.filter(
    ({ leaves }) => leaves === "stale"
  )
  const found: Array<Misuse> = []
  const reportMisuse = (misuse: Misuse): void =>
    void (retired.includes(misuse.retirement) && found.push(misuse))
  const reportIfAlways = (_: Node, misuses: ReadonlyArray<Misuse>): void => misuses.forEach(reportMisuse)
  const search = { ...state.search, reportMisuse, reportIfAlways }
  const later = {
    ...havocShared(state),
    retired,
    search,
    clients: [],
    fibers: undefined,
    meanwhile: undefined
  }
  if (retired.length > 0) for (const arg of args) checkUses(arg, later)
  state.search.reportIfAlways(site, found)
}

/** The result of an opaque call, as an uninterpreted function: equal arguments give equal results. */
export const opaqueResult = (callee: Value, args: ReadonlyArray<Value>): Value =>
  fresh({
    key: `${callee.key}(${args.map(({ key }) => key).join()})`,
    correlated: correlatedWith([callee, ...args])
  })

/** Calls a function. An opaque one is assumed to return, and to retire nothing. */
export const call = (callee: Value, args: ReadonlyArray<Value>, state: AbstractState, site: Node): Paths => {
  if (callee.call !== undefined) return callee.call(args, state, site)
  checkInIsolation(args, state)
  checkCallbacks(args, state, site)
  // The callee may be an assertion about an outcome, as in `assert(Either.isLeft(tried))`, so kill the
  // retirements that are correlated with its arguments.
  return succeed(killRetirements(havocShared(state), correlatedWith(args)), opaqueResult(callee, args))
}

/**
 * Calls a combinator's callback. No expression names the arguments, so a misuse of one is reported at the
 * callback, unless its body names it.
 */
export const invokeCallback = (
  callback: Value,
  args: ReadonlyArray<Value>,
  state: AbstractState,
  site: Node
): Paths =>
  call(
    callback,
    args.map((arg) => ({ ...arg, at: callback.at, isBlamePinned: false, isPiped: true })),
    state,
    callback.at ?? site
  )

/** Calls a callback, and runs the Effect that it returns. */
export const runCallback = (
  callback: Value,
  args: ReadonlyArray<Value>,
  state: AbstractState,
  site: Node
): Paths => andThen(invokeCallback(callback, args, state, site), run)

/** Abstract `pipe(first, ...steps)`. */
export const pipeThrough = (
  first: Value,
  steps: ReadonlyArray<Value>,
  state: AbstractState,
  site: Node
): Paths =>
  steps.reduce(
    (paths, step) => andThen(paths, (value, after) => call(step, [value], after, step.at ?? site)),
    succeed(state, first)
  )
