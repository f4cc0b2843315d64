// The value of each name that is imported from Effect or from the library.
import { call, checkAlone, effect, pipeThrough, recurring, run, unseenResult } from "../model/calls.js"
import { give, next, resume } from "../model/paths.js"
import { keep } from "../model/retirements.js"
import type { Node, Paths, Run, Value, World } from "../model/types.js"
import { fresh, nothing, record } from "../model/values.js"
import type { Combinator } from "./Combinator.js"
import { inspect } from "./outcomes.js"
import { attempt, recovery } from "./recovery.js"
import { scopes } from "./scopes.js"
import { sequencing } from "./sequencing.js"
import { apply, stepsOf } from "./sockets.js"

type Call = NonNullable<Value["call"]>

const known = new Map<string, Combinator>([...sequencing, ...recovery, ...scopes])

const constants = new Map<string, Run>([
  ["effect.Effect.void", (world) => give(world)],
  ["effect.Effect.Do", (world) => give(world, record({}))],
  ["effect.Effect.never", () => []],
  ["effect.Effect.interrupt", () => []]
])

/** It is an Effect if it was data-first, and a function if not. One that cannot be told is whichever it is used as. */
const combine = (combinator: Combinator, args: ReadonlyArray<Value>, site: Node): Value => {
  const [a = nothing, b = nothing, c = nothing] = args
  const { arity, meaning } = combinator
  const isDataFirst = arity === "effect" ? !(a.constant ?? a.fields ?? a.definition) : args.length >= arity
  const isSurely = isDataFirst && (arity !== "effect" || (a.run !== undefined && a.call === undefined))
  return fresh({
    ...(isDataFirst && { run: recurring(site, (world) => meaning([a, b, c], world, site)) }),
    ...(!isSurely && {
      call: ([self = nothing], world) =>
        give(world, effect(recurring(site, (later) => meaning([self, a, b], later, site))))
    })
  })
}

/** What Effect 3 gives a generator. */
const adapter = fresh({
  call: ([first = nothing, ...steps], world, site) => pipeThrough(first, steps, world, site)
})

/** `Effect.fn`, with or without a span's name first. */
const traced: Call = (args, world) => {
  const index = args.findIndex(({ definition }) => definition !== undefined)
  if (index < 0) return give(world, fresh({ call: traced }))
  const body = args[index]!
  const wrapped: Call = (given, before, site) => {
    const lazy = effect((later) => next(call(body, given, later, site), run))
    return pipeThrough(lazy, args.slice(index + 1), before, site)
  }
  return give(world, fresh({ call: wrapped, definition: body.definition! }))
}

const callEffect = (
  name: string,
  args: ReadonlyArray<Value>,
  world: World,
  site: Node
): Paths | undefined => {
  const [first = nothing, ...rest] = args
  const [module = "", member = ""] = name.split(".")
  const combinator = known.get(module === "Effect" ? member : name.includes(".") ? name : "")
  if (combinator !== undefined) return give(world, combine(combinator, args, site))
  if (/^(Function\.)?pipe$/.test(name)) return pipeThrough(first, rest, world, site)
  if (/^Effect\.fn(Untraced(Eager)?)?$/.test(name)) return traced(args, world, site)
  if (name === "Effect.gen")
    return give(
      world,
      effect((later) => next(call(args.at(-1) ?? nothing, [adapter], later, site), run))
    )
  if (name === "Effect.runSync")
    return resume(attempt(first, world), "fail", (value, after) => [{ world: after, value, exit: "throw" }])
  if (module === "Stream") return give(world, apply(name, args, site))
  for (const end of checkAlone(args, world)) {
    if (end.exit === undefined && /^(Layer\.|Effect\.(run|cached))/.test(name))
      keep(end.value, end.world, true)
  }
  return ["Either", "Exit", "Option", "Result"].includes(module)
    ? inspect(member, args, world, site)
    : undefined
}

const callLibrary = (name: string, args: ReadonlyArray<Value>, site: Node): Value | undefined => {
  const [module = "", member = ""] = name.split(".")
  if (module === "Setup" && member !== "run") {
    const steps = stepsOf(member, args)
    const after: Call = ([self = nothing], world) => give(world, callLibrary(name, [self, ...args], site))
    return fresh({ steps, call: after })
  }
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
    call: (args, world, site) =>
      name.startsWith("effect")
        ? (callEffect(rest, args, world, site) ?? give(world, unseenResult(self, args)))
        : give(world, callLibrary(rest, args, site) ?? unseenResult(self, args))
  })
  return self
}
