import type { Node } from "../model/types.js"
import type { Reference, Scope, SourceCode, Variable } from "./linter.js"

export const isWithin = (inner: Node, outer: Node): boolean =>
  outer.range[0] <= inner.range[0] && inner.range[1] <= outer.range[1]

const rewritesOf = ({ references }: Variable): ReadonlyArray<Reference> =>
  references.filter((reference) => reference.isWrite() && !reference.init)

export const isRewritten = (variable: Variable): boolean => rewritesOf(variable).length > 0

/** Whether a function other than the one that declares it assigns to it. */
export const isShared = (variable: Variable): boolean =>
  rewritesOf(variable).some(({ from }) => from.variableScope !== variable.scope.variableScope)

const counts = ({ identifier: { parent } }: Reference): boolean =>
  parent?.type === "UpdateExpression" ||
  (parent?.type === "AssignmentExpression" && ["+=", "-="].includes(parent.operator))

/** The `index` of `for (const [index, item] of items.entries())`. */
const isIndex = ({ identifiers: [name] }: Variable): boolean =>
  name?.parent?.type === "ArrayPattern" &&
  name.parent.elements[0] === name &&
  name.parent.parent.parent?.parent?.type === "ForOfStatement"

/** The variables of one file. */
export class Variables {
  readonly #byIdentifier = new Map<Node, Variable>()
  readonly #counterUses: Array<Node> = []

  constructor(private readonly source: SourceCode) {
    for (const variable of source.scopeManager.scopes.flatMap(({ variables }) => variables)) {
      const uses = variable.references.map(({ identifier }) => identifier)
      for (const node of [...variable.identifiers, ...uses]) this.#byIdentifier.set(node, variable)
      if (isIndex(variable) || rewritesOf(variable).some(counts)) this.#counterUses.push(...uses)
    }
  }

  of(identifier: Node): Variable | undefined {
    return this.#byIdentifier.get(identifier)
  }

  mentionsCounter(node: Node): boolean {
    return this.#counterUses.some((use) => isWithin(use, node))
  }

  /** The name of a declared variable, if that name would mean it at another place. */
  nameAt(declared: Node, place: Node): string | undefined {
    const wanted = this.of(declared)
    const definition = wanted?.defs[0]
    if (definition?.type === "Variable" && definition.node.range[1] > place.range[0]) return undefined
    for (let scope: Scope | null = this.source.getScope(place); scope !== null; scope = scope.upper) {
      const found = scope.variables.find(({ name }) => name === wanted?.name)
      if (found !== undefined) return found === wanted ? found.name : undefined
    }
    return undefined
  }
}
