// Writes api.txt: every declaration that users can reach, without comments. --check fails where it would change.
// It goes by entry and name, so moving a declaration between files changes nothing.
import { readFileSync, writeFileSync } from "node:fs"
import { resolve } from "node:path"
import { format } from "prettier"
import ts from "typescript"
import { readDeclarations } from "./gather/declarations.mjs"

const report = "api.txt"
const { engines, exports, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"))
const entries = Object.entries(exports).filter(([, { types }]) => types)
const program = readDeclarations(
  "dist",
  entries.map(([, { types }]) => types)
)
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true })

const statementOf = (node) => ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent))

/** A statement's text, without what depends on our files: their qualifiers, and the order of inferred unions. */
const print = (statement) => {
  const file = statement.getSourceFile()
  const qualifiers = [...file.text.matchAll(/^import (?:type )?\* as (\w+) from "\./gm)].map(
    ([, name]) => name
  )
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, file)
    .replace(
      new RegExp(
        `(?:${['import\\("\\.[^"]*"\\)', ...qualifiers.map((name) => `\\b${name}`)].join("|")})\\.`,
        "g"
      ),
      ""
    )
    .replace(/^(?:export )?(?:declare )?/, "")
    .replace(/"\w+"(?: \| "\w+")+/g, (union) => union.split(" | ").toSorted().join(" | "))
}

const section = async (title, lines) =>
  `// ${title}\n${await format(lines.join("\n"), { parser: "typescript", semi: false, printWidth: 120 })}`

const modules = entries.map(([entry, { types }]) => [
  `sockstate${entry.slice(1)}`,
  checker.getSymbolAtLocation(program.getSourceFile(resolve(types)))
])
const homes = new Map(modules.map(([name, module]) => [module, name]))
const listed = new Set()

const linesOf = (entry, module) =>
  checker
    .getExportsOfModule(module)
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
      const isValue = symbol.flags & ts.SymbolFlags.Value
      const only = isValue && exported.declarations.some(ts.isTypeOnlyExportDeclaration) ? "type " : ""
      if (homes.has(symbol)) {
        const what = symbol.declarations.some(ts.isSourceFile)
          ? `* as ${exported.name}`
          : `{ ${exported.name} }`
        return `export ${only}${what} from "${homes.get(symbol)}"`
      }
      homes.set(symbol, entry)
      const statements = symbol.declarations.map(statementOf)
      statements.forEach((statement) => listed.add(statement))
      return symbol.name === exported.name && !only
        ? statements.map((statement) => `export ${print(statement)}`)
        : [...statements.map(print), `export ${only}{ ${symbol.name} as ${exported.name} }`]
    })

const sections = modules.map(([entry, module]) => [entry, linesOf(entry, module)])
const mentioned = program
  .getSourceFiles()
  .flatMap((file) => file.statements)
  .filter(
    (node) =>
      !listed.has(node) &&
      !ts.isImportDeclaration(node) &&
      !ts.isExportDeclaration(node) &&
      !ts.isExportAssignment(node)
  )
  .map(print)
sections.push(["Mentioned above, and exported by no entry", mentioned.toSorted()])

const text = [
  "// Made by `npm run api`. A change here is a change to what users compile against.\n",
  `${JSON.stringify({ engines, peerDependencies })}\n`,
  ...(await Promise.all(sections.map(([title, lines]) => section(title, lines))))
].join("\n")

if (!process.argv.includes("--check")) writeFileSync(report, text)
else if (readFileSync(report, "utf8") !== text) {
  console.error(`The exported API differs from ${report}. Run \`npm run api\`, and review the change.`)
  process.exitCode = 1
}
