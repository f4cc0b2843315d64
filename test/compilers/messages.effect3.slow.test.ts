import { spawnSync } from "node:child_process"
import { mkdirSync, writeFileSync } from "node:fs"
import { expect, test } from "vitest"
import { mistakes, preamble } from "./mistakes.mjs"

const file = "test/build/mistakes.ts"
mkdirSync("test/build", { recursive: true })
writeFileSync(file, [preamble, ...mistakes.map(([, code]) => code)].join("\n"))
writeFileSync(
  "test/build/tsconfig.json",
  JSON.stringify({ extends: "../types/tsconfig.json", files: ["mistakes.ts"], include: [] })
)

test.each([
  ["5.9", "test/compilers/node_modules/typescript5"],
  ["6", "node_modules/typescript"],
  ["7", "test/compilers/node_modules/typescript7"]
])("on TypeScript %s, the last line of an error names the mistake", (version, home) => {
  const tsc = (...args: Array<string>) =>
    spawnSync(process.execPath, [`${home}/bin/tsc`, ...args], { encoding: "utf8" }).stdout
  expect(tsc("--version")).toContain(`Version ${version}.`)
  const errors = tsc("-p", "test/build", "--pretty", "false")
    .trim()
    .split(/\n(?=\S)/)
  const first = preamble.split("\n").length + 1
  for (const [index, [name, , cause]] of mistakes.entries()) {
    const error = errors.find((each) => each.startsWith(`${file}(${first + index},`))
    expect.soft(error?.split("\n").at(-1), name).toMatch(cause)
  }
  expect(errors).toHaveLength(mistakes.length)
})
