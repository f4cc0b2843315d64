// Packs a built checkout, with a prebuilt addon for each target, and prints the tarball's path. It publishes nothing.
// With --host, the only target is this machine.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join, resolve } from "node:path"
import { prebuild, targets } from "./package/prebuild.mjs"
import { run } from "./package/run.mjs"

const stage = "build/package"
rmSync(stage, { recursive: true, force: true })

const manifest = JSON.parse(readFileSync("package.json", "utf8"))
for (const path of [...manifest.files, "README.md", "LICENSE"])
  cpSync(path, join(stage, path), { recursive: true, filter: (from) => from !== join("dist/addon/build") })
// Without scripts, nothing runs on install.
for (const field of ["scripts", "devDependencies", "packageManager"]) delete manifest[field]
writeFileSync(join(stage, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`)

const fileFor = (target) => join(stage, `dist/addon/prebuilt/${target}.node`)
const host = `${process.platform}-${process.arch}`
if (!process.argv.includes("--host")) await Promise.all(Object.keys(targets).map((each) => prebuild(each, fileFor(each))))
else if (process.platform === "linux") await prebuild(host, fileFor(host))
else cpSync("dist/addon/build/Release/sockstate.node", fileFor(host))

const name = await run("npm pack --silent --pack-destination ..", [], { cwd: stage, shell: true })
console.log(resolve("build", name.trim()))
