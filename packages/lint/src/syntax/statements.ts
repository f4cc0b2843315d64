// The transfer functions of statements.
import type { TSESTree } from "@typescript-eslint/types"
import { assume, equals } from "../model/conditions.js"
import { andThen, catchExit, prune, succeed, withFinalizer } from "../model/paths.js"
import type { AbstractState, Node, Paths, Value } from "../model/types.js"
import { contentsOf, fresh, undefinedValue } from "../model/values.js"
import { branch } from "./expressions.js"
import type { Frame } from "./Frame.js"
import { conditionalLoop, iteratingLoop } from "./loops.js"
import { assign } from "./places.js"

const sequence = (nodes: ReadonlyArray<Node>, frame: Frame, state: AbstractState): Paths =>
  nodes.reduce((paths, node) => andThen(paths, (_, before) => frame.execute(node, before)), succeed(state))

/** Turns a `break` with this label, or with none if undefined, into normal completion. */
const catchBreak = (label: string | undefined, paths: Paths): Paths =>
  prune(paths.flatMap((path) => (path.exit === "break" && path.label === label ? succeed(path.state) : path)))

/** Tests the cases in order, forking at each. If none matches, it starts at `default`, if there is one. */
const executeSwitch = (
  { cases }: TSESTree.SwitchStatement,
  discriminant: Value,
  frame: Frame,
  state: AbstractState
): Paths => {
  const fallThroughFrom = (index: number, before: AbstractState): Paths =>
    sequence(index < 0 ? [] : cases.slice(index).flatMap(({ consequent }) => consequent), frame, before)
  const tryCase = (index: number, before: AbstractState): Paths => {
    if (index === cases.length)
      return fallThroughFrom(
        cases.findIndex(({ test }) => test === null),
        before
      )
    const { test } = cases[index]!
    if (test === null) return tryCase(index + 1, before)
    return andThen(frame.evaluate(test, before), (value, after) => {
      const matches = equals(discriminant, value, after)
      return [
        ...assume(matches, true, after).flatMap((taken) => fallThroughFrom(index, taken)),
        ...assume(matches, false, after).flatMap((passed) => tryCase(index + 1, passed))
      ]
    })
  }
  return catchBreak(undefined, tryCase(0, state))
}

const executeTry = (
  { block, finalizer, handler }: TSESTree.TryStatement,
  frame: Frame,
  state: AbstractState
): Paths => {
  const tried = frame.execute(block, state)
  // Opaque code may throw anywhere in the block. That is modelled by one extra path, which throws on entry,
  // before anything is retired.
  const caught = handler
    ? catchExit([...tried, { state, value: fresh(), exit: "throw" }], "throw", (error, before) =>
        andThen(handler.param ? assign(handler.param, error, frame, before) : succeed(before), (_, after) =>
          frame.execute(handler.body, after)
        )
      )
    : tried
  if (!finalizer) return caught
  // Effect does not resume a generator after a failure, so `finally` does not run then.
  return withFinalizer(caught, (path) =>
    path.exit === "fail" ? succeed(path.state) : frame.execute(finalizer, path.state)
  )
}

/**
 * Reports the `return` of a stale handle, where its successor must have been meant. A closed handle is
 * allowed, and so is one that was stale when the caller passed it.
 */
const checkReturned = ({ handle, isBlamePinned }: Value, node: Node, state: AbstractState): void => {
  const retirement = state.retired.find((each) => each.handle === handle && each.leaves === "stale")
  if (retirement && !isBlamePinned)
    state.search.reportMisuse({ node, handle, isPiped: false, retirement, state })
}

/** Interprets a statement. One that is not listed, such as a declaration of a class, changes nothing. */
export const execute = (node: Node, frame: Frame, state: AbstractState): Paths => {
  switch (node.type) {
    case "BlockStatement":
    case "Program":
      return sequence(node.body, frame, state)
    case "ExpressionStatement":
      return frame.evaluate(node.expression, state)
    case "ExportNamedDeclaration":
      return node.declaration ? frame.execute(node.declaration, state) : succeed(state)
    case "VariableDeclaration":
      return node.declare ? succeed(state) : sequence(node.declarations, frame, state)
    case "VariableDeclarator":
      return andThen(
        node.init ? frame.evaluate(node.init, state) : succeed(state, undefinedValue),
        (value, after) => assign(node.id, value, frame, after)
      )
    case "ReturnStatement":
      return andThen(
        node.argument ? frame.evaluate(node.argument, state) : succeed(state),
        (value, after) => {
          if (node.argument?.type === "Identifier") checkReturned(value, node.argument, after)
          if (node.argument?.type === "ObjectExpression")
            for (const field of contentsOf(value, false))
              if (field.at?.type === "Identifier") checkReturned(field, field.at, after)
          return [{ state: after, value, exit: "return" }]
        }
      )
    case "ThrowStatement":
      return andThen(frame.evaluate(node.argument, state), (value, after) => [
        { state: after, value, exit: "throw" }
      ])
    case "BreakStatement":
    case "ContinueStatement":
      return [
        {
          state,
          value: undefinedValue,
          exit: node.type === "BreakStatement" ? "break" : "continue",
          label: node.label?.name
        }
      ]
    case "LabeledStatement":
      return catchBreak(node.label.name, frame.execute(node.body, state))
    case "IfStatement":
      return branch(node.test, frame, state, (holds, after) => {
        const taken = holds ? node.consequent : node.alternate
        return taken ? frame.execute(taken, after) : succeed(after)
      })
    case "SwitchStatement":
      return andThen(frame.evaluate(node.discriminant, state), (discriminant, after) =>
        executeSwitch(node, discriminant, frame, after)
      )
    case "TryStatement":
      return executeTry(node, frame, state)
    case "ForStatement": {
      const { init } = node
      const initialized = !init
        ? succeed(state)
        : init.type === "VariableDeclaration"
          ? frame.execute(init, state)
          : frame.evaluate(init, state)
      return andThen(initialized, (_, after) => conditionalLoop(node, frame, after))
    }
    case "DoWhileStatement":
    case "WhileStatement":
      return conditionalLoop(node, frame, state)
    case "ForInStatement":
    case "ForOfStatement":
      return iteratingLoop(node, frame, state)
    default:
      return succeed(state)
  }
}
