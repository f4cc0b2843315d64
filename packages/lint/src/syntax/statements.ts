import type { TSESTree } from "@typescript-eslint/types"
import { assume, equals } from "../model/conditions.js"
import { finishing, give, next, resume, thin } from "../model/paths.js"
import type { Node, Paths, Value, World } from "../model/types.js"
import { fresh, nothing } from "../model/values.js"
import { branch } from "./expressions.js"
import type { Frame } from "./Frame.js"
import { conditionalLoop, iteratingLoop } from "./loops.js"
import { assign } from "./places.js"

const sequence = (nodes: ReadonlyArray<Node>, frame: Frame, world: World): Paths =>
  nodes.reduce((paths, node) => next(paths, (_, before) => frame.execute(node, before)), give(world))

const breakingTo = (label: string | undefined, paths: Paths): Paths =>
  thin(paths.flatMap((path) => (path.exit === "break" && path.label === label ? give(path.world) : path)))

const choose = ({ cases }: TSESTree.SwitchStatement, chosen: Value, frame: Frame, world: World): Paths => {
  const from = (index: number, before: World): Paths =>
    sequence(index < 0 ? [] : cases.slice(index).flatMap(({ consequent }) => consequent), frame, before)
  const tryCase = (index: number, before: World): Paths => {
    if (index === cases.length)
      return from(
        cases.findIndex(({ test }) => test === null),
        before
      )
    const { test } = cases[index]!
    if (test === null) return tryCase(index + 1, before)
    return next(frame.evaluate(test, before), (value, after) => {
      const matches = equals(chosen, value, after)
      return [
        ...assume(matches, true, after).flatMap((taken) => from(index, taken)),
        ...assume(matches, false, after).flatMap((passed) => tryCase(index + 1, passed))
      ]
    })
  }
  return breakingTo(undefined, tryCase(0, world))
}

const guarded = ({ block, finalizer, handler }: TSESTree.TryStatement, frame: Frame, world: World): Paths => {
  const tried = frame.execute(block, world)
  // Code out of sight may throw before the block has retired anything.
  const caught = handler
    ? resume([...tried, { world, value: fresh(), exit: "throw" }], "throw", (error, before) =>
        next(handler.param ? assign(handler.param, error, frame, before) : give(before), (_, after) =>
          frame.execute(handler.body, after)
        )
      )
    : tried
  if (!finalizer) return caught
  return finishing(caught, (path) =>
    path.exit === "fail" ? give(path.world) : frame.execute(finalizer, path.world)
  )
}

/** A stale handle is returned only in mistake for the new one. */
const checkReturned = ({ handle, isPinned }: Value, node: Node, world: World): void => {
  const retirement = world.retired.find((each) => each.handle === handle && each.leaves === "stale")
  if (retirement && !isPinned) world.search.misused({ node, handle, isPiped: false, retirement, world })
}

export const execute = (node: Node, frame: Frame, world: World): Paths => {
  switch (node.type) {
    case "BlockStatement":
    case "Program":
      return sequence(node.body, frame, world)
    case "ExpressionStatement":
      return frame.evaluate(node.expression, world)
    case "ExportNamedDeclaration":
      return node.declaration ? frame.execute(node.declaration, world) : give(world)
    case "VariableDeclaration":
      return node.declare ? give(world) : sequence(node.declarations, frame, world)
    case "VariableDeclarator":
      return next(node.init ? frame.evaluate(node.init, world) : give(world, nothing), (value, after) =>
        assign(node.id, value, frame, after)
      )
    case "ReturnStatement":
      return next(node.argument ? frame.evaluate(node.argument, world) : give(world), (value, after) => {
        if (node.argument?.type === "Identifier") checkReturned(value, node.argument, after)
        return [{ world: after, value, exit: "return" }]
      })
    case "ThrowStatement":
      return next(frame.evaluate(node.argument, world), (value, after) => [
        { world: after, value, exit: "throw" }
      ])
    case "BreakStatement":
    case "ContinueStatement":
      return [
        {
          world,
          value: nothing,
          exit: node.type === "BreakStatement" ? "break" : "continue",
          label: node.label?.name
        }
      ]
    case "LabeledStatement":
      return breakingTo(node.label.name, frame.execute(node.body, world))
    case "IfStatement":
      return branch(node.test, frame, world, (holds, after) => {
        const taken = holds ? node.consequent : node.alternate
        return taken ? frame.execute(taken, after) : give(after)
      })
    case "SwitchStatement":
      return next(frame.evaluate(node.discriminant, world), (chosen, after) =>
        choose(node, chosen, frame, after)
      )
    case "TryStatement":
      return guarded(node, frame, world)
    case "ForStatement": {
      const { init } = node
      const begun = !init
        ? give(world)
        : init.type === "VariableDeclaration"
          ? frame.execute(init, world)
          : frame.evaluate(init, world)
      return next(begun, (_, after) => conditionalLoop(node, frame, after))
    }
    case "DoWhileStatement":
    case "WhileStatement":
      return conditionalLoop(node, frame, world)
    case "ForInStatement":
    case "ForOfStatement":
      return iteratingLoop(node, frame, world)
    default:
      return give(world)
  }
}
