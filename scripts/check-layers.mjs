// Holds the source to the map in docs/architecture.md, type imports included.
import { cruise, format } from "dependency-cruiser"
import { readFileSync } from "node:fs"
import { dirname } from "node:path"
import { workspaceExports } from "./support/workspaces.mjs"

/** A folder imports itself and earlier rows. The top of `src` imports any folder, and no folder imports it. */
const layers = {
  addr: ["model", "codecs", "functions schemas", "siblings"],
  native: ["model", "plain reactors", "systems"],
  core: [
    "effect",
    "model",
    "abi buffers table x509",
    "codec engine",
    "fibers names",
    "options",
    "lifecycle",
    "stream",
    "message proxyHeader",
    "closing setup",
    "framing relay server spec tls",
    "client tunnel",
    "bridges",
    "bridges/node bridges/effect4 siblings"
  ],
  testkit: [
    "model",
    "record runtime",
    "world",
    "sockets",
    "ip unix",
    "driver",
    "search",
    "check generators rules sequences simulation",
    "effect4"
  ],
  lint: ["model", "source", "library", "syntax", "rules"]
}
const uses = { addr: [], native: [], core: ["addr", "native"], testkit: ["addr", "native", "core"], lint: [] }
const maxFiles = 20

const filesIn = (workspace, folders) => `^packages/${workspace}/src/(${folders.join("|")})/[^/]+$`
const may = (from, to) => ({ from: { path: from }, to: { path: to } })

const allowed = Object.entries(layers).flatMap(([workspace, table]) => {
  const rows = table.map((row) => row.split(" "))
  const top = `^packages/${workspace}/src/[^/]+$`
  return [
    may(top, [top, filesIn(workspace, rows.flat())]),
    ...rows.flatMap((row, index) =>
      row.map((folder) =>
        may(filesIn(workspace, [folder]), filesIn(workspace, [folder, ...rows.slice(0, index).flat()]))
      )
    ),
    ...uses[workspace].map((other) =>
      may(`^packages/${workspace}/`, `^packages/${other}/src/(siblings/)?index\\.ts$`)
    )
  ]
})

// The other entries stand on the public modules. Those do not import them, and so load no optional peer.
allowed.push(may(filesIn("core", ["cluster", "entries", "http"]), "^packages/core/src/"))

// The plugin must load neither Effect nor the addon.
allowed.push(may("^packages/lint/", filesIn("core", ["table"])))

const { output } = await cruise(
  Object.keys(layers).map((workspace) => `packages/${workspace}/src`),
  {
    includeOnly: "^packages/",
    tsPreCompilationDeps: true,
    validate: true,
    ruleSet: {
      allowed,
      allowedSeverity: "error",
      forbidden: [{ name: "cycle", severity: "error", from: {}, to: { circular: true } }],
      options: { tsConfig: { fileName: "tsconfig.base.json" } }
    }
  },
  { tsConfig: "tsconfig.base.json" }
)

const problems = output.summary.error > 0 ? [(await format(output, { outputType: "err" })).output] : []
const files = output.modules.map(({ source }) => source)
for (const folder of new Set(files.map(dirname))) {
  const count = files.filter((file) => dirname(file) === folder).length
  if (count > maxFiles) problems.push(`${folder} has ${count} files, and may have ${maxFiles}.`)
}

const { bin, exports } = JSON.parse(readFileSync("package.json", "utf8"))
const entries = JSON.stringify([bin, exports])
for (const file of files) {
  const [, workspace, name] = /^packages\/(addr|core|testkit|lint)\/src\/([^/]+)\.ts$/.exec(file) ?? []
  if (name !== undefined && !entries.includes(`/${workspace}/${name}.js`))
    problems.push(`${file} is no public module, so it belongs in a folder.`)
}

// An install from git compiles without pnpm's links between workspaces, so the compiler needs their exports as paths.
const { paths } = JSON.parse(readFileSync("tsconfig.base.json", "utf8")).compilerOptions
const mapped = Object.keys(paths).filter((name) => name.startsWith("@sockstate/"))
for (const name of new Set([...mapped, ...workspaceExports.keys()]))
  if (paths[name]?.[0] !== `./${workspaceExports.get(name)}`)
    problems.push(`tsconfig.base.json and the workspace's exports disagree about ${name}.`)

for (const problem of problems) console.error(problem)
if (problems.length > 0) process.exitCode = 1
