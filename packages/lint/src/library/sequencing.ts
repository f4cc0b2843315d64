// The combinators of both majors that put steps one after another.
import { invokeCallback, run, runCallback } from "../model/calls.js"
import { assume } from "../model/conditions.js"
import { andThen, fail, inOrder, succeed, succeedOrFail, withValue } from "../model/paths.js"
import type { AbstractState, Node, Paths, Transfer, Value } from "../model/types.js"
import { fresh, itemsOf, list, memberKey, record, undefinedValue, writeCell } from "../model/values.js"
import { combinators } from "./Combinator.js"
import { none, outcome } from "./outcomes.js"
import { admits, isDataLast } from "./sockets.js"

/** The second argument of `andThen` or `tap`. */
const follow = (that: Value, value: Value, state: AbstractState, site: Node): Paths => {
  const isFunction = that.applied ? isDataLast(that.applied, value) : that.run === undefined
  if (isFunction === undefined) {
    admits(that.applied!, state)
    return succeedOrFail(state)
  }
  if (!isFunction) return run(that, state)
  return andThen(invokeCallback(that, [value], state, site), (result, after) =>
    result.handle.isCertain || (result.constant ?? result.fields)
      ? succeed(after, result)
      : run(result, after)
  )
}

/** Steps in no known order. Each is checked, and what it retires is not counted. */
const aside = (steps: ReadonlyArray<Transfer>, state: AbstractState): Paths => {
  for (const step of steps) step(state)
  return succeedOrFail(state)
}

const isSequential = (options: Value): boolean =>
  options === undefinedValue ||
  (options.fields !== undefined && [...options.fields.keys()].every((key) => key === "discard"))

const together = (
  steps: ReadonlyArray<Transfer>,
  options: Value,
  state: AbstractState,
  join: (values: ReadonlyArray<Value>) => Value
): Paths =>
  isSequential(options)
    ? inOrder(
        steps,
        state,
        (step, before) => step(before),
        (values, after) => succeed(after, options.fields?.has("discard") ? undefinedValue : join(values))
      )
    : aside(steps, state)

const running =
  (effect: Value): Transfer =>
  (state) =>
    run(effect, state)

const extended = (scope: Value, name: Value, value: Value): Value =>
  record({ ...Object.fromEntries(scope.fields ?? []), [String(name.constant?.is)]: value })

/** Whether a policy may stop a repetition by looking at its result. */
export const isConditional = ({ fields }: Value): boolean =>
  fields !== undefined && (fields.has("while") || fields.has("until"))

export const sequencing = [
  ...combinators("succeed", 1, ([value], state) => succeed(state, value)),
  ...combinators("fail failCause", 1, ([error], state) => fail(state, error)),
  ...combinators("failSync failCauseSync", 1, (_, state) => fail(state)),
  ...combinators("die dieMessage dieSync", 1, () => []),
  ...combinators("sync", 1, ([thunk], state, site) => invokeCallback(thunk, [], state, site)),
  ...combinators("suspend", 1, ([thunk], state, site) => runCallback(thunk, [], state, site)),
  ...combinators("flatten", 1, ([self], state) => andThen(run(self, state), run)),
  ...combinators("flatMap flatMapEager", 2, ([self, callback], state, site) =>
    andThen(run(self, state), (value, after) => runCallback(callback, [value], after, site))
  ),
  ...combinators("andThen", 2, ([self, that], state, site) =>
    andThen(run(self, state), (value, after) => follow(that, value, after, site))
  ),
  ...combinators("tap", 2, ([self, that], state, site) =>
    andThen(run(self, state), (value, after) => withValue(follow(that, value, after, site), value))
  ),
  ...combinators("map mapEager", 2, ([self, callback], state, site) =>
    andThen(run(self, state), (value, after) => invokeCallback(callback, [value], after, site))
  ),
  ...combinators("as", 2, ([self, value], state) => withValue(run(self, state), value)),
  ...combinators("asVoid", 1, ([self], state) => withValue(run(self, state), undefinedValue)),
  ...combinators("timed", 1, ([self], state) =>
    andThen(run(self, state), (value, after) => succeed(after, list([fresh(), value])))
  ),
  ...combinators("bindTo", 2, ([self, name], state) =>
    andThen(run(self, state), (value, after) => succeed(after, extended(undefinedValue, name, value)))
  ),
  ...(
    [
      ["bind", runCallback],
      ["let", invokeCallback]
    ] as const
  ).flatMap(([each, step]) =>
    combinators(each, 3, ([self, name, callback], state, site) =>
      andThen(run(self, state), (scope, before) =>
        andThen(step(callback, [scope], before, site), (value, after) =>
          succeed(after, extended(scope, name, value))
        )
      )
    )
  ),
  ...Object.entries({
    zip: list,
    zipLeft: (values: ReadonlyArray<Value>) => values[0]!,
    zipRight: (values: ReadonlyArray<Value>) => values[1]!
  }).flatMap(([name, join]) =>
    combinators(name, 2, ([self, that, options], state) =>
      // Data-last with options, the second argument is those.
      that.fields ? succeedOrFail(state) : together([self, that].map(running), options, state, join)
    )
  ),
  ...combinators("all", 1, ([{ fields, isList }, options], state) => {
    if (fields === undefined) return succeedOrFail(state)
    const names = [...fields.keys()]
    return together([...fields.values()].map(running), options, state, (values) =>
      isList ? list(values) : record(Object.fromEntries(values.map((value, index) => [names[index], value])))
    )
  }),
  ...combinators("forEach", 2, ([items, callback, options], state, site) => {
    // A callback that takes the index may keep a step for the last item.
    const visited =
      callback.definition?.params.length === 2 ? [fresh()] : (itemsOf(items) ?? [fresh(), fresh()])
    const steps = visited.map(
      (item): Transfer =>
        (before) =>
          runCallback(callback, [item, fresh()], before, site)
    )
    return together(steps, options, state, (values) => fresh({ fields: list(values).fields! }))
  }),
  ...combinators("forever", "effect", ([self], state) =>
    andThen(
      andThen(run(self, state), (_, after) => run(self, after)),
      () => []
    )
  ),
  ...combinators("repeat repeatN", 2, ([self, policy], state) =>
    withValue(
      andThen(run(self, state), (_, after) => (isConditional(policy) ? succeed(after) : run(self, after))),
      fresh()
    )
  ),
  ...["when", "unless"].flatMap((name) =>
    combinators(`${name} ${name}Effect`, 2, ([self, condition], state, site) =>
      andThen(
        condition.call ? invokeCallback(condition, [], state, site) : run(condition, state),
        (holds, after) => [
          ...assume(holds, name === "when", after).flatMap((taken) =>
            andThen(run(self, taken), (value, last) =>
              succeed(last, outcome("option", { value, state: last }, after))
            )
          ),
          ...assume(holds, name !== "when", after).flatMap((skipped) => succeed(skipped, none))
        ]
      )
    )
  ),
  ...combinators("race raceFirst", 2, ([self, that], state) => [...run(self, state), ...run(that, state)]),
  ...combinators("fork forkChild forkDaemon forkDetach forkScoped", "effect", ([self], state) =>
    aside([running(self)], state)
  ),
  ...combinators("forkIn", 2, ([self], state) => aside([running(self)], state)),

  // Only a constant is kept, which is enough for a flag that says whether a socket is open.
  ...combinators("Ref.set", 2, ([ref, value], state) =>
    succeed(writeCell(state, memberKey(ref, undefinedValue), { value: value.constant ? value : fresh() }))
  ),
  ...combinators("Ref.get", 1, ([ref], state) => {
    const value = state.store.get(memberKey(ref, undefinedValue))?.value
    return succeed(state, value?.constant ? value : fresh())
  }),

  ...combinators("uninterruptible interruptible", 1, ([self], state) => run(self, state)),
  ...combinators("uninterruptibleMask interruptibleMask", 1, ([body], state, site) =>
    runCallback(body, [fresh({ call: ([self], after) => succeed(after, self) })], state, site)
  ),
  ...combinators(
    "annotateLogs annotateSpans delay filterOrDie filterOrFail provide tapBoth tapErrorTag withLogSpan withSpan",
    "effect",
    ([self], state) => run(self, state)
  )
]
