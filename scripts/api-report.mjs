// Writes api.txt: every declaration that users can reach, without comments. --check fails where it would change.
import { readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { format } from "prettier"
import ts from "typescript"

const report = "api.txt"
const { engines, exports, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"))
const printer = ts.createPrinter({ removeComments: true })

const section = async (name) => {
  const file = ts.createSourceFile(name, readFileSync(join("dist", name), "utf8"), ts.ScriptTarget.Latest)
  const code = printer
    .printFile(file)
    .replace(/^export \{\};$/gm, "")
    .replaceAll("export declare ", "export ")
  return `// ${name}\n${await format(code, { filepath: name, semi: false, printWidth: 120 })}`
}

const names = readdirSync("dist", { recursive: true }).filter((name) => name.endsWith(".d.ts"))
const text = [
  "// Made by `npm run api`. A change here is a change to what users compile against.\n",
  `${JSON.stringify({ engines, peerDependencies })}\n`,
  Object.entries(exports)
    .map(([entry, { types }]) => `${entry}${types ? `: ${types}` : ""}\n`)
    .join(""),
  ...(await Promise.all(names.toSorted().map(section)))
].join("\n")

if (!process.argv.includes("--check")) writeFileSync(report, text)
else if (readFileSync(report, "utf8") !== text) {
  console.error(`The exported API differs from ${report}. Run \`npm run api\`, and review the change.`)
  process.exitCode = 1
}
