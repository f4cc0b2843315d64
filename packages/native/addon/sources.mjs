// The folders under src/ that make up each build. As a program, it prints one's files, folders or macros for node-gyp.
import { existsSync, readdirSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname } from "node:path"
import { fileURLToPath } from "node:url"

const builds = {
  linux: ["", "unix", "linux", "fast"],
  // What macOS runs, on Linux, where it can be tested.
  plain: ["", "unix", "linux", "plain", "polls"],
  mac: ["", "unix", "darwin", "plain", "polls"],
  win: ["", "windows", "polls"]
}

export const foldersOf = (build) => builds[build].map((name) => (name === "" ? "src" : `src/${name}`))

/** The headers of node-addon-api. The package ships a copy, so that it needs no dependency for the few who build. */
export const napiFolder = () => {
  const copy = fileURLToPath(new URL("node-addon-api", import.meta.url))
  return existsSync(copy) ? copy : dirname(createRequire(import.meta.url).resolve("node-addon-api/napi.h"))
}

export const macros = [
  "NAPI_VERSION=8",
  "NAPI_DISABLE_CPP_EXCEPTIONS",
  "NODE_ADDON_API_DISABLE_DEPRECATED",
  // Or failing to throw, in a worker that is being terminated, would end the process.
  "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
  "NOMINMAX",
  "WIN32_LEAN_AND_MEAN",
  "__APPLE_USE_RFC_3542"
]

export const filesOf = (build) =>
  foldersOf(build).flatMap((folder) =>
    readdirSync(new URL(folder, import.meta.url))
      .filter((name) => name.endsWith(".cc"))
      .map((name) => `${folder}/${name}`)
  )

const [, script, what, build] = process.argv
const lists = {
  filesOf,
  foldersOf,
  macros: () => macros,
  napiFolder: () => [napiFolder().replaceAll("\\", "/")]
}
if (script === fileURLToPath(import.meta.url)) console.log(lists[what](build).join("\n"))
