import { existsSync } from "node:fs"
import { dirname, join, resolve } from "node:path"
import { fileURLToPath } from "node:url"
import type { Addon } from "./model/Addon.js"
import { requireFrom } from "./model/runtime.js"
import { system } from "./systems/index.js"

// A bundler that writes CommonJS leaves `import.meta` empty.
const here = (): string => (import.meta.url ? dirname(fileURLToPath(import.meta.url)) : __dirname)

const prebuilt = `${process.platform}-${process.arch}.node`

/**
 * In this very form, which the tracer of Next.js and Vercel follows to the file, and from which webpack and Turbopack make
 * an asset. It throws in a bundle that has no `import.meta`, or no such asset.
 */
const shipped = (): string => {
  const url = new URL(`../addon/prebuilt/${process.platform}-${process.arch}.node`, import.meta.url)
  return fileURLToPath(url.href)
}

const orNone = (path: () => string): Array<string> => {
  try {
    return [path()]
  } catch {
    return []
  }
}

/** A build of the user's own comes before the prebuilt one, and that before a copy beside a bundle or an executable. */
const candidates = (): ReadonlySet<string> => {
  const chosen = process.env["SOCKSTATE_ADDON"]
  if (chosen) return new Set([resolve(chosen)])
  // In an executable from Bun, this module's own path is not on the disk.
  const folders = [here(), dirname(process.execPath)]
  return new Set([
    join(here(), "../addon/build/Release/sockstate.node"),
    ...orNone(shipped),
    ...folders.flatMap((folder) => [join(folder, prebuilt), join(folder, "sockstate.node")])
  ])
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
      if (existsSync(path)) return requireFrom(path)(path) as Addon
      failures.push(`  ${path}: there is no such file`)
    } catch (error) {
      failures.push(`  ${path}: ${error instanceof Error ? error.message : error}`)
    }
  }
  throw new Error(
    [
      `sockstate's addon did not load on ${system.name} ${process.arch}. Tried:`,
      ...failures,
      `If this app is bundled, copy sockstate/dist/addon/prebuilt/${prebuilt} beside the bundle or executable, or set SOCKSTATE_ADDON to its path.`,
      `To build it from source, install a C++ compiler and Python, then run: node ${join(here(), "../addon/build.mjs")}`
    ].join("\n")
  )
}
