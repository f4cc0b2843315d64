// Packs a built checkout, with a prebuilt addon for each target, and prints the tarball's path. It publishes nothing.
// With --host, the only target is this machine's processor.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join, resolve } from "node:path"
import { prebuild, targets } from "./package/prebuild.mjs"
import { run } from "./package/run.mjs"

const stage = "build/package"
rmSync(stage, { recursive: true, force: true })

const manifest = JSON.parse(readFileSync("package.json", "utf8"))
for (const path of [...manifest.files, "README.md", "LICENSE"])
  cpSync(path, join(stage, path), { recursive: true, filter: (from) => from !== "dist/addon/build" })
// Without scripts, nothing runs on install.
for (const field of ["scripts", "devDependencies", "packageManager"]) delete manifest[field]
writeFileSync(join(stage, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`)

for (const arch of process.argv.includes("--host") ? [process.arch] : Object.keys(targets))
  await prebuild(arch, join(stage, `dist/addon/prebuilt/linux-${arch}.node`))

const name = await run("npm", ["pack", "--silent", "--pack-destination", resolve("build")], { cwd: stage })
console.log(resolve("build", name.trim()))
