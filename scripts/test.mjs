// Every test of a built checkout.
import { spawnSync } from "node:child_process"
import { run } from "./package/run.mjs"

const passes = (command) => spawnSync(command, { shell: true, stdio: "inherit" }).status === 0

const steps = [
  "vitest run --project effect3 --project effect4",
  "node test/types/generate.mjs",
  "node test/compilers/node_modules/typescript7/bin/tsc -p test/types/tsconfig.unions.json"
]
if (!steps.every(passes)) process.exit(1)

// Each of these two uses one core, so they run side by side. Elsewhere than on Linux, the tests that need a namespace skip.
const typeTests = run("tstyche", [], { shell: true })
const namespace = process.platform === "linux" ? "sh scripts/in-namespace.sh " : ""
if (!passes(`${namespace}vitest run --project namespace --no-file-parallelism`)) process.exitCode = 1
console.log(await typeTests)
