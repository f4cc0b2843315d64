import type { AbstractState, FunctionNode, Node, Paths, Value } from "../model/types.js"
import { fresh } from "../model/values.js"
import type { Context, Variable } from "../source/linter.js"
import type { Variables } from "../source/Variables.js"

/**
 * The file under analysis, and the interpreter's mutually recursive functions. They are passed here so that
 * their modules form no import cycle.
 */
export interface Interpreter {
  readonly context: Context
  readonly variables: Variables
  readonly evaluate: (node: Node, frame: Frame, state: AbstractState) => Paths
  readonly execute: (node: Node, frame: Frame, state: AbstractState) => Paths
  readonly closure: (node: FunctionNode, frame: Frame) => Value
  /** The functions and initialisers that are being interpreted, to cut off recursion. */
  readonly active: Set<Node>
}

/**
 * An activation record: one inlined call of a function. `parent` is the lexically enclosing frame, not the
 * caller. The root frame has none, and stands for every scope around the entry point.
 *
 * A frame only maps variables to locations. Their values differ by path, and so are in the store.
 */
export class Frame {
  readonly thisValue: Value
  readonly #key = fresh().key
  readonly #freeValues = new Map<Variable | string, Value>()

  constructor(
    readonly interpreter: Interpreter,
    readonly node?: FunctionNode,
    readonly parent?: Frame
  ) {
    this.thisValue = node?.type === "ArrowFunctionExpression" && parent ? parent.thisValue : fresh()
  }

  evaluate(node: Node, state: AbstractState): Paths {
    return this.interpreter.evaluate(node, this, state)
  }

  execute(node: Node, state: AbstractState): Paths {
    return this.interpreter.execute(node, this, state)
  }

  /** The frame of the function that declares a variable, or else the root frame. */
  ownerOf(variable: Variable): Frame {
    return this.parent === undefined || variable.scope.variableScope.block === this.node
      ? this
      : this.parent.ownerOf(variable)
  }

  /** A variable's location in the store. Each call has its own, so the analysis is context-sensitive. */
  locationOf(variable: Variable): string {
    return `${this.ownerOf(variable).#key} ${variable.name} ${variable.identifiers[0]?.range[0]}`
  }

  /** The symbolic value of a global, an import or another free variable. It is the same on all paths. */
  freeValue(name: Variable | string, make: () => Value = fresh): Value {
    if (this.parent !== undefined) return this.parent.freeValue(name, make)
    if (!this.#freeValues.has(name)) this.#freeValues.set(name, make())
    return this.#freeValues.get(name)!
  }
}
