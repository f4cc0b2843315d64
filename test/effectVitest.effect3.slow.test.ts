// The built package in an app with each major's own @effect/vitest. The one on Effect 3 has fast-check 4.
import { execFile } from "node:child_process"
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { promisify } from "node:util"
import { test } from "vitest"
import { fromRoot } from "./support/processes.js"

const read = (path: string) => readFileSync(fromRoot(path), "utf8")

const compilerOptions = {
  strict: true,
  module: "nodenext",
  types: ["node"],
  noEmit: true,
  skipLibCheck: true
}

test.concurrent.for([
  [3, "schema"],
  [4, "effect4"]
] as const)(
  "the arbitraries, the schema and the manual's example compile and run in it.effect.prop on Effect %i",
  { timeout: 180_000 },
  async ([major, entry], { expect }) => {
    const cwd = fromRoot(`test/vitest${major}/build`)
    rmSync(cwd, { recursive: true, force: true })
    mkdirSync(cwd)
    // A copy, so that it finds the app's Effect and fast-check rather than this checkout's.
    for (const path of ["package.json", "dist"])
      cpSync(fromRoot(path), join(cwd, "node_modules/sockstate", path), { recursive: true })
    const [, example] = /^```ts vitest\n(.*?)^```$/ms.exec(read("docs/testing.md"))!
    const files = {
      "properties.ts": read("test/package/properties.ts"),
      "manual.ts": example!,
      "vitest.config.mjs": `export default { test: { include: ["*.ts"], isolate: false, maxWorkers: 1, testTimeout: 60000 } }`,
      "tsconfig.json": JSON.stringify({ compilerOptions })
    }
    for (const [name, text] of Object.entries(files))
      writeFileSync(join(cwd, name), text.replace("testkit/schema", `testkit/${entry}`))

    const node = (...args: Array<string>) =>
      promisify(execFile)(process.execPath, args, { cwd }).then(
        ({ stdout }) => stdout,
        ({ stderr, stdout }) => expect.unreachable(stdout + stderr)
      )
    await node(fromRoot("test/compilers/node_modules/typescript7/bin/tsc"))
    const reporters = ["--reporter=dot", "--reporter=json", "--outputFile.json=report.json"]
    await node("../node_modules/vitest/vitest.mjs", "run", ...reporters)
    const report = JSON.parse(readFileSync(join(cwd, "report.json"), "utf8"))
    expect(report).toMatchObject({ numPassedTests: 12, numTotalTests: 12 })
  }
)
