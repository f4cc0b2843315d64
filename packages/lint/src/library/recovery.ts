// The combinators of both majors that go on after a failure.
import { invokeCallback, run, runCallback } from "../model/calls.js"
import { runAsChild } from "../model/fibers.js"
import { andThen, catchExit, fail, prune, succeed, withFinalizer, withValue } from "../model/paths.js"
import { killRetirements, successesBetween } from "../model/retirements.js"
import type { AbstractState, Node, Paths, Retirement, Value } from "../model/types.js"
import { constant, fresh, itemsOf, undefinedValue } from "../model/values.js"
import { combinators, type Meaning } from "./Combinator.js"
import { none, outcome, shapes } from "./outcomes.js"
import { isConditionalSchedule } from "./sequencing.js"

/**
 * Runs an Effect whose failures are about to be handled. A handler may test which step failed, so each error is
 * correlated with the retirements made before it, and with a close by failure that some other failure avoids. A
 * speculative failure kills the former at once.
 */
export const attempt = (self: Value, before: AbstractState): Paths => {
  const paths = run(self, before)
  const isAvoidable = ({ byFailure, handle }: Retirement): boolean =>
    byFailure === true &&
    paths.some(({ exit, state }) => exit === "fail" && state.retired.every((each) => each.handle !== handle))
  return catchExit(paths, "fail", (error, state) => {
    const successes = successesBetween(before, state)
    const correlated = [...successes, ...state.retired.filter(isAvoidable)]
    const tag = error.fields?.get("_tag")
    // An error can be yielded, to fail with it again.
    return fail(error.isSpeculative ? killRetirements(state, successes) : state, {
      ...error,
      ...(tag && { fields: new Map(error.fields).set("_tag", { ...tag, correlated }) }),
      correlated,
      run: (later) => fail(later, error)
    })
  })
}

const recover = (
  self: Value,
  state: AbstractState,
  handle: (error: Value, state: AbstractState) => Paths
): Paths => catchExit(attempt(self, state), "fail", handle)

/** For a handler that takes only some errors, and it is not known which. */
const perhaps = (handler: Value, error: Value, state: AbstractState, site: Node): Paths => [
  ...runCallback(handler, [error], killRetirements(state, error.correlated), site),
  ...fail(state, error)
]

const byTag = (self: Value, handlers: ReadonlyMap<unknown, Value>, state: AbstractState, site: Node): Paths =>
  recover(self, state, (error, after) => {
    const tag = error.fields?.get("_tag")?.constant
    if (tag === undefined || handlers.has(undefined))
      return [...handlers.values()].flatMap((handler) => perhaps(handler, error, after, site))
    const handler = handlers.get(tag.is)
    return handler === undefined ? fail(after, error) : runCallback(handler, [error], after, site)
  })

/** Goes on from a success and from a failure alike. */
const settle = (self: Value, state: AbstractState, step: (path: Paths[number]) => Paths): Paths =>
  prune(attempt(self, state).flatMap((path) => (path.exit === "throw" ? [] : step(path))))

const matching =
  (step: typeof invokeCallback): Meaning =>
  ([self, cases], state, site) =>
    settle(self, state, ({ exit, value, state: after }) => {
      const handler = cases.fields?.get(exit === undefined ? "onSuccess" : "onFailure")
      return handler === undefined ? succeed(state, fresh()) : step(handler, [value], after, site)
    })

/** What follows a failure under `Effect.retry`. A condition that cannot be decided is trusted to pick its errors. */
const retry = (self: Value, policy: Value, error: Value, state: AbstractState, site: Node): Paths => {
  const trusting = (before: AbstractState): Paths => run(self, killRetirements(before, error.correlated))
  const [whileTest, untilTest] = [policy.fields?.get("while"), policy.fields?.get("until")]
  const test = whileTest ?? untilTest
  if (isConditionalSchedule(policy) || (whileTest && untilTest)) return trusting(state)
  if (test === undefined) return run(self, state)
  return andThen(invokeCallback(test, [error], state, site), (verdict, after) => {
    if (verdict.constant === undefined) return trusting(after)
    return Boolean(verdict.constant.is) === (test === whileTest) ? run(self, after) : fail(after, error)
  })
}

/** A timeout interrupts a step, which leaves what its failure would. */
const timedOut = (self: Value, state: AbstractState): Paths =>
  catchExit(runAsChild(self, state), "fail", (error, after) => [
    ...fail(after, error),
    ...fail(after, fresh({ isSpeculative: true }))
  ])

export const recovery = [
  ...(Object.keys(shapes) as Array<keyof typeof shapes>).flatMap((shape) =>
    combinators(shape, 1, ([self], state) =>
      settle(self, state, (path) => succeed(path.state, outcome(shape, path, state)))
    )
  ),
  ...["isSuccess", "isFailure"].flatMap((name) =>
    combinators(name, 1, ([self], state) =>
      settle(self, state, (path) =>
        succeed(path.state, constant((path.exit === undefined) === (name === "isSuccess")))
      )
    )
  ),
  ...combinators("ignore ignoreLogged ignoreCause", "effect", ([self], state) =>
    settle(self, state, (path) => succeed(path.state))
  ),
  ...combinators("flip", 1, ([self], state) =>
    settle(self, state, (path) => (path.exit === undefined ? fail : succeed)(path.state, path.value))
  ),
  ...combinators("match matchEager matchCause matchCauseEager", 2, matching(invokeCallback)),
  ...combinators("matchEffect matchCauseEffect matchCauseEffectEager", 2, matching(runCallback)),
  ...combinators(
    "catch catchAll catchEager catchCause catchAllCause orElse",
    2,
    ([self, handler], state, site) =>
      recover(self, state, (error, after) => runCallback(handler, [error], after, site))
  ),
  ...combinators("orElseSucceed", 2, ([self, thunk], state, site) =>
    recover(self, state, (_, after) => invokeCallback(thunk, [], after, site))
  ),
  ...combinators("catchTag", "effect", ([self, tags, handler], state, site) =>
    byTag(
      self,
      // Effect 3 takes further tags in the handler's place.
      new Map((itemsOf(tags) ?? [tags]).map((tag) => [handler.call && tag.constant?.is, handler])),
      state,
      site
    )
  ),
  ...combinators("catchTags", "effect", ([self, { fields }], state, site) =>
    byTag(self, fields ?? new Map([[undefined, fresh()]]), state, site)
  ),
  ...combinators(
    "catchIf catchFilter catchCauseIf catchCauseFilter",
    "effect",
    ([self, , handler], state, site) =>
      recover(self, state, (error, after) => perhaps(handler, error, after, site))
  ),
  ...combinators("firstSuccessOf", 1, ([choices], state) =>
    (itemsOf(choices) ?? [fresh()]).reduce(
      (paths, choice) => catchExit(paths, "fail", (_, after) => attempt(choice, after)),
      fail(state)
    )
  ),
  ...[["retry", 2] as const, ["eventually", 1] as const].flatMap(([name, arity]) =>
    combinators(name, arity, ([self, policy], state, site) =>
      recover(self, state, (error, after) => retry(self, policy, error, after, site))
    )
  ),
  ...combinators("orDie", 1, ([self], state) => catchExit(run(self, state), "fail", () => [])),
  ...combinators("mapError mapErrorEager orElseFail", 2, ([self], state) =>
    catchExit(run(self, state), "fail", ({ isSpeculative = false }, after) =>
      fail(after, fresh({ isSpeculative }))
    )
  ),
  ...combinators("timeout timeoutFail", 2, ([self], state) => timedOut(self, state)),
  ...combinators("timeoutOption", 2, ([self], state) => [
    ...andThen(runAsChild(self, state), (value, after) =>
      succeed(after, outcome("option", { value, state: after }, state))
    ),
    ...succeed(state, none)
  ]),
  ...combinators("tapError tapErrorCause tapCause onError", 2, ([self, handler], state, site) =>
    recover(self, state, (error, after) =>
      andThen(runCallback(handler, [error], after, site), (_, last) => fail(last, error))
    )
  ),
  ...combinators("onInterrupt tapDefect", 2, ([self], state) => run(self, state)),
  ...combinators("ensuring", 2, ([self, finalizer], state) =>
    withFinalizer(attempt(self, state), (path) => run(finalizer, path.state))
  ),
  ...combinators("onExit", 2, ([self, finalizer], state, site) =>
    withFinalizer(attempt(self, state), (path) =>
      runCallback(finalizer, [outcome("exit", path, state)], path.state, site)
    )
  ),
  ...combinators("acquireUseRelease", 3, ([acquire, use, release], state, site) =>
    andThen(run(acquire, state), (resource, before) =>
      withFinalizer(
        andThen(invokeCallback(use, [resource], before, site), (body, after) => attempt(body, after)),
        (path) =>
          withValue(
            runCallback(release, [resource, outcome("exit", path, before)], path.state, site),
            undefinedValue
          )
      )
    )
  )
]
