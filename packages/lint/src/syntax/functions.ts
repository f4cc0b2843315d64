// Interprocedural analysis, by inlining each call to a function of the same file.
import { effect, opaqueResult } from "../model/calls.js"
import { andThen, catchExit, deduplicate, succeed, withValue } from "../model/paths.js"
import type { AbstractState, FunctionNode, Paths, Value } from "../model/types.js"
import { fresh, havocShared, undefinedValue } from "../model/values.js"
import { Frame } from "./Frame.js"
import { assign } from "./places.js"

/** Binds the parameters in a new frame and interprets the body. A recursive call is opaque. */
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
  // Most paths differ only in local variables, and keeping them all would crowd out paths that matter.
  return deduplicate(paths)
}

/** The abstract value of a function that is defined in `frame`. */
export const closure = (node: FunctionNode, frame: Frame): Value =>
  fresh({
    definition: node,
    ...(node.async && { callAndWait: (args, state) => enter(node, frame, args, state) }),
    call: (args, state) => {
      // An async body interleaves with its caller, so the call is opaque. The body is still checked, as an
      // entry point of its own.
      if (node.async) return succeed(havocShared(state), fresh())
      // Calling a generator runs nothing. Its body is an Effect, which `yield*` or `Effect.gen` runs.
      return node.generator
        ? succeed(
            state,
            effect((later) => enter(node, frame, args, later))
          )
        : enter(node, frame, args, state)
    }
  })
