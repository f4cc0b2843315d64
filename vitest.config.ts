import { availableParallelism } from "node:os"
import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"
import { workspaceExports } from "./scripts/support/workspaces.mjs"

const source = (path: string): string => fileURLToPath(new URL(`packages/${path}`, import.meta.url))

// Tests import the package by its public names and run against the sources.
const sources = [
  { find: /^sockstate$/, replacement: source("core/src/index.ts") },
  { find: /^sockstate\/(node|effect4|schema|platform)$/, replacement: source("core/src/entries/$1.ts") },
  { find: /^sockstate\/(cluster|http)$/, replacement: source("core/src/$1/effect3.ts") },
  { find: /^sockstate\/effect4\/(cluster|http)$/, replacement: source("core/src/$1/effect4.ts") },
  { find: /^sockstate\/(addr|testkit|lint)$/, replacement: source("$1/src/index.ts") },
  { find: /^sockstate\/addr\/(.+)$/, replacement: source("addr/src/$1.ts") },
  ...[...workspaceExports].map(([name, file]) => ({
    find: new RegExp(`^${name}$`),
    replacement: source(`../${file}`)
  }))
]
const effect4 = [
  { find: /^effect(\/.+)?$/, replacement: "effect4$1" },
  {
    find: /^@effect\/platform-node\/(.+)$/,
    replacement: source("../test/effect4/node_modules/@effect/platform-node/dist/$1.js")
  }
]

/** The test files that have this suffix, alone or among others, as in `processes.effect3.slow.test.ts`. */
const marked = (suffix: string): string => `{packages/*/,}test/**/*.${suffix}.*test.ts`

const everything = "{packages/*/,}test/**/*.test.ts"
// Every test of the lint plugin also runs in oxlint, a child process that loads the built package.
const slow = [marked("slow"), marked("load"), "packages/lint/test/**/*.test.ts"]

// Vitest 3 does not pass this flag on to projects.
const excluded = process.argv.flatMap((arg) => /^--exclude=(.+)/.exec(arg)?.[1] ?? [])

const project = (name: string, include: Array<string>, exclude: Array<string>) => ({
  resolve: { alias: name.startsWith("effect4") ? [...sources, ...effect4] : sources },
  test: {
    name,
    include,
    exclude: [...exclude, ...excluded, "**/node_modules/**"],
    testTimeout: 60_000,
    setupFiles: ["test/support/fakeDns.ts", "test/support/forgetSocketStat.ts", "test/support/platform.ts"]
  }
})

export default defineConfig({
  test: {
    // Processes, so that the leak check sees only its own test. Each runs many files, to load Effect once.
    pool: "forks",
    isolate: false,
    maxWorkers: availableParallelism(),
    projects: [
      project("effect3", [everything], [marked("effect4"), marked("namespace"), ...slow]),
      project("effect4", [everything], [marked("effect3"), marked("namespace"), ...slow]),
      project("effect3-slow", slow, [marked("effect4"), marked("namespace")]),
      project("effect4-slow", slow, [marked("effect3"), marked("namespace")]),
      project("namespace", [marked("namespace")], [])
    ]
  }
})
