// Following a call into a function of the same file.
import { effect, opaqueResult } from "../model/calls.js"
import { andThen, catchExit, deduplicate, succeed, withValue } from "../model/paths.js"
import type { AbstractState, FunctionNode, Paths, Value } from "../model/types.js"
import { fresh, havocShared, undefinedValue } from "../model/values.js"
import { Frame } from "./Frame.js"
import { assign } from "./places.js"

/** Follows a function's body to its result. */
export const enter = (
  node: FunctionNode,
  outer: Frame,
  args: ReadonlyArray<Value>,
  state: AbstractState
): Paths => {
  const { active } = outer.interpreter
  if (active.has(node)) return succeed(havocShared(state), opaqueResult(fresh(), args))
  const frame = new Frame(outer.interpreter, node, outer)
  const params = node.params.filter((param) => param.type !== "Identifier" || param.name !== "this")
  active.add(node)
  const bound = params.reduce(
    (paths, param, index) =>
      andThen(paths, (_, before) => assign(param, args[index] ?? undefinedValue, frame, before)),
    succeed(state)
  )
  const paths = andThen(bound, (_, before) =>
    node.body.type === "BlockStatement"
      ? catchExit(withValue(frame.execute(node.body, before), undefinedValue), "return", (value, after) =>
          succeed(after, value)
        )
      : frame.evaluate(node.body, before)
  )
  active.delete(node)
  // Most differ only in the function's own variables.
  return deduplicate(paths)
}

export const closure = (node: FunctionNode, frame: Frame): Value =>
  fresh({
    definition: node,
    call: (args, state) => {
      if (node.async) return succeed(havocShared(state), fresh())
      // A generator's body waits for `yield*`, or for `Effect.gen`.
      return node.generator
        ? succeed(
            state,
            effect((later) => enter(node, frame, args, later))
          )
        : enter(node, frame, args, state)
    }
  })
