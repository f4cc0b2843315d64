// The value of each name that is imported from Effect or from the library.
import {
  boundRecursion,
  call,
  checkCallbacks,
  checkInIsolation,
  checkUses,
  effect,
  opaqueResult,
  pipeThrough,
  run
} from "../model/calls.js"
import { checkFibers, runAsChild } from "../model/fibers.js"
import { andThen, catchExit, succeed } from "../model/paths.js"
import { reportEscapes } from "../model/retirements.js"
import type { AbstractState, Node, Paths, Transfer, Value } from "../model/types.js"
import { connectionOf, fresh, havocShared, record, undefinedValue } from "../model/values.js"
import type { Combinator } from "./Combinator.js"
import { concurrency } from "./concurrency.js"
import { inspect } from "./outcomes.js"
import { attempt, recovery } from "./recovery.js"
import { scopes } from "./scopes.js"
import { sequencing } from "./sequencing.js"
import { apply, stepsOf } from "./sockets.js"
import { applyStream } from "./streams.js"

type Call = NonNullable<Value["call"]>

const known = new Map<string, Combinator>([...sequencing, ...recovery, ...scopes, ...concurrency])

const constants = new Map<string, Transfer>([
  ["effect.Effect.void", (state) => succeed(state)],
  ["effect.Effect.Do", (state) => succeed(state, record({}))],
  [
    "effect.Effect.never",
    (state) => {
      checkFibers(state)
      return []
    }
  ],
  ["effect.Effect.interrupt", () => []]
])

/** It is an Effect if it was data-first, and a function if not. One that cannot be told is whichever it is used as. */
const combine = (combinator: Combinator, args: ReadonlyArray<Value>, site: Node): Value => {
  const [a = undefinedValue, b = undefinedValue, c = undefinedValue] = args
  const { arity, meaning } = combinator
  const isDataFirst = arity === "effect" ? !(a.constant ?? a.fields ?? a.definition) : args.length >= arity
  const isSurely = isDataFirst && (arity !== "effect" || (a.run !== undefined && a.call === undefined))
  return fresh({
    ...(isDataFirst && { run: boundRecursion(site, (state) => meaning([a, b, c], state, site)) }),
    ...(!isSurely && {
      call: ([self = undefinedValue], state) =>
        succeed(state, effect(boundRecursion(site, (later) => meaning([self, a, b], later, site))))
    })
  })
}

/** What Effect 3 gives a generator. */
const adapter = fresh({
  call: ([first = undefinedValue, ...steps], state, site) => pipeThrough(first, steps, state, site)
})

/** `Effect.fn`, with or without a span's name first. */
const traced: Call = (args, state) => {
  const index = args.findIndex(({ definition }) => definition !== undefined)
  if (index < 0) return succeed(state, fresh({ call: traced }))
  const body = args[index]!
  const wrapped: Call = (given, before, site) => {
    const lazy = effect((later) => andThen(call(body, given, later, site), run))
    return pipeThrough(lazy, args.slice(index + 1), before, site)
  }
  return succeed(state, fresh({ call: wrapped, definition: body.definition! }))
}

const callEffect = (
  name: string,
  args: ReadonlyArray<Value>,
  state: AbstractState,
  site: Node
): Paths | undefined => {
  const [first = undefinedValue, ...rest] = args
  const [module = "", member = ""] = name.split(".")
  const combinator = known.get(module === "Effect" ? member : name.includes(".") ? name : "")
  if (combinator !== undefined) return succeed(state, combine(combinator, args, site))
  if (/^(Function\.)?pipe$/.test(name)) return pipeThrough(first, rest, state, site)
  if (/^Effect\.fn(Untraced(Eager)?)?$/.test(name)) return traced(args, state, site)
  if (name === "Effect.gen")
    return succeed(
      state,
      effect((later) => andThen(call(args.at(-1) ?? undefinedValue, [adapter], later, site), run))
    )
  if (name === "Effect.runSync")
    return catchExit(attempt(first, state), "fail", (value, after) => [
      { state: after, value, exit: "throw" }
    ])
  if (module === "Stream") return succeed(state, applyStream(name, args, site))
  // These start the Effect now, beside the program.
  if (/^Effect\.run(Callback|Fork|Promise(Exit)?)$/.test(name)) runAsChild(first, state)
  checkCallbacks(args, state, site)
  for (const end of checkInIsolation(args, state)) {
    if (end.exit !== undefined || !/^(Layer\.|Effect\.(run|cached))/.test(name)) continue
    reportEscapes(end.value, end.state, true)
    if (module === "Layer" && end.state.retired.length > 0) checkUses(end.value, havocShared(end.state))
  }
  return ["Either", "Exit", "Option", "Result"].includes(module)
    ? inspect(member, args, state, site)
    : undefined
}

const callLibrary = (name: string, args: ReadonlyArray<Value>, site: Node): Value | undefined => {
  const [module = "", member = ""] = name.split(".")
  if (module === "Setup" && member !== "run") {
    const steps = stepsOf(member, args)
    const after: Call = ([self = undefinedValue], state) =>
      succeed(state, callLibrary(name, [self, ...args], site))
    return fresh({ steps, call: after })
  }
  if (name === "Framed.connection" && args[0]) return fresh({ handle: connectionOf(args[0].handle) })
  // These give no Effect, and take a retired handle like any other.
  if (/^(is|has)[A-Z]/.test(member) || module === "Addr") return undefined
  return apply(name, args, site)
}

export const imported = (name: string): Value => {
  const rest = name.slice(name.indexOf(".") + 1)
  const meaning = constants.get(name)
  const self: Value = fresh({
    name,
    key: name,
    ...(meaning && { run: meaning }),
    ...(name === "sockstate.Setup.empty" && { steps: [] }),
    call: (args, state, site) =>
      name.startsWith("effect")
        ? (callEffect(rest, args, state, site) ?? succeed(state, opaqueResult(self, args)))
        : succeed(state, callLibrary(rest, args, site) ?? opaqueResult(self, args))
  })
  return self
}
