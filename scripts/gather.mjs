// Gathers the workspaces' output into dist/, the one package that users install.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { basename, dirname, join, relative, resolve, sep } from "node:path"
import { copySources } from "./addon/variants.mjs"
import { bundle, bundleAlone } from "./gather/bundle.mjs"
import { publicDeclarations } from "./gather/declarations.mjs"
import { showSignatures } from "./gather/signatures.mjs"
import { chain, finalMap } from "./gather/sourceMaps.mjs"
import { workspaceExports } from "./support/workspaces.mjs"

const workspaceImport = /(?<=from |import\()"(@sockstate\/[^"]+)"/g

const relocate = (source, file) =>
  source.replace(workspaceImport, (_, name) => {
    if (!workspaceExports.has(name)) throw new Error(`${file} imports ${name}, which no workspace exports.`)
    const target = workspaceExports.get(name).replace(/^packages\/(\w+)\/src\/(.+)\.ts$/, "dist/$1/$2.js")
    const path = relative(dirname(file), target).replaceAll(sep, "/")
    return `"${path.startsWith(".") ? path : `./${path}`}"`
  })

const write = (file, text) => {
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, text)
}

// The compiler's output is joined here, so dist/ is replaced only when all the work has succeeded.
mkdirSync("build", { recursive: true })
const stage = mkdtempSync(resolve("build/gather-"))
process.on("exit", () => rmSync(stage, { recursive: true }))
const staged = (file) => join(stage, file)

/** For each staged file, a function that gives its map to the source. */
const origins = new Map()

for (const workspace of readdirSync("packages")) {
  // Led by the sources, so that the output of a deleted file never ships.
  const sources = readdirSync(join("packages", workspace, "src"), { recursive: true })
  for (const source of sources.filter((name) => name.endsWith(".ts"))) {
    for (const name of [".js", ".d.ts"].map((extension) => source.replace(/\.ts$/, extension))) {
      const file = join("dist", workspace, name)
      const output = join("packages", workspace, /\beffect4\b/.test(name) ? "dist/on-effect4" : "dist", name)
      const text = readFileSync(output, "utf8").replace(/^\/\/# sourceMappingURL=.*/m, "")
      const { code, maps } = name.endsWith(".js") ? { code: text, maps: [] } : showSignatures(text)
      write(staged(file), relocate(code, file))
      origins.set(staged(file), () =>
        chain(
          [...maps, JSON.parse(readFileSync(`${output}.map`, "utf8"))],
          join("packages", workspace, "src", source)
        )
      )
    }
  }
}

const manifest = JSON.parse(readFileSync("package.json", "utf8"))
const entries = Object.values(manifest.exports).filter(({ types }) => types)
// The plugin is bundled alone, since the chunk that has the table would bring Effect with it.
const plugin = manifest.exports["./lint"].default
const library = entries.map((entry) => entry.default).filter((file) => file !== plugin)
const outputs = [
  ...publicDeclarations(
    staged("dist"),
    entries.map(({ types }) => staged(types))
  ),
  ...(await bundle(staged("dist"), [...library, ...Object.values(manifest.bin)].map(staged))),
  ...(await bundleAlone(staged("dist"), staged(plugin)))
]
const shipped = outputs.flatMap(({ code, file: path, map }) => {
  const file = relative(stage, path)
  if (map === undefined) return [[file, code]]
  return [
    [file, `${code.trimEnd()}\n//# sourceMappingURL=${basename(file)}.map\n`],
    [`${file}.map`, finalMap(file, map, (source) => origins.get(resolve(source))?.())]
  ]
})

rmSync("dist", { recursive: true, force: true })
for (const [file, text] of shipped) write(file, text)

cpSync("node_modules/jsonc-parser/LICENSE.md", "dist/LICENSE-jsonc-parser.md")
copySources("dist/addon")
// Where a release has its prebuilt addons, so that bundlers also find that of an install from git.
cpSync(
  "packages/native/addon/build/Release/sockstate.node",
  `dist/addon/prebuilt/${process.platform}-${process.arch}.node`
)
