// Both real linters, each with the built plugin.
import parser from "@typescript-eslint/parser"
import { Linter } from "eslint"
import { spawnSync } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { basename, join } from "node:path"
import plugin from "sockstate/lint"
import { fromRoot } from "../../../../test/support/processes.js"

export interface Found {
  readonly rule: string
  readonly line: number
  readonly column: number
  readonly message: string
}

const inOrder = (found: Array<Found>) => found.toSorted((a, b) => a.line - b.line || a.column - b.column)

export const eslintMessages = (code: string, settings = {}) =>
  new Linter().verify(code, [{ languageOptions: { parser }, settings }, plugin.configs.recommended])

export const eslint = (files: ReadonlyArray<string>, settings = {}): Array<Array<Found>> =>
  files.map((code) =>
    inOrder(
      eslintMessages(code, settings).map(({ column, line, message, ruleId }) => ({
        rule: String(ruleId).replace("sockstate/", ""),
        line,
        column,
        message
      }))
    )
  )

export const oxlint = (files: ReadonlyArray<string>, settings = {}): Array<Array<Found>> => {
  const cwd = mkdtempSync(join(tmpdir(), "sockstate-lint-"))
  try {
    const config = {
      categories: { correctness: "off" },
      jsPlugins: [fromRoot("dist/lint/index.js")],
      rules: plugin.configs.recommended.rules,
      settings
    }
    writeFileSync(join(cwd, ".oxlintrc.json"), JSON.stringify(config))
    files.forEach((code, index) => writeFileSync(join(cwd, `${index}.ts`), code))
    const command = [fromRoot("node_modules/oxlint/bin/oxlint"), "--format=json", "--threads=1"]
    const { stderr, stdout } = spawnSync(process.execPath, command, {
      cwd,
      encoding: "utf8",
      maxBuffer: 1 << 28
    })
    if (!stdout.startsWith("{")) throw new Error(stdout + stderr)
    const found = files.map((): Array<Found> => [])
    for (const { code, filename, labels, message } of JSON.parse(stdout).diagnostics) {
      if (labels.length === 0) throw new Error(message)
      const { column, line } = labels[0].span
      found[parseInt(basename(filename))]!.push({
        rule: /\((.*)\)/.exec(code)?.[1] ?? code,
        line,
        column,
        message
      })
    }
    return found.map(inOrder)
  } finally {
    rmSync(cwd, { recursive: true })
  }
}
