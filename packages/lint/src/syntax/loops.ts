// A loop is followed for two turns, which is enough for one to meet what the other retired.
import type { TSESTree } from "@typescript-eslint/types"
import { give, next, thin } from "../model/paths.js"
import type { Path, Paths, Run, Value, World } from "../model/types.js"
import { fresh, itemsOf } from "../model/values.js"
import { branch } from "./expressions.js"
import type { Frame } from "./Frame.js"
import { assign } from "./places.js"

type Conditional = TSESTree.DoWhileStatement | TSESTree.ForStatement | TSESTree.WhileStatement
type Iterating = TSESTree.ForInStatement | TSESTree.ForOfStatement

const maxItems = 8

const leave = (world: World): Paths => [{ world, value: fresh(), exit: "break" }]

const isFor = ({ label }: Path, { parent }: Conditional | Iterating): boolean =>
  label === undefined || (parent.type === "LabeledStatement" && parent.label.name === label)

const turn = (node: Conditional | Iterating, frame: Frame, world: World): Paths =>
  frame.execute(node.body, { ...world, hasCounted: false }).flatMap((path) => {
    if (path.exit !== undefined && !(path.exit === "continue" && isFor(path, node))) return path
    // What is retired on a counter's say is mostly kept for the last turn.
    const wasLast = path.world.hasCounted && path.world.retired.length > world.retired.length
    return wasLast ? leave(path.world) : give(path.world)
  })

const inTurns = (turns: ReadonlyArray<Run>, world: World): Paths =>
  thin(
    turns
      .reduce((paths, step) => next(paths, (_, before) => step(before)), give(world))
      .flatMap((path) => (path.exit === "break" && path.label === undefined ? give(path.world) : path))
  )

export const conditionalLoop = (node: Conditional, frame: Frame, world: World): Paths => {
  // The test may answer otherwise each time, so its answer is not kept as a fact.
  const test: Run = (before) =>
    node.test
      ? branch(node.test, frame, before, (holds, after) =>
          (holds ? give : leave)({ ...after, facts: before.facts })
        )
      : give(before)
  const body: Run = (before) => turn(node, frame, before)
  const update: Run = (before) =>
    node.type === "ForStatement" && node.update ? frame.evaluate(node.update, before) : give(before)
  const twice = [body, update, test, body, update, test, () => []]
  return inTurns(node.type === "DoWhileStatement" ? twice : [test, ...twice], world)
}

export const iteratingLoop = (node: Iterating, frame: Frame, world: World): Paths =>
  next(frame.evaluate(node.right, world), (source, start) => {
    const target = node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left
    const visit =
      (item: Value): Run =>
      (before) =>
        next(assign(target, item, frame, before), (_, after) => turn(node, frame, after))
    const items = node.type === "ForOfStatement" ? itemsOf(source) : undefined
    if (items !== undefined && items.length <= maxItems) return inTurns(items.map(visit), start)
    const mayEnd: Run = (before) => [...give(before), ...leave(before)]
    return inTurns([mayEnd, visit(fresh()), mayEnd, visit(fresh())], start)
  })
