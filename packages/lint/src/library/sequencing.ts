// The combinators of both majors that put steps one after another.
import { effect, invokeCallback, run, runCallback } from "../model/calls.js"
import { assume } from "../model/conditions.js"
import { beginEndlessLoop } from "../model/fibers.js"
import { andThen, fail, inOrder, succeed, succeedOrFail, withValue } from "../model/paths.js"
import type { AbstractState, Node, Paths, Value } from "../model/types.js"
import { fresh, itemsOf, list, memberKey, record, undefinedValue, writeCell } from "../model/values.js"
import { admits } from "./admission.js"
import { combinators } from "./Combinator.js"
import { concurrently } from "./concurrency.js"
import { none, outcome } from "./outcomes.js"
import { isDataLast } from "./sockets.js"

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

const hasOnly = (options: Value, keys: ReadonlyArray<string>): boolean =>
  options.key === undefinedValue.key ||
  (options.fields !== undefined && [...options.fields.keys()].every((key) => keys.includes(key)))

const together = (
  effects: ReadonlyArray<Value>,
  options: Value,
  state: AbstractState,
  join: (values: ReadonlyArray<Value>) => Value
): Paths => {
  const finish = (values: ReadonlyArray<Value>, after: AbstractState): Paths =>
    succeed(after, options.fields?.has("discard") ? undefinedValue : join(values))
  if (hasOnly(options, ["discard"])) return inOrder(effects, state, run, finish)
  const paths = concurrently(effects, state, finish)
  // Under any other option the whole may succeed though a part has failed, so the parts are only checked.
  return hasOnly(options, ["discard", "concurrency", "concurrent"]) ? paths : succeedOrFail(state)
}

const extended = (scope: Value, name: Value, value: Value): Value =>
  record({ ...Object.fromEntries(scope.fields ?? []), [String(name.constant?.is)]: value })

/** Whether a Schedule may stop by looking at its input. The key of an opaque result names the calls that made it. */
export const isConditionalSchedule = (policy: Value): boolean =>
  /Schedule\.\w*(while|until|check)/i.test((policy.fields?.get("schedule") ?? policy).key)

/** Whether a policy may stop a repetition by looking at its result. */
const isConditional = (policy: Value): boolean =>
  ["while", "until"].some((name) => policy.fields?.has(name)) || isConditionalSchedule(policy)

const isEndless = ({ key }: Value): boolean => /^effect\.Schedule\.(cron|fixed|forever|spaced)\b/.test(key)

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
      that.fields ? succeedOrFail(state) : together([self, that], options, state, join)
    )
  ),
  ...combinators("all", 1, ([{ fields, isList }, options], state) => {
    if (fields === undefined) return succeedOrFail(state)
    const names = [...fields.keys()]
    return together([...fields.values()], options, state, (values) =>
      isList ? list(values) : record(Object.fromEntries(values.map((value, index) => [names[index], value])))
    )
  }),
  ...combinators("forEach", 2, ([items, callback, options], state, site) => {
    // A callback that takes the index may keep a step for the last item.
    const visited =
      callback.definition?.params.length === 2 ? [fresh()] : (itemsOf(items) ?? [fresh(), fresh()])
    const steps = visited.map((item) =>
      effect((before) => runCallback(callback, [item, fresh()], before, site))
    )
    return together(steps, options, state, (values) => fresh({ fields: list(values).fields! }))
  }),
  ...combinators("forever", "effect", ([self], state) =>
    andThen(
      andThen(run(self, beginEndlessLoop(state)), (_, after) => run(self, after)),
      () => []
    )
  ),
  ...combinators("repeat repeatN schedule", 2, ([self, policy], state) =>
    withValue(
      andThen(run(self, isEndless(policy) ? beginEndlessLoop(state) : state), (_, after) =>
        isConditional(policy) ? succeed(after) : run(self, after)
      ),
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
  ...combinators("delay", "effect", ([self], state) => run(self, { ...state, unstarted: undefined })),
  ...combinators(
    "annotateLogs annotateSpans filterOrDie filterOrFail provide tapBoth tapErrorTag withLogSpan withSpan",
    "effect",
    ([self], state) => run(self, state)
  )
]
