import type { AbstractState, FunctionNode, Node, Paths, Value } from "../model/types.js"
import { fresh } from "../model/values.js"
import type { Context, Variable } from "../source/linter.js"
import type { Variables } from "../source/Variables.js"

/** What the parts of the interpreter need of each other, and of the file. */
export interface Interpreter {
  readonly context: Context
  readonly variables: Variables
  readonly evaluate: (node: Node, frame: Frame, state: AbstractState) => Paths
  readonly execute: (node: Node, frame: Frame, state: AbstractState) => Paths
  readonly closure: (node: FunctionNode, frame: Frame) => Value
  /** The functions and constants that are being followed, which must not be entered again. */
  readonly active: Set<Node>
}

/** One call of a function; or, with no parent, everything around the place where a search starts. */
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

  ownerOf(variable: Variable): Frame {
    return this.parent === undefined || variable.scope.variableScope.block === this.node
      ? this
      : this.parent.ownerOf(variable)
  }

  locationOf(variable: Variable): string {
    return `${this.ownerOf(variable).#key} ${variable.name} ${variable.identifiers[0]?.range[0]}`
  }

  /** The one value of a name that was given it out of sight. */
  freeValue(name: Variable | string, make: () => Value = fresh): Value {
    if (this.parent !== undefined) return this.parent.freeValue(name, make)
    if (!this.#freeValues.has(name)) this.#freeValues.set(name, make())
    return this.#freeValues.get(name)!
  }
}
