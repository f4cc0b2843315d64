// Calling and running values.
import { andThen, succeed, succeedOrFail } from "./paths.js"
import { killRetirements } from "./retirements.js"
import type { AbstractState, Node, Paths, Transfer, Value } from "./types.js"
import { correlatedWith, fresh, havocShared } from "./values.js"

export const effect = (run: Transfer): Value => fresh({ run })

const maxDepth = 300

/** Takes one step of a search. The path ends if the search has gone on too long, or too deep for the stack. */
export const withFuel = ({ search }: AbstractState, step: () => Paths): Paths => {
  if (search.fuel-- <= 0 || search.depth >= maxDepth) return []
  search.depth++
  const paths = step()
  search.depth--
  return paths
}

export const run = (value: Value, state: AbstractState): Paths =>
  withFuel(state, () => value.run?.(state) ?? succeedOrFail(havocShared(state)))

/** An Effect that may hold itself, by recursion. Like a loop, it is followed for two turns. */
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

/** Effects that go out of sight may never run, so each is only checked against itself. It gives their ends. */
export const checkInIsolation = (args: ReadonlyArray<Value>, state: AbstractState): Paths =>
  args.flatMap((arg) => (arg.run && !arg.applied ? run(arg, { ...state, retired: [] }) : []))

/** The result of a function that cannot be seen into. */
export const opaqueResult = (callee: Value, args: ReadonlyArray<Value>): Value =>
  fresh({
    key: `${callee.key}(${args.map(({ key }) => key).join()})`,
    correlated: correlatedWith([callee, ...args])
  })

export const call = (callee: Value, args: ReadonlyArray<Value>, state: AbstractState, site: Node): Paths => {
  if (callee.call !== undefined) return callee.call(args, state, site)
  checkInIsolation(args, state)
  // It may be an assertion of which way a step went.
  return succeed(killRetirements(havocShared(state), correlatedWith(args)), opaqueResult(callee, args))
}

/** Calls a combinator's callback. No expression names what it is given, so the callback stands for that. */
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

/** Calls a callback, and runs the Effect that it gives. */
export const runCallback = (
  callback: Value,
  args: ReadonlyArray<Value>,
  state: AbstractState,
  site: Node
): Paths => andThen(invokeCallback(callback, args, state, site), run)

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
