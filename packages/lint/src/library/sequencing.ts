// The combinators of both majors that put steps one after another.
import { callBack, run, runCallback } from "../model/calls.js"
import { assume } from "../model/conditions.js"
import { eitherWay, fail, give, giving, inOrder, next } from "../model/paths.js"
import type { Node, Paths, Run, Value, World } from "../model/types.js"
import { fresh, itemsOf, list, memberKey, nothing, record, store } from "../model/values.js"
import { combinators } from "./Combinator.js"
import { none, outcome } from "./outcomes.js"
import { admits, isDataLast } from "./sockets.js"

/** The second argument of `andThen` or `tap`. */
const follow = (that: Value, value: Value, world: World, site: Node): Paths => {
  const isFunction = that.applied ? isDataLast(that.applied, value) : that.run === undefined
  if (isFunction === undefined) {
    admits(that.applied!, world)
    return eitherWay(world)
  }
  if (!isFunction) return run(that, world)
  return next(callBack(that, [value], world, site), (result, after) =>
    result.handle.isCertain || (result.constant ?? result.fields) ? give(after, result) : run(result, after)
  )
}

/** Steps in no known order. Each is checked, and what it retires is not counted. */
const aside = (steps: ReadonlyArray<Run>, world: World): Paths => {
  for (const step of steps) step(world)
  return eitherWay(world)
}

const isSequential = (options: Value): boolean =>
  options === nothing ||
  (options.fields !== undefined && [...options.fields.keys()].every((key) => key === "discard"))

const together = (
  steps: ReadonlyArray<Run>,
  options: Value,
  world: World,
  join: (values: ReadonlyArray<Value>) => Value
): Paths =>
  isSequential(options)
    ? inOrder(
        steps,
        world,
        (step, before) => step(before),
        (values, after) => give(after, options.fields?.has("discard") ? nothing : join(values))
      )
    : aside(steps, world)

const running =
  (effect: Value): Run =>
  (world) =>
    run(effect, world)

const extended = (scope: Value, name: Value, value: Value): Value =>
  record({ ...Object.fromEntries(scope.fields ?? []), [String(name.constant?.is)]: value })

/** Whether a policy may stop a repetition by looking at its result. */
export const isConditional = ({ fields }: Value): boolean =>
  fields !== undefined && (fields.has("while") || fields.has("until"))

export const sequencing = [
  ...combinators("succeed", 1, ([value], world) => give(world, value)),
  ...combinators("fail failCause", 1, ([error], world) => fail(world, error)),
  ...combinators("failSync failCauseSync", 1, (_, world) => fail(world)),
  ...combinators("die dieMessage dieSync", 1, () => []),
  ...combinators("sync", 1, ([thunk], world, site) => callBack(thunk, [], world, site)),
  ...combinators("suspend", 1, ([thunk], world, site) => runCallback(thunk, [], world, site)),
  ...combinators("flatten", 1, ([self], world) => next(run(self, world), run)),
  ...combinators("flatMap flatMapEager", 2, ([self, callback], world, site) =>
    next(run(self, world), (value, after) => runCallback(callback, [value], after, site))
  ),
  ...combinators("andThen", 2, ([self, that], world, site) =>
    next(run(self, world), (value, after) => follow(that, value, after, site))
  ),
  ...combinators("tap", 2, ([self, that], world, site) =>
    next(run(self, world), (value, after) => giving(follow(that, value, after, site), value))
  ),
  ...combinators("map mapEager", 2, ([self, callback], world, site) =>
    next(run(self, world), (value, after) => callBack(callback, [value], after, site))
  ),
  ...combinators("as", 2, ([self, value], world) => giving(run(self, world), value)),
  ...combinators("asVoid", 1, ([self], world) => giving(run(self, world), nothing)),
  ...combinators("timed", 1, ([self], world) =>
    next(run(self, world), (value, after) => give(after, list([fresh(), value])))
  ),
  ...combinators("bindTo", 2, ([self, name], world) =>
    next(run(self, world), (value, after) => give(after, extended(nothing, name, value)))
  ),
  ...(
    [
      ["bind", runCallback],
      ["let", callBack]
    ] as const
  ).flatMap(([each, step]) =>
    combinators(each, 3, ([self, name, callback], world, site) =>
      next(run(self, world), (scope, before) =>
        next(step(callback, [scope], before, site), (value, after) =>
          give(after, extended(scope, name, value))
        )
      )
    )
  ),
  ...Object.entries({
    zip: list,
    zipLeft: (values: ReadonlyArray<Value>) => values[0]!,
    zipRight: (values: ReadonlyArray<Value>) => values[1]!
  }).flatMap(([name, join]) =>
    combinators(name, 2, ([self, that, options], world) =>
      // Data-last with options, the second argument is those.
      that.fields ? eitherWay(world) : together([self, that].map(running), options, world, join)
    )
  ),
  ...combinators("all", 1, ([{ fields, isList }, options], world) => {
    if (fields === undefined) return eitherWay(world)
    const names = [...fields.keys()]
    return together([...fields.values()].map(running), options, world, (values) =>
      isList ? list(values) : record(Object.fromEntries(values.map((value, index) => [names[index], value])))
    )
  }),
  ...combinators("forEach", 2, ([items, callback, options], world, site) => {
    // A callback that takes the index may keep a step for the last item.
    const visited =
      callback.definition?.params.length === 2 ? [fresh()] : (itemsOf(items) ?? [fresh(), fresh()])
    const steps = visited.map(
      (item): Run =>
        (before) =>
          runCallback(callback, [item, fresh()], before, site)
    )
    return together(steps, options, world, (values) => fresh({ fields: list(values).fields! }))
  }),
  ...combinators("forever", "effect", ([self], world) =>
    next(
      next(run(self, world), (_, after) => run(self, after)),
      () => []
    )
  ),
  ...combinators("repeat repeatN", 2, ([self, policy], world) =>
    giving(
      next(run(self, world), (_, after) => (isConditional(policy) ? give(after) : run(self, after))),
      fresh()
    )
  ),
  ...["when", "unless"].flatMap((name) =>
    combinators(`${name} ${name}Effect`, 2, ([self, condition], world, site) =>
      next(condition.call ? callBack(condition, [], world, site) : run(condition, world), (holds, after) => [
        ...assume(holds, name === "when", after).flatMap((taken) =>
          next(run(self, taken), (value, last) =>
            give(last, outcome("option", { value, world: last }, after))
          )
        ),
        ...assume(holds, name !== "when", after).flatMap((skipped) => give(skipped, none))
      ])
    )
  ),
  ...combinators("race raceFirst", 2, ([self, that], world) => [...run(self, world), ...run(that, world)]),
  ...combinators("fork forkChild forkDaemon forkDetach forkScoped", "effect", ([self], world) =>
    aside([running(self)], world)
  ),
  ...combinators("forkIn", 2, ([self], world) => aside([running(self)], world)),

  // Only a constant is kept, which is enough for a flag that says whether a socket is open.
  ...combinators("Ref.set", 2, ([ref, value], world) =>
    give(store(world, memberKey(ref, nothing), { value: value.constant ? value : fresh() }))
  ),
  ...combinators("Ref.get", 1, ([ref], world) => {
    const value = world.cells.get(memberKey(ref, nothing))?.value
    return give(world, value?.constant ? value : fresh())
  }),

  ...combinators("uninterruptible interruptible", 1, ([self], world) => run(self, world)),
  ...combinators("uninterruptibleMask interruptibleMask", 1, ([body], world, site) =>
    runCallback(body, [fresh({ call: ([self], after) => give(after, self) })], world, site)
  ),
  ...combinators(
    "annotateLogs annotateSpans delay filterOrDie filterOrFail provide tapBoth tapErrorTag withLogSpan withSpan",
    "effect",
    ([self], world) => run(self, world)
  )
]
