// Makes a program of one test file, for a runtime on which vitest does not start, as it does not on musl.
import { join, resolve } from "node:path"
import { rolldown } from "rolldown"
import { workspaceExports } from "../support/workspaces.mjs"

// All that the harness in test/support/effect.ts takes from vitest. The first failure ends the process.
const vitest = `
let queue = Promise.resolve()
let left = 0
process.on("exit", () => left > 0 && (process.exitCode = 1))
export const beforeEach = () => {}
export const test = (name, body) => {
  left++
  queue = queue.then(() => body({})).then(
    () => { left--; console.log("ok: " + name) },
    (error) => { console.error(error); process.exit(1) }
  )
}`

const againstSources = {
  name: "against-sources",
  resolveId(id) {
    if (id === "vitest") return "\0vitest"
    const source = workspaceExports.get(
      id === "sockstate" ? "@sockstate/core" : id.replace(/^sockstate/, "@$&")
    )
    return source && resolve(source)
  },
  load: (id) => (id === "\0vitest" ? vitest : undefined)
}

/** Gives the program's path. It runs on Effect 3, and needs `SOCKSTATE_ADDON`. */
export const standalone = async (test, folder) => {
  const build = await rolldown({
    input: test,
    platform: "node",
    // The form of jsonc-parser that Node would load cannot be bundled.
    resolve: { mainFields: ["module", "main"] },
    plugins: [againstSources],
    logLevel: "silent"
  })
  await build.write({ dir: folder, entryFileNames: "test.js" })
  return join(folder, "test.js")
}
