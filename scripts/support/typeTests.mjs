import { readdirSync } from "node:fs"
import { join, resolve, sep } from "node:path"
import { isLong } from "./forms.mjs"
import { run } from "./run.mjs"

const typescript7 = resolve("test/compilers/node_modules/typescript7/bin/tsc")

/** Compiles a project of an app: with the app's own TypeScript in the long form, and with 7 in the short one. */
export const compileIn = (app, project) =>
  run(process.execPath, [isLong ? "node_modules/typescript/bin/tsc" : typescript7, "-p", project], {
    cwd: app
  })

// These hold no assertion but that a call compiles or does not, which TypeScript 7 sees twenty times as fast.
const tables = ["calls", "options", "tls"].map((name) => `build/${name}.tst.ts`)

/** Runs the type tests in `cwd`, against the package and the Effect that it has. Without `assertions` they only compile. */
export const checkTypeTests = async (cwd, assertions = true) => {
  await run(process.execPath, ["test/types/generate.mjs"], { cwd })
  await run(process.execPath, [typescript7, "-p", "test/types"], { cwd })
  if (!assertions) return
  const files = readdirSync(join(cwd, "test/types"), { recursive: true })
    .map((name) => name.replaceAll(sep, "/"))
    .filter((name) => name.endsWith(".tst.ts") && (isLong || !tables.includes(name)))
  const tstyche = "node_modules/tstyche/build/bin.js"
  return run(process.execPath, [tstyche, ...files.map((name) => `types/${name}`)], { cwd })
}
