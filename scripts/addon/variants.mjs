// Builds of the addon with other compilers or flags, each in a folder of its own under build/.
import { cpSync } from "node:fs"
import { join, resolve } from "node:path"
import { napiFolder } from "../../packages/native/addon/sources.mjs"
import { run } from "../support/run.mjs"

/** All that a build needs. */
export const copySources = (to) => {
  for (const name of ["src", "binding.gyp", "build.mjs", "list-constants.mjs", "sources.mjs"])
    cpSync(join("packages/native/addon", name), join(to, name), { recursive: true, preserveTimestamps: true })
  for (const name of ["napi.h", "napi-inl.h", "LICENSE.md"])
    cpSync(join(napiFolder(), name), join(to, "node-addon-api", name), { preserveTimestamps: true })
}

/** Gives the path of the addon. */
export const buildVariant = async (name, env, ...args) => {
  const folder = resolve("build", name)
  copySources(folder)
  await run(process.execPath, [join(folder, "build.mjs"), "--strict=1", ...args], { env })
  return join(folder, "build/Release/sockstate.node")
}
