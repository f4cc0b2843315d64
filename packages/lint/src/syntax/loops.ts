// The transfer functions of loops, by bounded unrolling rather than iteration to a fixed point. Two
// iterations are enough for the second to use a handle that the first retired. A misuse that needs a third is
// missed.
import type { TSESTree } from "@typescript-eslint/types"
import { beginEndlessLoop } from "../model/fibers.js"
import { andThen, prune, succeed } from "../model/paths.js"
import type { AbstractState, Path, Paths, Transfer, Value } from "../model/types.js"
import { fresh, itemsOf } from "../model/values.js"
import { branch } from "./expressions.js"
import type { Frame } from "./Frame.js"
import { assign } from "./places.js"

type ConditionalLoop = TSESTree.DoWhileStatement | TSESTree.ForStatement | TSESTree.WhileStatement
type IteratingLoop = TSESTree.ForInStatement | TSESTree.ForOfStatement

/** A `for…of` over a known array of up to this many items is unrolled in full. */
const maxUnrolledItems = 8

/** Ends the loop, as an unlabelled `break` does. */
const exitLoop = (state: AbstractState): Paths => [{ state, value: fresh(), exit: "break" }]

/** Whether a `continue` belongs to this loop, rather than to an outer one. */
const targetsLoop = ({ label }: Path, { parent }: ConditionalLoop | IteratingLoop): boolean =>
  label === undefined || (parent.type === "LabeledStatement" && parent.label.name === label)

/**
 * Interprets one iteration. The paths that complete normally go on to the next.
 *
 * Heuristic: if a test of the loop counter guards a transition, assume the last iteration. The analysis knows
 * no arithmetic, so it would otherwise report the second `read` of this correct loop:
 *
 *     for (let i = 0; i < n; i++) { read(socket); if (i === n - 1) close(socket) }
 *
 * "Guards" is approximate: the iteration branched on some counter, and it retired some handle. Each iteration
 * starts with `hasBranchedOnCounter` clear, and puts the earlier value back for the loops around it.
 */
const executeBody = (node: ConditionalLoop | IteratingLoop, frame: Frame, state: AbstractState): Paths =>
  frame.execute(node.body, { ...state, hasBranchedOnCounter: false }).flatMap((path) => {
    const after = state.hasBranchedOnCounter ? { ...path.state, hasBranchedOnCounter: true } : path.state
    if (path.exit !== undefined && !(path.exit === "continue" && targetsLoop(path, node)))
      return { ...path, state: after }
    const isLastIteration = path.state.hasBranchedOnCounter && after.retired.length > state.retired.length
    return isLastIteration ? exitLoop(after) : succeed(after)
  })

/** Runs the steps of an unrolled loop in order. A path that breaks skips the rest, and completes normally. */
const runUnrolled = (steps: ReadonlyArray<Transfer>, state: AbstractState): Paths =>
  prune(
    steps
      .reduce((paths, step) => andThen(paths, (_, before) => step(before)), succeed(state))
      .flatMap((path) => (path.exit === "break" && path.label === undefined ? succeed(path.state) : path))
  )

/** `while`, `do…while` and `for(;;)`. The caller has run the initialiser. */
export const conditionalLoop = (node: ConditionalLoop, frame: Frame, state: AbstractState): Paths => {
  // The test may have another result on each iteration, so it is not added to the path condition. Otherwise
  // `while (more())`, once entered, could never end.
  const test: Transfer = (before) =>
    node.test
      ? branch(node.test, frame, before, (holds, after) =>
          (holds ? succeed : exitLoop)({ ...after, pathCondition: before.pathCondition })
        )
      : succeed(before)
  const body: Transfer = (before) => executeBody(node, frame, before)
  const update: Transfer = (before) =>
    node.type === "ForStatement" && node.update ? frame.evaluate(node.update, before) : succeed(before)
  // The last step drops the paths that would begin a third iteration.
  const twoIterations = [body, update, test, body, update, test, () => []]
  const steps = node.type === "DoWhileStatement" ? twoIterations : [test, ...twoIterations]
  const paths = runUnrolled(steps, state)
  // A loop that only a failure leaves is endless, which shows only once it has been interpreted.
  if (paths.every(({ exit }) => exit === "fail")) {
    const endless = beginEndlessLoop(state)
    if (endless !== state) runUnrolled(steps, endless)
  }
  return paths
}

/** `for…of` and `for…in`. An unknown collection has zero, one or two items, each a fresh value. */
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
