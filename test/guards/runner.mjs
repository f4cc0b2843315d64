// One vitest for many runs, which spares transforming the sources each time. Each line of its input asks for a run, and
// it answers on a line of its own whether any test failed.
import { createInterface } from "node:readline"
import { createVitest, resolveConfig } from "vitest/node"
import { loadTests } from "../../scripts/support/forms.mjs"
import { folders, instrument } from "./guards.mjs"

const { vitestConfig } = await resolveConfig()
const { resolve, test } = vitestConfig.projects.find((project) => project.test.name === "effect4")
const transform = (text, path) =>
  folders.some((folder) => path.includes(folder)) ? instrument(path, text) : undefined
const options = {
  ...test,
  config: false,
  watch: false,
  include: ["packages/core/test/{tls,x509}/*.test.ts"],
  // The slow files count too, though the project leaves them out.
  exclude: [loadTests],
  setupFiles: [...test.setupFiles, "test/guards/setup.mjs"],
  reporters: [{}],
  pool: "forks",
  isolate: false,
  maxWorkers: 1,
  minWorkers: 1,
  testTimeout: 10_000
}
const vitest = await createVitest("test", options, {
  resolve,
  plugins: [{ name: "guards", enforce: "pre", transform }]
})
await vitest.init()

for await (const line of createInterface({ input: process.stdin })) {
  const { files, pattern, ...settings } = JSON.parse(line)
  vitest.provide("guards", settings)
  vitest.setGlobalTestNamePattern(new RegExp(pattern))
  const chosen = await vitest.globTestSpecifications(files)
  const { testModules, unhandledErrors } = await vitest.runTestSpecifications(chosen)
  const ran = testModules.filter(({ moduleId }) => chosen.some((each) => each.moduleId === moduleId))
  console.log(`failed: ${unhandledErrors.length > 0 || ran.some((each) => !each.ok())}`)
}
await vitest.close()
