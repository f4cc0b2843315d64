// The combinators of both majors that go on after a failure.
import { callBack, run, runCallback } from "../model/calls.js"
import { fail, finishing, give, giving, next, resume, thin } from "../model/paths.js"
import { forgive, successesBetween } from "../model/retirements.js"
import type { Node, Paths, Value, World } from "../model/types.js"
import { constant, fresh, itemsOf, nothing } from "../model/values.js"
import { combinators, type Meaning } from "./Combinator.js"
import { none, outcome, shapes } from "./outcomes.js"
import { isConditional } from "./sequencing.js"

/** Runs an Effect whose failures are about to be handled. */
export const attempt = (self: Value, before: World): Paths =>
  resume(run(self, before), "fail", (error, world) => {
    const doubts = successesBetween(before, world)
    // An error can be yielded, to fail with it again.
    return fail(error.isGuess ? forgive(world, doubts) : world, {
      ...error,
      doubts,
      run: (later) => fail(later, error)
    })
  })

const recover = (self: Value, world: World, handle: (error: Value, world: World) => Paths): Paths =>
  resume(attempt(self, world), "fail", handle)

/** For a handler that takes only some errors, and it is not known which. */
const perhaps = (handler: Value, error: Value, world: World, site: Node): Paths => [
  ...runCallback(handler, [error], forgive(world, error.doubts), site),
  ...fail(world, error)
]

const byTag = (self: Value, handlers: ReadonlyMap<unknown, Value>, world: World, site: Node): Paths =>
  recover(self, world, (error, after) => {
    const tag = error.fields?.get("_tag")?.constant
    if (tag === undefined || handlers.has(undefined))
      return [...handlers.values()].flatMap((handler) => perhaps(handler, error, after, site))
    const handler = handlers.get(tag.is)
    return handler === undefined ? fail(after, error) : runCallback(handler, [error], after, site)
  })

/** Goes on from a success and from a failure alike. */
const settle = (self: Value, world: World, step: (path: Paths[number]) => Paths): Paths =>
  thin(attempt(self, world).flatMap((path) => (path.exit === "throw" ? [] : step(path))))

const matching =
  (step: typeof callBack): Meaning =>
  ([self, cases], world, site) =>
    settle(self, world, ({ exit, value, world: after }) => {
      const handler = cases.fields?.get(exit === undefined ? "onSuccess" : "onFailure")
      return handler === undefined ? give(world, fresh()) : step(handler, [value], after, site)
    })

/** A timeout interrupts a step, which leaves what its failure would. */
const timedOut = (self: Value, world: World): Paths =>
  resume(run(self, world), "fail", (error, after) => [
    ...fail(after, error),
    ...fail(after, fresh({ isGuess: true }))
  ])

export const recovery = [
  ...(Object.keys(shapes) as Array<keyof typeof shapes>).flatMap((shape) =>
    combinators(shape, 1, ([self], world) =>
      settle(self, world, (path) => give(path.world, outcome(shape, path, world)))
    )
  ),
  ...["isSuccess", "isFailure"].flatMap((name) =>
    combinators(name, 1, ([self], world) =>
      settle(self, world, (path) =>
        give(path.world, constant((path.exit === undefined) === (name === "isSuccess")))
      )
    )
  ),
  ...combinators("ignore ignoreLogged ignoreCause", "effect", ([self], world) =>
    settle(self, world, (path) => give(path.world))
  ),
  ...combinators("flip", 1, ([self], world) =>
    settle(self, world, (path) => (path.exit === undefined ? fail : give)(path.world, path.value))
  ),
  ...combinators("match matchEager matchCause matchCauseEager", 2, matching(callBack)),
  ...combinators("matchEffect matchCauseEffect matchCauseEffectEager", 2, matching(runCallback)),
  ...combinators(
    "catch catchAll catchEager catchCause catchAllCause orElse",
    2,
    ([self, handler], world, site) =>
      recover(self, world, (error, after) => runCallback(handler, [error], after, site))
  ),
  ...combinators("orElseSucceed", 2, ([self, thunk], world, site) =>
    recover(self, world, (_, after) => callBack(thunk, [], after, site))
  ),
  ...combinators("catchTag", "effect", ([self, tags, handler], world, site) =>
    byTag(
      self,
      // Effect 3 takes further tags in the handler's place.
      new Map((itemsOf(tags) ?? [tags]).map((tag) => [handler.call && tag.constant?.is, handler])),
      world,
      site
    )
  ),
  ...combinators("catchTags", "effect", ([self, { fields }], world, site) =>
    byTag(self, fields ?? new Map([[undefined, fresh()]]), world, site)
  ),
  ...combinators(
    "catchIf catchFilter catchCauseIf catchCauseFilter",
    "effect",
    ([self, , handler], world, site) =>
      recover(self, world, (error, after) => perhaps(handler, error, after, site))
  ),
  ...combinators("firstSuccessOf", 1, ([choices], world) =>
    (itemsOf(choices) ?? [fresh()]).reduce(
      (paths, choice) => resume(paths, "fail", (_, after) => attempt(choice, after)),
      fail(world)
    )
  ),
  ...[["retry", 2] as const, ["eventually", 1] as const].flatMap(([name, arity]) =>
    combinators(name, arity, ([self, policy], world) =>
      recover(self, world, (error, after) =>
        run(self, isConditional(policy) ? forgive(after, error.doubts) : after)
      )
    )
  ),
  ...combinators("orDie", 1, ([self], world) => resume(run(self, world), "fail", () => [])),
  ...combinators("mapError mapErrorEager orElseFail", 2, ([self], world) =>
    resume(run(self, world), "fail", ({ isGuess = false }, after) => fail(after, fresh({ isGuess })))
  ),
  ...combinators("timeout timeoutFail", 2, ([self], world) => timedOut(self, world)),
  ...combinators("timeoutOption", 2, ([self], world) => [
    ...next(run(self, world), (value, after) =>
      give(after, outcome("option", { value, world: after }, world))
    ),
    ...give(world, none)
  ]),
  ...combinators("tapError tapErrorCause tapCause onError", 2, ([self, handler], world, site) =>
    recover(self, world, (error, after) =>
      next(runCallback(handler, [error], after, site), (_, last) => fail(last, error))
    )
  ),
  ...combinators("onInterrupt tapDefect", 2, ([self], world) => run(self, world)),
  ...combinators("ensuring", 2, ([self, finalizer], world) =>
    finishing(attempt(self, world), (path) => run(finalizer, path.world))
  ),
  ...combinators("onExit", 2, ([self, finalizer], world, site) =>
    finishing(attempt(self, world), (path) =>
      runCallback(finalizer, [outcome("exit", path, world)], path.world, site)
    )
  ),
  ...combinators("acquireUseRelease", 3, ([acquire, use, release], world, site) =>
    next(run(acquire, world), (resource, before) =>
      finishing(
        next(callBack(use, [resource], before, site), (body, after) => attempt(body, after)),
        (path) =>
          giving(runCallback(release, [resource, outcome("exit", path, before)], path.world, site), nothing)
      )
    )
  )
]
