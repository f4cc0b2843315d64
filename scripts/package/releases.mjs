// The compatibility promise: what was written against a release still compiles and opens against this package.
import assert from "node:assert/strict"
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import ts from "typescript"
import { folder } from "../support/app.mjs"
import { run } from "../support/run.mjs"
import { snippetsFor } from "../support/snippets.mjs"
import { compileIn } from "../support/typeTests.mjs"
import { entriesOn } from "./entries.mjs"

/** The commit of every release. */
export const releases = ["dbd0574", "81f3702"]

/** Unpacks a release from git's history, and gives its folder. */
export const unpack = async (commit) => {
  const tree = folder(`release-${commit}`)
  const isShallow = (await run("git", ["rev-parse", "--is-shallow-repository"])).trim() === "true"
  if (isShallow) await run("git", ["fetch", "--unshallow"])
  await run("git", ["archive", `--output=${tree}.tar`, commit])
  await run("tar", ["-xf", `${tree}.tar`, "-C", tree])
  return tree
}

/** A program that names every export of a release. It compiles and runs only while they all exist. */
const namingEveryExport = (tree, major) => {
  const entries = entriesOn(major, tree).map(([name, types]) => [
    name,
    join(tree, types.replace(/dist\/(\w+)\/(.+)\.d\.ts$/, "packages/$1/src/$2.ts"))
  ])
  const { config } = ts.readConfigFile(join(tree, "tsconfig.base.json"), ts.sys.readFile)
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, tree)
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    { ...options, pathsBasePath: tree, noLib: true, types: [] }
  )
  const checker = program.getTypeChecker()

  const mention = (path, module) =>
    checker.getExportsOfModule(module).flatMap((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
      const name = `${path}.${exported.name}`
      assert.ok(symbol.declarations?.length > 0, `Could not follow the release's export ${name}`)
      if (symbol.declarations.some(ts.isSourceFile)) return mention(name, symbol)
      if (symbol.flags & ts.SymbolFlags.Value) return `assert.notEqual(${name}, undefined, "${name} is gone")`
      const parameters = symbol.declarations[0].typeParameters?.map(() => "never")
      return `type ${name.replaceAll(".", "$")} = ${name}${parameters ? `<${parameters}>` : ""}`
    })
  return [
    `import assert from "node:assert/strict"`,
    ...entries.flatMap(([entry, file]) => {
      const name = entry.replace(/\W/g, "_")
      const module = checker.getSymbolAtLocation(program.getSourceFile(file))
      return [`import * as ${name} from "${entry}"`, ...mention(name, module)]
    })
  ].join("\n")
}

/** `app` has this package installed beside that major of Effect. */
export const checkRelease = async (tree, app, major) => {
  const cwd = join(app, "released", tree.split("-").at(-1))
  mkdirSync(cwd, { recursive: true })
  cpSync(join(tree, "examples"), cwd, { recursive: true, filter: (from) => !from.endsWith("orders") })
  for (const [name, code] of snippetsFor(major, tree)) writeFileSync(join(cwd, name), code)
  writeFileSync(join(cwd, "exports.ts"), namingEveryExport(tree, major))
  const compilerOptions = { strict: true, module: "nodenext", types: ["node"], rootDir: ".", outDir: "dist" }
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions }))
  await compileIn(app, cwd)
  await run(process.execPath, ["dist/exports.js"], { cwd })

  const stored = readdirSync(tree, { recursive: true }).find((name) => name.endsWith("/stored-specs.json"))
  cpSync("test/package/storedSpecs.mjs", join(cwd, "storedSpecs.mjs"))
  await run(process.execPath, ["storedSpecs.mjs", join(tree, stored)], { cwd })
}
