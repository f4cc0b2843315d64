import type { FunctionNode, Node, Paths, Value, World } from "../model/types.js"
import { fresh } from "../model/values.js"
import type { Context, Variable } from "../source/linter.js"
import type { Variables } from "../source/Variables.js"

/** What the parts of the interpreter need of each other, and of the file. */
export interface Interpreter {
  readonly context: Context
  readonly variables: Variables
  readonly evaluate: (node: Node, frame: Frame, world: World) => Paths
  readonly execute: (node: Node, frame: Frame, world: World) => Paths
  readonly closure: (node: FunctionNode, frame: Frame) => Value
  /** The functions and constants that are being followed, which must not be entered again. */
  readonly active: Set<Node>
}

/** One call of a function; or, with no parent, everything around the place where a search starts. */
export class Frame {
  readonly self: Value
  readonly #key = fresh().key
  readonly #outside = new Map<Variable | string, Value>()

  constructor(
    readonly interpreter: Interpreter,
    readonly node?: FunctionNode,
    readonly parent?: Frame
  ) {
    this.self = node?.type === "ArrowFunctionExpression" && parent ? parent.self : fresh()
  }

  evaluate(node: Node, world: World): Paths {
    return this.interpreter.evaluate(node, this, world)
  }

  execute(node: Node, world: World): Paths {
    return this.interpreter.execute(node, this, world)
  }

  ownerOf(variable: Variable): Frame {
    return this.parent === undefined || variable.scope.variableScope.block === this.node
      ? this
      : this.parent.ownerOf(variable)
  }

  cellOf(variable: Variable): string {
    return `${this.ownerOf(variable).#key} ${variable.name} ${variable.identifiers[0]?.range[0]}`
  }

  /** The one value of a name that was given it out of sight. */
  outside(name: Variable | string, make: () => Value = fresh): Value {
    if (this.parent !== undefined) return this.parent.outside(name, make)
    if (!this.#outside.has(name)) this.#outside.set(name, make())
    return this.#outside.get(name)!
  }
}
