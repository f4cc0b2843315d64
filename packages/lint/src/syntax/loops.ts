// A loop is followed for two turns, which is enough for one to meet what the other retired.
import type { TSESTree } from "@typescript-eslint/types"
import { andThen, prune, succeed } from "../model/paths.js"
import type { AbstractState, Path, Paths, Transfer, Value } from "../model/types.js"
import { fresh, itemsOf } from "../model/values.js"
import { branch } from "./expressions.js"
import type { Frame } from "./Frame.js"
import { assign } from "./places.js"

type ConditionalLoop = TSESTree.DoWhileStatement | TSESTree.ForStatement | TSESTree.WhileStatement
type IteratingLoop = TSESTree.ForInStatement | TSESTree.ForOfStatement

const maxUnrolledItems = 8

const exitLoop = (state: AbstractState): Paths => [{ state, value: fresh(), exit: "break" }]

const targetsLoop = ({ label }: Path, { parent }: ConditionalLoop | IteratingLoop): boolean =>
  label === undefined || (parent.type === "LabeledStatement" && parent.label.name === label)

const executeBody = (node: ConditionalLoop | IteratingLoop, frame: Frame, state: AbstractState): Paths =>
  frame.execute(node.body, { ...state, hasBranchedOnCounter: false }).flatMap((path) => {
    if (path.exit !== undefined && !(path.exit === "continue" && targetsLoop(path, node))) return path
    // What is retired on a counter's say is mostly kept for the last turn.
    const isLastIteration =
      path.state.hasBranchedOnCounter && path.state.retired.length > state.retired.length
    return isLastIteration ? exitLoop(path.state) : succeed(path.state)
  })

const runUnrolled = (steps: ReadonlyArray<Transfer>, state: AbstractState): Paths =>
  prune(
    steps
      .reduce((paths, step) => andThen(paths, (_, before) => step(before)), succeed(state))
      .flatMap((path) => (path.exit === "break" && path.label === undefined ? succeed(path.state) : path))
  )

export const conditionalLoop = (node: ConditionalLoop, frame: Frame, state: AbstractState): Paths => {
  // The test may answer otherwise each time, so its answer is not kept as a fact.
  const test: Transfer = (before) =>
    node.test
      ? branch(node.test, frame, before, (holds, after) =>
          (holds ? succeed : exitLoop)({ ...after, pathCondition: before.pathCondition })
        )
      : succeed(before)
  const body: Transfer = (before) => executeBody(node, frame, before)
  const update: Transfer = (before) =>
    node.type === "ForStatement" && node.update ? frame.evaluate(node.update, before) : succeed(before)
  const twoIterations = [body, update, test, body, update, test, () => []]
  return runUnrolled(node.type === "DoWhileStatement" ? twoIterations : [test, ...twoIterations], state)
}

export const iteratingLoop = (node: IteratingLoop, frame: Frame, state: AbstractState): Paths =>
  andThen(frame.evaluate(node.right, state), (source, start) => {
    const target = node.left.type === "VariableDeclaration" ? node.left.declarations[0].id : node.left
    const visit =
      (item: Value): Transfer =>
      (before) =>
        andThen(assign(target, item, frame, before), (_, after) => executeBody(node, frame, after))
    const items = node.type === "ForOfStatement" ? itemsOf(source) : undefined
    if (items !== undefined && items.length <= maxUnrolledItems) return runUnrolled(items.map(visit), start)
    const mayExit: Transfer = (before) => [...succeed(before), ...exitLoop(before)]
    return runUnrolled([mayExit, visit(fresh()), mayExit, visit(fresh())], start)
  })
