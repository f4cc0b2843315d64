// Reading and writing places (lvalues): variables, members and destructuring patterns.
import type { TSESTree } from "@typescript-eslint/types"
import { withConsumers } from "../library/consumers.js"
import { imported } from "../library/imported.js"
import { call, pipeThrough } from "../model/calls.js"
import { andThen, succeed } from "../model/paths.js"
import { reportEscapes } from "../model/retirements.js"
import type { AbstractState, FunctionNode, Node, Paths, Value } from "../model/types.js"
import { constant, fresh, memberKey, undefinedValue, writeCell } from "../model/values.js"
import { declaredImport, importedName } from "../source/imports.js"
import type { Variable } from "../source/linter.js"
import { isRewritten, isShared } from "../source/Variables.js"
import type { Frame } from "./Frame.js"

/**
 * Refines a value from the text of a type annotation. `Socket.Socket<Unbound, "stream">` shows that it is a
 * handle, and of which kind.
 */
const refineFromAnnotation = ({ handle }: Value, name: Node | undefined, frame: Frame): void => {
  if (name?.type !== "Identifier" || !name.typeAnnotation) return
  const text = frame.interpreter.context.sourceCode.getText(name.typeAnnotation.typeAnnotation)
  const match = /^(?:\w+\.)*Socket(?:Like)?<[^<>,]+(?:,\s*"(\w+)"\s*(?=[,>]))?[^<>]*>$/.exec(text)
  if (match === null) return
  handle.isCertain = true
  handle.kind ??= match[1]
}

/**
 * Reads a variable that is not in the store: it was bound before the entry point, or `havocShared` forgot it.
 * Its value is recovered from its declaration where that is safe.
 *
 * | Variable                                      | Value                                             |
 * | --------------------------------------------- | ------------------------------------------------- |
 * | An import                                     | The model of that name in `library/`, or a symbol |
 * | Reassigned anywhere                           | A symbol, in a shared cell                        |
 * | A function declaration                        | Its closure                                       |
 * | Has a function or `canReevaluate` initialiser | The initialiser, evaluated now                    |
 * | Any other                                     | A symbol, refined by its type annotation          |
 */
const readFreeVariable = (variable: Variable, frame: Frame, state: AbstractState): Paths => {
  const { active, closure, context } = frame.interpreter
  const { node, type } = variable.defs[0] ?? {}
  const owner = frame.ownerOf(variable)
  const [declared] = variable.identifiers
  if (type === "ImportBinding" && node?.parent?.type === "ImportDeclaration") {
    const specifier = node as TSESTree.ImportClause
    const make = (): Value => {
      const [name, declaration] = [importedName(specifier, context), declaredImport(specifier, context)]
      const base = name === undefined ? fresh() : imported(name)
      return declaration ? withConsumers(declaration, base) : base
    }
    return succeed(state, frame.freeValue(variable, make))
  }
  if (isRewritten(variable)) {
    const value = fresh({ key: frame.locationOf(variable) })
    return succeed(writeCell(state, frame.locationOf(variable), { value, declared, isShared: true }), value)
  }
  if (type === "FunctionName") return succeed(state, closure(node as FunctionNode, owner))
  const init = node?.type === "VariableDeclarator" && !active.has(node) ? node.init : null
  const isFunction = init?.type === "ArrowFunctionExpression" || init?.type === "FunctionExpression"
  if (node?.type === "VariableDeclarator" && init && (isFunction || canReevaluate(init, frame))) {
    active.add(node)
    // The initialiser ran earlier, so the retirements of this path do not apply to it.
    const [path] = andThen(owner.evaluate(init, { ...state, retired: [] }), (value, after) =>
      assign(node.id, value, owner, after)
    )
    active.delete(node)
    const cell = path?.state.store.get(frame.locationOf(variable))
    if (cell !== undefined) return succeed(writeCell(state, frame.locationOf(variable), cell), cell.value)
  }
  const value = frame.freeValue(variable)
  refineFromAnnotation(value, declared, frame)
  return succeed(writeCell(state, frame.locationOf(variable), { value, declared }), value)
}

/**
 * Whether an initialiser can be evaluated at a later read. It must not be a branch, be a literal that may
 * have been mutated since, or run an Effect by `yield` or `await`. The last test is textual, and stops at the
 * first `function*`, so that `Effect.gen(function* () { … })` passes.
 */
const canReevaluate = (node: Node, frame: Frame): boolean =>
  !["ConditionalExpression", "LogicalExpression", "ObjectExpression", "ArrayExpression"].includes(
    node.type
  ) &&
  !/\b(yield|await)\b/.test(frame.interpreter.context.sourceCode.getText(node).split(/function\s*\*/)[0]!)

export const readVariable = (node: TSESTree.Identifier, frame: Frame, state: AbstractState): Paths => {
  const variable = frame.interpreter.variables.of(node)
  if (variable === undefined || variable.defs.length === 0)
    return succeed(state, node.name === "undefined" ? undefinedValue : frame.freeValue(node.name))
  const cell = state.store.get(frame.locationOf(variable))
  return cell === undefined ? readFreeVariable(variable, frame, state) : succeed(state, cell.value)
}

/** `Service.of({ … })`, which gives its argument. Any other use of a method of that name is opaque. */
const serviceOf = fresh({
  call: (args, state, site) =>
    args.length === 1 && [...(args[0]!.fields?.values() ?? [])].some((field) => field.definition ?? field.run)
      ? succeed(state, args[0])
      : call(fresh(), args, state, site)
})

/**
 * Reads `object[name]`. An unknown member gets a fresh value, which is stored so that the next read aliases
 * it.
 */
export const readMember = (object: Value, name: Value, state: AbstractState): Paths => {
  const text = name.constant && String(name.constant.is)
  if (text === "pipe" && object.name !== "effect" && object.name !== "effect.Function")
    return succeed(state, fresh({ call: (steps, after, site) => pipeThrough(object, steps, after, site) }))
  if (object.fiber) object.fiber.isManaged = true
  const consumer = text === undefined ? undefined : object.member?.(text)
  if (consumer !== undefined) return succeed(state, consumer)
  if (object.name !== undefined && text !== undefined)
    return succeed(state, imported(`${object.name}.${text}`))
  if (text === "kind" && object.handle.kind !== undefined) return succeed(state, constant(object.handle.kind))
  const key = memberKey(object, name)
  const known = state.store.get(key)?.value ?? (text === undefined ? undefined : object.fields?.get(text))
  if (known !== undefined) return succeed(state, known)
  if (text === "of") return succeed(state, serviceOf)
  const value = fresh({ key, correlated: object.correlated })
  return succeed(writeCell(state, key, { value, isShared: true }), value)
}

/** The name of a property, as a value. */
export const keyOf = (key: Node, isComputed: boolean, frame: Frame, state: AbstractState): Paths =>
  !isComputed && (key.type === "Identifier" || key.type === "PrivateIdentifier")
    ? succeed(state, constant(key.name))
    : frame.evaluate(key, state)

/** Assigns a value to a variable, a member or a pattern. */
export const assign = (target: Node, value: Value, frame: Frame, state: AbstractState): Paths => {
  const assignMember = (inner: Node, name: Value, before: AbstractState): Paths =>
    andThen(readMember(value, name, before), (member, after) => assign(inner, member, frame, after))
  switch (target.type) {
    case "Identifier": {
      const variable = frame.interpreter.variables.of(target)
      if (variable === undefined) return succeed(state)
      // A local variable that is never read discards the value. One at the top level may be exported.
      if (variable.references.some((each) => !each.isWrite()) || variable.scope.block.type === "Program")
        reportEscapes(value, state)
      if (!value.constant) refineFromAnnotation(value, target, frame)
      const cell = { value, declared: variable.identifiers[0], isShared: isShared(variable) }
      return succeed(writeCell(state, frame.locationOf(variable), cell))
    }
    case "MemberExpression":
      reportEscapes(value, state)
      return andThen(frame.evaluate(target.object, state), (object, before) =>
        andThen(keyOf(target.property, target.computed, frame, before), (name, after) => {
          object.fields?.clear()
          // A strong update of this member, which also forgets the members that may alias it. Two constant
          // names are distinct, but a computed name may equal any other.
          const mayAlias = (key: string): boolean =>
            key.startsWith(`${object.key}[`) && !(name.constant && key.startsWith(`${object.key}[string `))
          const store = new Map([...after.store].filter(([key]) => !mayAlias(key)))
          return succeed(writeCell({ ...after, store }, memberKey(object, name), { value, isShared: true }))
        })
      )
    case "ObjectPattern":
      return target.properties.reduce(
        (paths, property) =>
          andThen(paths, (_, before) =>
            property.type === "RestElement"
              ? assign(property, value, frame, before)
              : andThen(keyOf(property.key, property.computed, frame, before), (name, after) =>
                  assignMember(property.value, name, after)
                )
          ),
        succeed(state)
      )
    case "ArrayPattern":
      return target.elements.reduce(
        (paths, element, index) =>
          element ? andThen(paths, (_, before) => assignMember(element, constant(index), before)) : paths,
        succeed(state)
      )
    case "AssignmentPattern":
      return andThen(
        value.key === undefinedValue.key ? frame.evaluate(target.right, state) : succeed(state, value),
        (given, after) => assign(target.left, given, frame, after)
      )
    case "RestElement":
      return assign(target.argument, fresh(), frame, state)
    case "TSAsExpression":
    case "TSNonNullExpression":
      return assign(target.expression, value, frame, state)
    default:
      return succeed(state)
  }
}
