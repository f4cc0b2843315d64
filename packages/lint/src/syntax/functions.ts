// Following a call into a function of the same file.
import { effect, unseenResult } from "../model/calls.js"
import { distinct, give, giving, next, resume } from "../model/paths.js"
import type { FunctionNode, Paths, Value, World } from "../model/types.js"
import { afterUnseenCode, fresh, nothing } from "../model/values.js"
import { Frame } from "./Frame.js"
import { assign } from "./places.js"

/** Follows a function's body to its result. */
export const enter = (node: FunctionNode, outer: Frame, args: ReadonlyArray<Value>, world: World): Paths => {
  const { active } = outer.interpreter
  if (active.has(node)) return give(afterUnseenCode(world), unseenResult(fresh(), args))
  const frame = new Frame(outer.interpreter, node, outer)
  const params = node.params.filter((param) => param.type !== "Identifier" || param.name !== "this")
  active.add(node)
  const bound = params.reduce(
    (paths, param, index) => next(paths, (_, before) => assign(param, args[index] ?? nothing, frame, before)),
    give(world)
  )
  const paths = next(bound, (_, before) =>
    node.body.type === "BlockStatement"
      ? resume(giving(frame.execute(node.body, before), nothing), "return", (value, after) =>
          give(after, value)
        )
      : frame.evaluate(node.body, before)
  )
  active.delete(node)
  // Most differ only in the function's own variables.
  return distinct(paths)
}

export const closure = (node: FunctionNode, frame: Frame): Value =>
  fresh({
    definition: node,
    call: (args, world) => {
      if (node.async) return give(afterUnseenCode(world), fresh())
      // A generator's body waits for `yield*`, or for `Effect.gen`.
      return node.generator
        ? give(
            world,
            effect((later) => enter(node, frame, args, later))
          )
        : enter(node, frame, args, world)
    }
  })
