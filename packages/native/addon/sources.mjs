// The folders under src/ that make up each build. As a program, it prints one's files or folders for node-gyp.
import { readdirSync } from "node:fs"
import { fileURLToPath } from "node:url"

const builds = {
  linux: ["", "unix", "linux", "fast"],
  // What macOS runs, on Linux, where it can be tested.
  plain: ["", "unix", "linux", "plain", "polls"],
  mac: ["", "unix", "darwin", "plain", "polls"],
  win: ["", "windows", "polls"]
}

export const foldersOf = (build) => builds[build].map((name) => (name === "" ? "src" : `src/${name}`))

export const filesOf = (build) =>
  foldersOf(build).flatMap((folder) =>
    readdirSync(new URL(folder, import.meta.url))
      .filter((name) => name.endsWith(".cc"))
      .map((name) => `${folder}/${name}`)
  )

const [, script, what, build] = process.argv
if (script === fileURLToPath(import.meta.url)) console.log({ filesOf, foldersOf }[what](build).join("\n"))
