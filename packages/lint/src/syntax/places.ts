// Reading and writing variables and members.
import type { TSESTree } from "@typescript-eslint/types"
import { imported } from "../library/imported.js"
import { pipeThrough } from "../model/calls.js"
import { give, next } from "../model/paths.js"
import { keep } from "../model/retirements.js"
import type { FunctionNode, Node, Paths, Value, World } from "../model/types.js"
import { constant, fresh, memberKey, nothing, store } from "../model/values.js"
import { importedName } from "../source/imports.js"
import type { Variable } from "../source/linter.js"
import { isRewritten, isShared } from "../source/Variables.js"
import type { Frame } from "./Frame.js"

/** Takes what a written type says of a socket, such as `Socket.Socket<Unbound, "stream">`. */
const annotate = ({ handle }: Value, name: Node | undefined, frame: Frame): void => {
  if (name?.type !== "Identifier" || !name.typeAnnotation) return
  const text = frame.interpreter.context.sourceCode.getText(name.typeAnnotation.typeAnnotation)
  const match = /^(?:\w+\.)*Socket(?:Like)?<[^<>,]+(?:,\s*"(\w+)"\s*(?=[,>]))?[^<>]*>$/.exec(text)
  if (match === null) return
  handle.isCertain = true
  handle.kind ??= match[1]
}

/** A variable that got its value before the search began. */
const readOutside = (variable: Variable, frame: Frame, world: World): Paths => {
  const { active, closure, context } = frame.interpreter
  const { node, type } = variable.defs[0] ?? {}
  const owner = frame.ownerOf(variable)
  const [declared] = variable.identifiers
  if (type === "ImportBinding" && node?.parent?.type === "ImportDeclaration") {
    const name = importedName(node as TSESTree.ImportClause, context)
    return give(
      world,
      frame.outside(variable, () => (name === undefined ? fresh() : imported(name)))
    )
  }
  if (isRewritten(variable)) {
    const value = fresh({ key: frame.cellOf(variable) })
    return give(store(world, frame.cellOf(variable), { value, declared, isShared: true }), value)
  }
  if (type === "FunctionName") return give(world, closure(node as FunctionNode, owner))
  const init = node?.type === "VariableDeclarator" && !active.has(node) ? node.init : null
  const isFunction = init?.type === "ArrowFunctionExpression" || init?.type === "FunctionExpression"
  if (node?.type === "VariableDeclarator" && init && (isFunction || isInert(init, frame))) {
    active.add(node)
    const [path] = next(owner.evaluate(init, { ...world, retired: [] }), (value, after) =>
      assign(node.id, value, owner, after)
    )
    active.delete(node)
    const cell = path?.world.cells.get(frame.cellOf(variable))
    if (cell !== undefined) return give(store(world, frame.cellOf(variable), cell), cell.value)
  }
  const value = frame.outside(variable)
  annotate(value, declared, frame)
  return give(store(world, frame.cellOf(variable), { value, declared }), value)
}

/** Whether an initialiser runs nothing, takes no branch, and gives nothing that could have been changed since. */
const isInert = (node: Node, frame: Frame): boolean =>
  !["ConditionalExpression", "LogicalExpression", "ObjectExpression", "ArrayExpression"].includes(
    node.type
  ) &&
  !/\b(yield|await)\b/.test(frame.interpreter.context.sourceCode.getText(node).split(/function\s*\*/)[0]!)

export const readVariable = (node: TSESTree.Identifier, frame: Frame, world: World): Paths => {
  const variable = frame.interpreter.variables.of(node)
  if (variable === undefined || variable.defs.length === 0)
    return give(world, node.name === "undefined" ? nothing : frame.outside(node.name))
  const cell = world.cells.get(frame.cellOf(variable))
  return cell === undefined ? readOutside(variable, frame, world) : give(world, cell.value)
}

export const readMember = (object: Value, name: Value, world: World): Paths => {
  const text = name.constant && String(name.constant.is)
  if (text === "pipe" && object.name !== "effect" && object.name !== "effect.Function")
    return give(world, fresh({ call: (steps, after, site) => pipeThrough(object, steps, after, site) }))
  if (object.name !== undefined && text !== undefined) return give(world, imported(`${object.name}.${text}`))
  if (text === "kind" && object.handle.kind !== undefined) return give(world, constant(object.handle.kind))
  const key = memberKey(object, name)
  const known = world.cells.get(key)?.value ?? (text === undefined ? undefined : object.fields?.get(text))
  if (known !== undefined) return give(world, known)
  const value = fresh({ key, doubts: object.doubts })
  return give(store(world, key, { value, isShared: true }), value)
}

export const keyOf = (key: Node, isComputed: boolean, frame: Frame, world: World): Paths =>
  !isComputed && (key.type === "Identifier" || key.type === "PrivateIdentifier")
    ? give(world, constant(key.name))
    : frame.evaluate(key, world)

/** Gives a value to a variable, a member or a pattern. */
export const assign = (target: Node, value: Value, frame: Frame, world: World): Paths => {
  const part = (inner: Node, name: Value, before: World): Paths =>
    next(readMember(value, name, before), (member, after) => assign(inner, member, frame, after))
  switch (target.type) {
    case "Identifier": {
      const variable = frame.interpreter.variables.of(target)
      if (variable === undefined) return give(world)
      if (variable.references.some((each) => !each.isWrite()) || variable.scope.block.type === "Program")
        keep(value, world)
      if (!value.constant) annotate(value, target, frame)
      const cell = { value, declared: variable.identifiers[0], isShared: isShared(variable) }
      return give(store(world, frame.cellOf(variable), cell))
    }
    case "MemberExpression":
      keep(value, world)
      return next(frame.evaluate(target.object, world), (object, before) =>
        next(keyOf(target.property, target.computed, frame, before), (name, after) => {
          object.fields?.clear()
          // Under a computed key, one member may go by several names.
          const mayBeSame = (key: string): boolean =>
            key.startsWith(`${object.key}[`) && !(name.constant && key.startsWith(`${object.key}[string `))
          const cells = new Map([...after.cells].filter(([key]) => !mayBeSame(key)))
          return give(store({ ...after, cells }, memberKey(object, name), { value, isShared: true }))
        })
      )
    case "ObjectPattern":
      return target.properties.reduce(
        (paths, property) =>
          next(paths, (_, before) =>
            property.type === "RestElement"
              ? assign(property, value, frame, before)
              : next(keyOf(property.key, property.computed, frame, before), (name, after) =>
                  part(property.value, name, after)
                )
          ),
        give(world)
      )
    case "ArrayPattern":
      return target.elements.reduce(
        (paths, element, index) =>
          element ? next(paths, (_, before) => part(element, constant(index), before)) : paths,
        give(world)
      )
    case "AssignmentPattern":
      return next(
        value.key === nothing.key ? frame.evaluate(target.right, world) : give(world, value),
        (given, after) => assign(target.left, given, frame, after)
      )
    case "RestElement":
      return assign(target.argument, fresh(), frame, world)
    case "TSAsExpression":
    case "TSNonNullExpression":
      return assign(target.expression, value, frame, world)
    default:
      return give(world)
  }
}
