// The one name that each import of Effect or of the library goes by, however it was imported.
import type { TSESTree } from "@typescript-eslint/types"
import type { Context } from "./linter.js"

const entries = new Map([
  ["sockstate", "sockstate"],
  ["sockstate/node", "sockstate.Node"],
  ["sockstate/platform", "sockstate.Platform"],
  ["sockstate/effect4", "sockstate.Effect4"]
])

/** Such as `sockstate.Socket` or `effect`; undefined for any other package. */
export const moduleName = (
  { source }: TSESTree.ImportDeclaration,
  { settings }: Context
): string | undefined => {
  const aliases = Object.entries(settings.sockstate?.aliases ?? {})
  const path = aliases.find(([ending]) => source.value.endsWith(ending))?.[1] ?? source.value
  return /^(effect|(effect|sockstate)\/[A-Z]\w*)$/.test(path) ? path.replace("/", ".") : entries.get(path)
}

export const importedName = (specifier: TSESTree.ImportClause, context: Context): string | undefined => {
  const module = moduleName(specifier.parent as TSESTree.ImportDeclaration, context)
  if (module === undefined || specifier.type === "ImportDefaultSpecifier") return undefined
  if (specifier.type === "ImportNamespaceSpecifier") return module
  const { imported } = specifier
  return `${module}.${imported.type === "Identifier" ? imported.name : imported.value}`
}

export const importsLibrary = (context: Context): boolean =>
  context.sourceCode.ast.body.some(
    (node) => node.type === "ImportDeclaration" && moduleName(node, context)?.startsWith("sockstate")
  )
