// The `test` task of a workspace: its share of `npm test`, but for the files that need a network namespace.
// From the root it runs the tests that belong to no workspace. Arguments go to vitest.
import { spawnSync } from "node:child_process"
import { readdirSync } from "node:fs"
import { join, relative } from "node:path"
import { loadTests } from "./support/forms.mjs"
import { root } from "./support/workspaces.mjs"

const here = relative(root, process.cwd())
const others = readdirSync(join(root, "packages")).filter((name) => join("packages", name) !== here)
const leftOut = [
  loadTests,
  ...others.map((name) => `packages/${name}/**`),
  // The root's slow tests are part of `npm run test:rest`.
  here === "" ? "test/**/*.slow.*test.ts" : "test/**"
]
const args = [
  ...["effect3", "effect4", "effect3-slow"].map((name) => `--project=${name}`),
  ...leftOut.map((files) => `--exclude=${files}`),
  ...process.argv.slice(2)
]
const vitest = join(root, "node_modules/vitest/vitest.mjs")
const { status } = spawnSync(process.execPath, [vitest, "run", ...args], { cwd: root, stdio: "inherit" })
process.exitCode = status ?? 1
