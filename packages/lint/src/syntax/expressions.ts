import type { TSESTree } from "@typescript-eslint/types"
import { attempt } from "../library/recovery.js"
import { call, run, spend } from "../model/calls.js"
import { assume, equals, not } from "../model/conditions.js"
import { fail, give, giving, inOrder, next, resume } from "../model/paths.js"
import { whyRetired } from "../model/retirements.js"
import type { Node, Paths, Value, World } from "../model/types.js"
import { afterUnseenCode, constant, doubtsOf, fresh, list, nothing, record } from "../model/values.js"
import type { Frame } from "./Frame.js"
import { assign, keyOf, readMember, readVariable } from "./places.js"

type Finish = (values: ReadonlyArray<Value>, world: World) => Paths

const each = (nodes: ReadonlyArray<Node>, frame: Frame, world: World, finish: Finish): Paths =>
  inOrder(nodes, world, (node, before) => frame.evaluate(node, before), finish)

/** Goes both ways from a test, or only the way that is possible. */
export const branch = (
  test: Node,
  frame: Frame,
  world: World,
  step: (holds: boolean, world: World, value: Value) => Paths
): Paths =>
  next(frame.evaluate(test, world), (value, after) => {
    const isLoopTest = /^(For|While|DoWhile)Statement$/.test(test.parent!.type)
    const hasCounted = after.hasCounted || (!isLoopTest && frame.interpreter.variables.mentionsCounter(test))
    return [true, false].flatMap((holds) =>
      assume(value, holds, { ...after, hasCounted }).flatMap((chosen) => step(holds, chosen, value))
    )
  })

const logical = (
  operator: string,
  left: Node,
  frame: Frame,
  world: World,
  right: (world: World) => Paths
): Paths =>
  operator.startsWith("??")
    ? next(frame.evaluate(left, world), (value, after) => {
        const isMissing = equals(value, nothing, after, true)
        return [
          ...assume(isMissing, true, after).flatMap(right),
          ...assume(isMissing, false, after).flatMap((kept) => give(kept, value))
        ]
      })
    : branch(left, frame, world, (holds, after, value) =>
        holds === operator.startsWith("&&") ? right(after) : give(after, value)
      )

const binary = (operator: string, a: Value, b: Value, world: World): Value => {
  if (operator === "===" || operator === "==") return equals(a, b, world, operator === "==")
  if (operator === "!==" || operator === "!=") return not(equals(a, b, world, operator === "!="))
  if (operator === ">=") return not(binary("<", a, b, world))
  if (operator === "<=") return not(binary(">", a, b, world))
  return fresh({ key: `(${a.key} ${operator} ${b.key})`, doubts: doubtsOf([a, b]) })
}

const object = ({ properties }: TSESTree.ObjectExpression, frame: Frame, world: World): Paths =>
  inOrder(
    properties,
    world,
    (property, before) =>
      property.type === "SpreadElement"
        ? frame.evaluate(property.argument, before)
        : next(keyOf(property.key, property.computed, frame, before), (name, named) =>
            next(frame.evaluate(property.value, named), (value, after) =>
              give(
                after,
                name.constant && property.kind === "init"
                  ? record({ [String(name.constant.is)]: value })
                  : fresh()
              )
            )
          ),
    (parts, after) => {
      // What comes before an unknown part may have been replaced by it.
      const known = parts.slice(parts.findLastIndex(({ fields }) => fields === undefined) + 1)
      return give(
        after,
        known.length === 0 && parts.length > 0
          ? fresh()
          : fresh({ fields: new Map(known.flatMap(({ fields }) => [...fields!])) })
      )
    }
  )

const isExit = (callee: Node, frame: Frame): boolean =>
  callee.type === "MemberExpression" &&
  callee.object.type === "Identifier" &&
  frame.interpreter.context.sourceCode.getText(callee) === "process.exit"

const invoke = (node: TSESTree.CallExpression, frame: Frame, world: World): Paths =>
  each([node.callee, ...node.arguments], frame, world, ([callee = nothing, ...args], after) => {
    if (isExit(node.callee, frame)) return []
    if (node.arguments.some(({ type }) => type === "SpreadElement"))
      return give(afterUnseenCode(after), fresh())
    const given = args.map((arg) =>
      callee.definition && whyRetired(arg.handle, after) ? { ...arg, isPinned: true } : arg
    )
    const mutated =
      node.callee.type === "MemberExpression" && callee.call === undefined ? node.callee.object : undefined
    // A method may change its array, or its object.
    if (mutated?.type === "Identifier")
      for (const { value } of frame.evaluate(mutated, after)) if (!value.isOutcome) value.fields?.clear()
    return call(callee, given, after, node)
  })

/** `await Effect.runPromise(…)` runs an Effect there and then. */
const awaited = (node: Node, frame: Frame, world: World): Paths => {
  const unseen = (before: World): Paths =>
    next(frame.evaluate(node, before), (value, after) =>
      give(afterUnseenCode(after), fresh({ doubts: value.doubts }))
    )
  if (node.type !== "CallExpression" || node.callee.type === "CallExpression" || node.arguments.length === 0)
    return unseen(world)
  if (frame.evaluate(node.callee, world)[0]?.value.name !== "effect.Effect.runPromise") return unseen(world)
  return resume(next(frame.evaluate(node.arguments[0]!, world), attempt), "fail", (value, after) => [
    { world: after, value, exit: "throw" }
  ])
}

const valueOf = (node: Node, frame: Frame, world: World): Paths => {
  switch (node.type) {
    case "Identifier":
      return readVariable(node, frame, world)
    case "ThisExpression":
      return give(world, frame.self)
    case "Literal":
      return give(world, "regex" in node ? fresh() : constant(node.value))
    case "TemplateLiteral":
      return each(node.expressions, frame, world, (parts, after) =>
        give(
          after,
          parts.length === 0 ? constant(node.quasis[0]!.value.cooked) : fresh({ doubts: doubtsOf(parts) })
        )
      )
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return give(world, frame.interpreter.closure(node, frame))
    case "ArrayExpression":
      return each(
        node.elements.filter((element) => element !== null),
        frame,
        world,
        (items, after) =>
          give(
            after,
            node.elements.every((element) => element && element.type !== "SpreadElement")
              ? list(items)
              : fresh()
          )
      )
    case "ObjectExpression":
      return object(node, frame, world)
    case "MemberExpression":
      return next(frame.evaluate(node.object, world), (value, before) =>
        node.optional && value.constant
          ? give(before)
          : next(keyOf(node.property, node.computed, frame, before), (name, after) =>
              readMember(value, name, after)
            )
      )
    case "CallExpression":
      return invoke(node, frame, world)
    case "NewExpression":
      // What is made and then yielded is an error.
      return each(node.arguments, frame, world, (_, after) =>
        give(after, fresh({ run: (later) => fail(later) }))
      )
    case "YieldExpression":
      if (!node.argument) return give(world, fresh())
      return next(frame.evaluate(node.argument, world), (value, after) =>
        node.delegate ? run(value, after) : give(after, fresh())
      )
    case "AwaitExpression":
      return awaited(node.argument, frame, world)
    case "ConditionalExpression":
      return branch(node.test, frame, world, (holds, after) =>
        frame.evaluate(holds ? node.consequent : node.alternate, after)
      )
    case "LogicalExpression":
      return logical(node.operator, node.left, frame, world, (after) => frame.evaluate(node.right, after))
    case "BinaryExpression":
      return each([node.left, node.right], frame, world, ([a, b], after) =>
        give(after, binary(node.operator, a!, b!, after))
      )
    case "UnaryExpression":
      return next(frame.evaluate(node.argument, world), (value, after) => {
        if (node.operator === "!") return give(after, not(value))
        return give(after, node.operator === "void" ? nothing : binary(node.operator, value, value, after))
      })
    case "SequenceExpression":
      return each(node.expressions, frame, world, (values, after) => give(after, values.at(-1)))
    case "UpdateExpression":
      return giving(assign(node.argument, fresh(), frame, world), fresh())
    case "AssignmentExpression": {
      const isLogical = ["&&=", "||=", "??="].includes(node.operator)
      const write = (before: World): Paths =>
        next(frame.evaluate(node.right, before), (right, after) => {
          const value = isLogical || node.operator === "=" ? right : fresh()
          return giving(assign(node.left, value, frame, after), value)
        })
      return isLogical ? logical(node.operator, node.left, frame, world, write) : write(world)
    }
    case "SpreadElement":
      return frame.evaluate(node.argument, world)
    case "ChainExpression":
    case "TSAsExpression":
    case "TSInstantiationExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return frame.evaluate(node.expression, world)
    default:
      return give(world, fresh())
  }
}

export const evaluate = (node: Node, frame: Frame, world: World): Paths =>
  spend(world, () =>
    next(valueOf(node, frame, world), (value, after) =>
      give(
        after,
        value.isPinned || node.type.startsWith("TS") ? value : { ...value, at: node, isPiped: false }
      )
    )
  )
