// Cuts declaration files down to what the entries export or mention, and keeps the files and comments as they are.
// Internal declarations name types that only Effect 3 has, and a bundler would rename what users see in errors.
import { dirname, resolve, sep } from "node:path"
import MagicString from "magic-string"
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

/** A program of the files under `directory` that `entries` import. */
export const readDeclarations = (directory, entries) => {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] }
  const host = ts.createCompilerHost(options)
  // Only our own files, which spares parsing Effect's.
  host.fileExists = (path) => resolve(path).startsWith(resolve(directory)) && ts.sys.fileExists(path)
  return ts.createProgram(
    entries.map((entry) => resolve(entry)),
    options,
    host
  )
}

/** The path, new text and source map of each declaration file that is still needed. */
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
  const isUnused = (node) => (isExportAll(node) ? !givesAny(node) : !kept.has(node))
  const prune = (file) => {
    const text = new MagicString(file.text)
    for (const statement of file.statements) {
      const names = (statement.importClause?.namedBindings ?? statement.exportClause)?.elements ?? []
      if (isUnused(statement)) text.remove(statement.pos, statement.end)
      // The next name begins after the comma, which goes too.
      else
        for (const [index, name] of names.entries())
          if (isUnused(name)) text.remove(name.pos, names[index + 1]?.pos ?? name.end)
    }
    // Without an export list, a declaration file exports even what it does not mark.
    text.trimLines().append("\nexport {};\n")
    const map = text.generateDecodedMap({ hires: "boundary" })
    return { file: file.fileName, code: text.toString(), map: { ...map, sources: [file.fileName] } }
  }
  return program.getSourceFiles().filter(isNeeded).map(prune)
}
