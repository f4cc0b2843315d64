// Packs a built checkout, with a prebuilt addon for each target, and prints the tarball's path. It publishes nothing.
// With --host, the only target is this machine.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join, resolve } from "node:path"
import { prebuild, targets } from "./addon/prebuild.mjs"
import { run } from "./support/run.mjs"

const stage = "build/package"
rmSync(stage, { recursive: true, force: true })

const manifest = JSON.parse(readFileSync("package.json", "utf8"))
// npm applies the exclusions when it packs.
const shipped = manifest.files.filter((path) => !path.startsWith("!"))
for (const path of [...shipped, "README.md", "LICENSE"]) cpSync(path, join(stage, path), { recursive: true })
// Without scripts, nothing runs on install.
for (const field of ["scripts", "devDependencies", "packageManager", "workspaces"]) delete manifest[field]
writeFileSync(join(stage, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`)

const chosen = process.argv.includes("--host")
  ? [`${process.platform}-${process.arch}`]
  : Object.keys(targets)
// Only Linux has the cross-compilers. Elsewhere the checkout's own build serves.
const addonFor = process.platform === "linux" ? prebuild : (target) => `dist/addon/prebuilt/${target}.node`
if (process.platform !== "linux" && chosen.length > 1)
  throw new Error("A release is made on Linux. Try npm run pack.")
await Promise.all(
  chosen.map(async (each) => cpSync(await addonFor(each), join(stage, `dist/addon/prebuilt/${each}.node`)))
)

const name = await run("npm pack --silent --pack-destination ..", [], { cwd: stage, shell: true })
console.log(resolve("build", name.trim()))
