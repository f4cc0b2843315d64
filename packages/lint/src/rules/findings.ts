// Analyses a file once for both rules. The entry points are its top level, each function, and each call that
// stands alone.
import { finalize } from "../library/scopes.js"
import { call, checkUses, run } from "../model/calls.js"
import { andThen, succeed, withValue } from "../model/paths.js"
import { reportEscapes } from "../model/retirements.js"
import type { AbstractState, Escape, Misuse, Node, Paths } from "../model/types.js"
import { fresh, havocShared, undefinedValue } from "../model/values.js"
import { importsLibrary } from "../source/imports.js"
import type { Context } from "../source/linter.js"
import { settingsOf } from "../source/settings.js"
import { Variables } from "../source/Variables.js"
import { evaluate } from "../syntax/expressions.js"
import { Frame, type Interpreter } from "../syntax/Frame.js"
import { closure, enter } from "../syntax/functions.js"
import { execute } from "../syntax/statements.js"
import type { Rule } from "./Rule.js"

export interface Findings {
  readonly variables: Variables
  readonly misuses: ReadonlyArray<Misuse>
  readonly escapes: ReadonlyArray<Escape>
}

type Listeners = ReturnType<Rule["create"]>

/** The fuel of one entry point: how many expressions and Effects may be interpreted. */
const maxSteps = 50_000

const follow = (node: Node, frame: Frame, state: AbstractState): Paths => {
  switch (node.type) {
    case "Program":
      return withValue(frame.execute(node, state), undefinedValue)
    case "ArrowFunctionExpression":
    case "FunctionDeclaration":
    case "FunctionExpression":
      return enter(
        node,
        frame,
        node.params.map(() => fresh()),
        state
      )
    default:
      // `Effect.fn` gives a function, which has steps of its own after its body.
      return andThen(frame.evaluate(node, state), (value, after) =>
        value.definition
          ? call(
              value,
              value.definition.params.map(() => fresh()),
              after,
              node
            )
          : succeed(after, value)
      )
  }
}

/** Whether a call is followed as a part of what is around it. */
const isPart = ({ parent }: Node): boolean =>
  parent!.type === "ArrayExpression"
    ? isPart(parent!)
    : /^((Member|Call|Yield|Await|ArrowFunction)Expression|ReturnStatement)$/.test(parent!.type)

const search = (starts: ReadonlyArray<Node>, context: Context): Findings => {
  const variables = new Variables(context.sourceCode)
  const interpreter: Interpreter = { context, variables, evaluate, execute, closure, active: new Set() }
  const misuses = new Map<Node, Misuse>()
  const escapes = new Map<Node, Escape>()
  const reportMisuse = (misuse: Misuse): void =>
    void (misuses.has(misuse.node) || misuses.set(misuse.node, misuse))
  for (const start of starts) {
    const onEveryPath = new Map<Node, ReadonlyArray<Misuse>>()
    const frame = new Frame(interpreter)
    const state: AbstractState = {
      store: new Map(),
      pathCondition: new Map(),
      retired: [],
      finalizers: [],
      search: {
        budget: { fuel: maxSteps, depth: 0 },
        running: [],
        reportMisuse,
        reportIfAlways: (site, found) => {
          const earlier = onEveryPath.get(site) ?? found
          onEveryPath.set(
            site,
            earlier.filter(({ node }) => found.some((each) => each.node === node))
          )
        },
        reportEscape: (escape) => void (escapes.has(escape.scoped) || escapes.set(escape.scoped, escape))
      }
    }

    const ends = andThen(follow(start, frame, state), (value, after) =>
      value.run && !value.fiber ? run(value, after) : succeed(after, value)
    )
    for (const end of ends) {
      if (end.exit === undefined) reportEscapes(end.value, end.state, true)
      finalize(end)
      // Each function is an entry point too, so its result needs checking here only against what was retired.
      if (end.exit === undefined && (end.state.retired.length > 0 || end.state.clients))
        checkUses(end.value, { ...havocShared(end.state), fibers: undefined })
    }
    // Without fuel some paths were dropped, and they may have been the ones with no misuse.
    if (state.search.budget.fuel > 0) for (const found of onEveryPath.values()) found.forEach(reportMisuse)
  }
  return { variables, misuses: [...misuses.values()], escapes: [...escapes.values()] }
}

const searched = new WeakMap<Node, Findings>()

/** A rule's listeners, which give it the findings at the end of a file. */
export const withFindings = (context: Context, report: (findings: Findings) => void): Listeners => {
  // Wrong settings fail on every file, even one that imports nothing.
  settingsOf(context)
  if (!importsLibrary(context)) return {}
  const starts: Array<Node> = []
  const note = (node: unknown): void => void starts.push(node as Node)
  return {
    Program: note,
    ArrowFunctionExpression: note,
    CallExpression: (node) => void (isPart(node as Node) || note(node)),
    FunctionDeclaration: note,
    FunctionExpression: note,
    "Program:exit": () => {
      const program = context.sourceCode.ast
      if (!searched.has(program)) searched.set(program, search(starts, context))
      report(searched.get(program)!)
    }
  }
}
