// Cuts declaration files down to what the entries export or mention, and keeps the files and comments as they are.
// Internal declarations name types that only Effect 3 has, and a bundler would rename what users see in errors.
import { dirname, resolve, sep } from "node:path"
import ts from "typescript"

/** Every node that `entries` reach in the files under `root`, with all that contains it. */
const reachable = (program, root, entries) => {
  const checker = program.getTypeChecker()
  const [kept, seen] = [new Set(), new Set()]
  const isOurs = (node) => node.getSourceFile().fileName.startsWith(root.replaceAll(sep, "/"))

  const keep = (node) => {
    for (; node !== undefined; node = node.parent) kept.add(node)
  }
  const visit = (node) => {
    if (ts.isIdentifier(node) || ts.isImportTypeNode(node.parent?.parent ?? node))
      use(checker.getSymbolAtLocation(node))
    ts.forEachChild(node, visit)
  }
  const useAll = (module) => checker.getExportsOfModule(module).forEach(use)
  const use = (symbol) => {
    if (symbol === undefined || seen.has(symbol)) return
    seen.add(symbol)
    for (const declaration of symbol.declarations?.filter(isOurs) ?? []) {
      keep(declaration)
      if (symbol.flags & ts.SymbolFlags.Alias) {
        const target = checker.getImmediateAliasedSymbol(symbol)
        use(target)
        if (ts.isNamespaceExport(declaration)) useAll(target)
      } else if (!ts.isSourceFile(declaration)) {
        visit(ts.findAncestor(declaration, ({ parent }) => ts.isSourceFile(parent)))
      }
    }
  }
  for (const entry of entries) {
    keep(program.getSourceFile(entry))
    useAll(checker.getSymbolAtLocation(program.getSourceFile(entry)))
  }
  return kept
}

const exportNothing = ts.factory.createExportDeclaration(undefined, false, ts.factory.createNamedExports([]))

/** A program of the files under `directory` that `entries` import. */
export const readDeclarations = (directory, entries) => {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] }
  const host = ts.createCompilerHost(options)
  // Only our own files, which spares parsing Effect's.
  host.fileExists = (path) =>
    !path.includes("/node_modules/", resolve(directory).length - "/dist".length) && ts.sys.fileExists(path)
  return ts.createProgram(
    entries.map((entry) => resolve(entry)),
    options,
    host
  )
}

/** A map from each declaration file that is still needed to its new text. */
export const publicDeclarations = (directory, entries) => {
  const program = readDeclarations(directory, entries)
  const kept = reachable(
    program,
    resolve(directory),
    entries.map((entry) => resolve(entry))
  )

  const isExportAll = (node) => ts.isExportDeclaration(node) && node.exportClause === undefined
  const givesAny = (node) => {
    const folder = dirname(node.getSourceFile().fileName)
    return isNeeded(
      program.getSourceFile(resolve(folder, node.moduleSpecifier.text.replace(/\.js$/, ".d.ts")))
    )
  }
  const isNeeded = (file) => kept.has(file) || file.statements.filter(isExportAll).some(givesAny)
  const prune = (file) => (context) => {
    const visit = (node) => {
      if (isExportAll(node)) return givesAny(node) ? node : undefined
      const isOptional =
        ts.isSourceFile(node.parent) || ts.isImportSpecifier(node) || ts.isExportSpecifier(node)
      return isOptional && !kept.has(node) ? undefined : ts.visitEachChild(node, visit, context)
    }
    // Without an export list, a declaration file exports even what it does not mark.
    return () => ts.factory.updateSourceFile(file, [...ts.visitNodes(file.statements, visit), exportNothing])
  }
  const printer = ts.createPrinter()
  return new Map(
    program
      .getSourceFiles()
      .filter(isNeeded)
      .map((file) => [file.fileName, printer.printFile(ts.transform(file, [prune(file)]).transformed[0])])
  )
}
