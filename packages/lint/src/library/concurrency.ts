// The combinators of both majors that fork, join and race. `model/fibers.ts` says what is checked.
import { run } from "../model/calls.js"
import { merge, runAsChild } from "../model/fibers.js"
import { andThen, fail, inOrder, succeed } from "../model/paths.js"
import type { AbstractState, Fiber, Paths, Value } from "../model/types.js"
import { fresh } from "../model/values.js"
import { combinators } from "./Combinator.js"

/** Goes on from `state` with each way in which a fiber that began at `start` succeeded. */
const joining = (ends: Paths, start: AbstractState, state: AbstractState): Paths =>
  andThen(ends, (value, end) => merge(start, end, state).flatMap((merged) => succeed(merged, value)))

/** A failure beside the program leaves the other fibers at unknown steps, so nothing that they retired is counted. */
const failure = (state: AbstractState): Paths => fail(state, fresh({ isSpeculative: true }))

/** Runs Effects in no known order. None meets what another retires, and what follows meets it all. */
export const concurrently = (
  effects: ReadonlyArray<Value>,
  state: AbstractState,
  finish: (values: ReadonlyArray<Value>, state: AbstractState) => Paths
): Paths => {
  const ends = effects.map((each) => runAsChild(each, state).filter(({ exit }) => exit === undefined))
  return [
    ...inOrder(ends, state, (paths, before) => joining(paths, state, before), finish),
    ...failure(state)
  ]
}

const fork = (body: Value, state: AbstractState, outlivesScope: boolean): Paths => {
  const ends = runAsChild(body, state).filter(({ exit }) => exit === undefined)
  const fiber: Fiber = { body, retiredBefore: state.retired, isManaged: false }
  const join = (later: AbstractState): Paths => {
    fiber.isManaged = true
    return [...joining(ends, state, later), ...failure(later)]
  }
  const fibers = [...(state.fibers ?? []), fiber]
  const unstarted = outlivesScope ? [...(state.unstarted ?? []), fiber] : state.unstarted
  // On Effect 3 a fiber is an Effect, which joins it.
  return succeed({ ...state, fibers, unstarted }, fresh({ fiber, run: join }))
}

export const concurrency = [
  // With options, Effect 4 may start the fiber at once.
  ...combinators("fork forkChild forkDaemon forkDetach", "effect", ([self, options], state) =>
    fork(self, state, options.constant !== undefined)
  ),
  ...combinators("forkScoped", "effect", ([self], state) => fork(self, state, false)),
  // The other scope may close at any time.
  ...combinators("forkIn", 2, ([self], state) =>
    andThen(fork(self, state, false), (fiber) => succeed(state, fiber))
  ),
  ...combinators("Fiber.join", 1, ([fiber], state) => run(fiber, state)),
  ...combinators("race raceFirst", 2, ([self, that], state) => [
    ...runAsChild(self, state),
    ...runAsChild(that, state)
  ])
]
