import { existsSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join, resolve } from "node:path"
import { fileURLToPath } from "node:url"
import type { Addon } from "./model/Addon.js"
import { system } from "./systems/index.js"

// A bundler that writes CommonJS leaves `import.meta` empty.
const here = (): string => (import.meta.url ? dirname(fileURLToPath(import.meta.url)) : __dirname)

const prebuilt = `${process.platform}-${process.arch}.node`

/** A build of the user's own comes before the prebuilt one, and that before a copy beside a bundle. */
const candidates = (): ReadonlyArray<string> => {
  const chosen = process.env["SOCKSTATE_ADDON"]
  if (chosen) return [resolve(chosen)]
  const paths = [
    "../addon/build/Release/sockstate.node",
    `../addon/prebuilt/${prebuilt}`,
    prebuilt,
    "sockstate.node"
  ]
  return paths.map((path) => join(here(), path))
}

/** Loads the addon, or throws an error that lists what was tried and gives the cure. */
export const loadAddon = (): Addon => {
  if (system === undefined) {
    throw new Error(
      `sockstate's sockets need Linux, macOS or Windows, and this is ${process.platform}. Addresses work everywhere.`
    )
  }
  const failures: Array<string> = []
  for (const path of candidates()) {
    try {
      if (existsSync(path)) return createRequire(path)(path) as Addon
      failures.push(`  ${path}: there is no such file`)
    } catch (error) {
      failures.push(`  ${path}: ${error instanceof Error ? error.message : error}`)
    }
  }
  throw new Error(
    [
      `sockstate's addon did not load on ${system.name} ${process.arch}. Tried:`,
      ...failures,
      `If this app is bundled, copy sockstate/dist/addon/prebuilt/${prebuilt} beside the bundle, or set SOCKSTATE_ADDON to its path.`,
      `To build it from source, install a C++ compiler and Python, then run: node ${join(here(), "../addon/build.mjs")}`
    ].join("\n")
  )
}
