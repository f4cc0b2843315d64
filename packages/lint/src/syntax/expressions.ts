// The transfer functions of expressions.
import type { TSESTree } from "@typescript-eslint/types"
import { attempt } from "../library/recovery.js"
import { call, checkCallbacks, run, withFuel } from "../model/calls.js"
import { assume, equals, not } from "../model/conditions.js"
import { andThen, catchExit, fail, inOrder, succeed, withValue } from "../model/paths.js"
import { whyRetired } from "../model/retirements.js"
import type { AbstractState, Node, Paths, Value } from "../model/types.js"
import {
  constant,
  correlatedWith,
  fresh,
  havocShared,
  list,
  record,
  undefinedValue
} from "../model/values.js"
import type { Frame } from "./Frame.js"
import { assign, keyOf, readMember, readVariable } from "./places.js"

type Finish = (values: ReadonlyArray<Value>, state: AbstractState) => Paths

const evaluateAll = (nodes: ReadonlyArray<Node>, frame: Frame, state: AbstractState, finish: Finish): Paths =>
  inOrder(nodes, state, (node, before) => frame.evaluate(node, before), finish)

/** Evaluates a test and forks: `step` continues each feasible outcome, with the path condition refined. */
export const branch = (
  test: Node,
  frame: Frame,
  state: AbstractState,
  step: (holds: boolean, state: AbstractState, value: Value) => Paths
): Paths =>
  andThen(frame.evaluate(test, state), (value, after) => {
    // For the heuristic of `executeBody` in loops.ts. A loop's own test does not count, since every iteration
    // passes it.
    const isLoopTest = /^(For|While|DoWhile)Statement$/.test(test.parent!.type)
    const hasBranchedOnCounter =
      after.hasBranchedOnCounter || (!isLoopTest && frame.interpreter.variables.mentionsCounter(test))
    return [true, false].flatMap((holds) =>
      assume(value, holds, { ...after, hasBranchedOnCounter }).flatMap((chosen) => step(holds, chosen, value))
    )
  })

/** `&&`, `||`, `??` and their assignments. `right` runs only on the paths that do not short-circuit. */
const evaluateLogical = (
  operator: string,
  left: Node,
  frame: Frame,
  state: AbstractState,
  right: (state: AbstractState) => Paths
): Paths =>
  operator.startsWith("??")
    ? andThen(frame.evaluate(left, state), (value, after) => {
        const isNullish = equals(value, undefinedValue, after, true)
        return [
          ...assume(isNullish, true, after).flatMap(right),
          ...assume(isNullish, false, after).flatMap((kept) => succeed(kept, value))
        ]
      })
    : branch(left, frame, state, (holds, after, value) =>
        holds === operator.startsWith("&&") ? right(after) : succeed(after, value)
      )

/**
 * Only equality is interpreted. `>=` and `<=` become negations, so that `a < b` and `a >= b` share an atom.
 */
const applyOperator = (operator: string, a: Value, b: Value, state: AbstractState): Value => {
  if (operator === "===" || operator === "==") return equals(a, b, state, operator === "==")
  if (operator === "!==" || operator === "!=") return not(equals(a, b, state, operator === "!="))
  if (operator === ">=") return not(applyOperator("<", a, b, state))
  if (operator === "<=") return not(applyOperator(">", a, b, state))
  return fresh({ key: `(${a.key} ${operator} ${b.key})`, correlated: correlatedWith([a, b]) })
}

/** Evaluates each property or spread to a record of its own, and then merges them. */
const evaluateObject = (
  { properties }: TSESTree.ObjectExpression,
  frame: Frame,
  state: AbstractState
): Paths =>
  inOrder(
    properties,
    state,
    (property, before) =>
      property.type === "SpreadElement"
        ? frame.evaluate(property.argument, before)
        : andThen(keyOf(property.key, property.computed, frame, before), (name, named) =>
            andThen(frame.evaluate(property.value, named), (value, after) =>
              succeed(
                after,
                name.constant && property.kind === "init"
                  ? record({ [String(name.constant.is)]: value })
                  : fresh()
              )
            )
          ),
    (parts, after) => {
      // An unknown spread or key may overwrite any earlier property, so only later ones are known.
      const known = parts.slice(parts.findLastIndex(({ fields }) => fields === undefined) + 1)
      return succeed(
        after,
        known.length === 0 && parts.length > 0
          ? fresh()
          : fresh({ fields: new Map(known.flatMap(({ fields }) => [...fields!])) })
      )
    }
  )

const isProcessExit = (callee: Node, frame: Frame): boolean =>
  callee.type === "MemberExpression" &&
  callee.object.type === "Identifier" &&
  frame.interpreter.context.sourceCode.getText(callee) === "process.exit"

const evaluateCall = (node: TSESTree.CallExpression, frame: Frame, state: AbstractState): Paths =>
  evaluateAll([node.callee, ...node.arguments], frame, state, ([callee = undefinedValue, ...args], after) => {
    if (isProcessExit(node.callee, frame)) return []
    // With a spread, arguments cannot be matched to parameters, so the call is opaque.
    if (node.arguments.some(({ type }) => type === "SpreadElement"))
      return succeed(havocShared(after), fresh())
    // If an argument is already retired, report it here rather than inside the inlined callee.
    const passed = args.map((arg) =>
      callee.definition && whyRetired(arg.handle, after) ? { ...arg, isBlamePinned: true } : arg
    )
    const receiver =
      node.callee.type === "MemberExpression" && callee.call === undefined ? node.callee.object : undefined
    // An opaque method may mutate its receiver, as `push` does, so forget the known members.
    if (receiver?.type === "Identifier")
      for (const { value } of frame.evaluate(receiver, after)) if (!value.isOutcome) value.fields?.clear()
    return call(callee, passed, after, node)
  })

/**
 * `await Effect.runPromise(effect)` runs the Effect at this point, and turns its failure into an exception.
 * Any other `await` lets opaque code run.
 */
const evaluateAwait = (node: Node, frame: Frame, state: AbstractState): Paths => {
  const opaque = (before: AbstractState): Paths =>
    andThen(frame.evaluate(node, before), (value, after) =>
      succeed(havocShared(after), fresh({ correlated: value.correlated }))
    )
  if (node.type !== "CallExpression" || node.callee.type === "CallExpression" || node.arguments.length === 0)
    return opaque(state)
  if (frame.evaluate(node.callee, state)[0]?.value.name !== "effect.Effect.runPromise") return opaque(state)
  return catchExit(andThen(frame.evaluate(node.arguments[0]!, state), attempt), "fail", (value, after) => [
    { state: after, value, exit: "throw" }
  ])
}

const evaluateByType = (node: Node, frame: Frame, state: AbstractState): Paths => {
  switch (node.type) {
    case "Identifier":
      return readVariable(node, frame, state)
    case "ThisExpression":
      return succeed(state, frame.thisValue)
    case "Literal":
      return succeed(state, "regex" in node ? fresh() : constant(node.value))
    case "TemplateLiteral":
      return evaluateAll(node.expressions, frame, state, (parts, after) =>
        succeed(
          after,
          parts.length === 0
            ? constant(node.quasis[0]!.value.cooked)
            : fresh({ correlated: correlatedWith(parts) })
        )
      )
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return succeed(state, frame.interpreter.closure(node, frame))
    case "ArrayExpression":
      return evaluateAll(
        node.elements.filter((element) => element !== null),
        frame,
        state,
        (items, after) =>
          succeed(
            after,
            node.elements.every((element) => element && element.type !== "SpreadElement")
              ? list(items)
              : fresh()
          )
      )
    case "ObjectExpression":
      return evaluateObject(node, frame, state)
    case "MemberExpression":
      return andThen(frame.evaluate(node.object, state), (value, before) =>
        node.optional && value.constant
          ? succeed(before)
          : andThen(keyOf(node.property, node.computed, frame, before), (name, after) =>
              readMember(value, name, after)
            )
      )
    case "CallExpression":
      return evaluateCall(node, frame, state)
    case "NewExpression":
      // The only constructed objects that programs `yield*` are assumed to be errors, so running one fails.
      return evaluateAll(node.arguments, frame, state, (args, after) => {
        checkCallbacks(args, after, node)
        return succeed(after, fresh({ run: (later) => fail(later) }))
      })
    case "YieldExpression":
      if (!node.argument) return succeed(state, fresh())
      return andThen(frame.evaluate(node.argument, state), (value, after) =>
        node.delegate ? run(value, after) : succeed(after, fresh())
      )
    case "AwaitExpression":
      return evaluateAwait(node.argument, frame, state)
    case "ConditionalExpression":
      return branch(node.test, frame, state, (holds, after) =>
        frame.evaluate(holds ? node.consequent : node.alternate, after)
      )
    case "LogicalExpression":
      return evaluateLogical(node.operator, node.left, frame, state, (after) =>
        frame.evaluate(node.right, after)
      )
    case "BinaryExpression":
      return evaluateAll([node.left, node.right], frame, state, ([a, b], after) =>
        succeed(after, applyOperator(node.operator, a!, b!, after))
      )
    case "UnaryExpression":
      return andThen(frame.evaluate(node.argument, state), (value, after) => {
        if (node.operator === "!") return succeed(after, not(value))
        return succeed(
          after,
          node.operator === "void" ? undefinedValue : applyOperator(node.operator, value, value, after)
        )
      })
    case "SequenceExpression":
      return evaluateAll(node.expressions, frame, state, (values, after) => succeed(after, values.at(-1)))
    case "UpdateExpression":
      return withValue(assign(node.argument, fresh(), frame, state), fresh())
    case "AssignmentExpression": {
      const isLogical = ["&&=", "||=", "??="].includes(node.operator)
      const write = (before: AbstractState): Paths =>
        andThen(frame.evaluate(node.right, before), (right, after) => {
          const value = isLogical || node.operator === "=" ? right : fresh()
          return withValue(assign(node.left, value, frame, after), value)
        })
      return isLogical ? evaluateLogical(node.operator, node.left, frame, state, write) : write(state)
    }
    case "SpreadElement":
      return frame.evaluate(node.argument, state)
    case "ChainExpression":
    case "TSAsExpression":
    case "TSInstantiationExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return frame.evaluate(node.expression, state)
    default:
      return succeed(state, fresh())
  }
}

/**
 * Evaluates an expression, and records it in the value as the place to report a misuse. A TypeScript wrapper
 * such as `socket!` leaves that place on its operand.
 */
export const evaluate = (node: Node, frame: Frame, state: AbstractState): Paths =>
  withFuel(state, () =>
    andThen(evaluateByType(node, frame, state), (value, after) =>
      succeed(
        after,
        value.isBlamePinned || node.type.startsWith("TS") ? value : { ...value, at: node, isPiped: false }
      )
    )
  )
