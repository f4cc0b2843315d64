// The one name that each import of Effect or of the library goes by, however it was imported.
import type { TSESTree } from "@typescript-eslint/types"
import type { Context } from "./linter.js"
import { type Consumer, settingsOf } from "./settings.js"

const entries = new Map([
  ["sockstate", "sockstate"],
  ["sockstate/node", "sockstate.Node"],
  ["sockstate/platform", "sockstate.Platform"],
  ["sockstate/effect4", "sockstate.Effect4"]
])

/** Such as `sockstate.Socket` or `effect`; undefined for any other package. */
export const moduleName = ({ source }: TSESTree.ImportDeclaration, context: Context): string | undefined => {
  const { aliases } = settingsOf(context)
  const path = aliases.find(([ending]) => source.value.endsWith(ending))?.[1] ?? source.value
  return /^(effect|(effect|sockstate)\/[A-Z]\w*)$/.test(path) ? path.replace("/", ".") : entries.get(path)
}

/** The export that a specifier names, or `""` for the whole module. */
const exportOf = (specifier: TSESTree.ImportClause): string => {
  if (specifier.type === "ImportNamespaceSpecifier") return ""
  if (specifier.type === "ImportDefaultSpecifier") return "default"
  const { imported } = specifier
  return imported.type === "Identifier" ? imported.name : imported.value
}

export const importedName = (specifier: TSESTree.ImportClause, context: Context): string | undefined => {
  const module = moduleName(specifier.parent as TSESTree.ImportDeclaration, context)
  if (module === undefined || specifier.type === "ImportDefaultSpecifier") return undefined
  return specifier.type === "ImportNamespaceSpecifier" ? module : `${module}.${exportOf(specifier)}`
}

/** An import from a module for which the settings declare consumers. */
export interface DeclaredImport {
  readonly consumers: ReadonlyArray<Consumer>
  /** The export, and then any members of it, joined by dots. */
  readonly path: string
}

const consumersIn = ({ source }: TSESTree.ImportDeclaration, context: Context): ReadonlyArray<Consumer> =>
  settingsOf(context).consumers.filter(({ from }) => source.value.endsWith(from))

export const declaredImport = (
  specifier: TSESTree.ImportClause,
  context: Context
): DeclaredImport | undefined => {
  const consumers = consumersIn(specifier.parent as TSESTree.ImportDeclaration, context)
  return consumers.length === 0 ? undefined : { consumers, path: exportOf(specifier) }
}

/** Whether a file imports anything that can retire a handle. */
export const importsLibrary = (context: Context): boolean =>
  context.sourceCode.ast.body.some(
    (node) =>
      node.type === "ImportDeclaration" &&
      (moduleName(node, context)?.startsWith("sockstate") || consumersIn(node, context).length > 0)
  )
