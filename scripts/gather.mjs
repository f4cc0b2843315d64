// Gathers the workspaces' output into dist/, the one package that users install.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { dirname, join, relative, sep } from "node:path"
import { copySources } from "./package/addon.mjs"
import { bundle, bundleAlone } from "./package/bundle.mjs"
import { publicDeclarations } from "./package/declarations.mjs"

const workspaceImport = /(?<=from |import\()"@sockstate\/(\w+)(\/siblings|\/table)?"/g

const relocate = (source, file) =>
  source.replace(workspaceImport, (_, workspace, folder = "") => {
    const path = relative(dirname(file), join("dist", workspace, folder, "index.js")).replaceAll(sep, "/")
    return `"${path.startsWith(".") ? path : `./${path}`}"`
  })

const write = (file, text) => {
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, text)
}

rmSync("dist", { recursive: true, force: true })

for (const workspace of readdirSync("packages")) {
  // Led by the sources, so that the output of a deleted file never ships.
  const sources = readdirSync(join("packages", workspace, "src"), { recursive: true })
  for (const source of sources.filter((name) => name.endsWith(".ts"))) {
    for (const name of [".js", ".d.ts"].map((extension) => source.replace(/\.ts$/, extension))) {
      const file = join("dist", workspace, name)
      const output = /\beffect4\b/.test(name) ? "dist/on-effect4" : "dist"
      write(file, relocate(readFileSync(join("packages", workspace, output, name), "utf8"), file))
    }
  }
}

const manifest = JSON.parse(readFileSync("package.json", "utf8"))
const entries = Object.values(manifest.exports).filter(({ types }) => types)
// The plugin is bundled alone, since the chunk that has the table would bring Effect with it.
const plugin = manifest.exports["./lint"].default
const library = entries.map((entry) => entry.default).filter((file) => file !== plugin)
const shipped = [
  ...publicDeclarations(
    "dist",
    entries.map(({ types }) => types)
  ),
  ...(await bundle("dist", [...library, ...Object.values(manifest.bin)])),
  await bundleAlone("dist", plugin)
]
rmSync("dist", { recursive: true })
for (const [file, text] of shipped) write(file, text)

cpSync("node_modules/jsonc-parser/LICENSE.md", "dist/LICENSE-jsonc-parser.md")
copySources("dist/addon")
// Where a release has its prebuilt addons, so that bundlers also find that of an install from git.
cpSync(
  "packages/native/addon/build/Release/sockstate.node",
  `dist/addon/prebuilt/${process.platform}-${process.arch}.node`
)
