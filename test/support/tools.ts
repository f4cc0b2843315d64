import { execFileSync, spawnSync } from "node:child_process"
import { existsSync } from "node:fs"
import { delimiter, join } from "node:path"
import type { TestContext } from "vitest"

/** Skips the test with the reason, or fails it under CI, where nothing may be missing. */
export const need = (context: TestContext, available: boolean, reason: string) => {
  if (available) return
  if (process.env["CI"]) throw new Error(`This test must run under CI, but ${reason}`)
  context.skip(reason)
}

export const needTool = (context: TestContext, name: string) => {
  const file = process.platform === "win32" ? `${name}.exe` : name
  const folders = [...(process.env["PATH"] ?? "").split(delimiter), "/usr/sbin"]
  const path = folders.map((folder) => join(folder, file)).find((each) => existsSync(each)) ?? ""
  need(context, path !== "", `${name} is not installed`)
  return path
}

let interpreter: string | undefined

export const python = (context: TestContext) => {
  // Asking once for the real interpreter skips version-manager shims, which are slow to start.
  const ask = ["-c", "import sys; print(sys.executable)"]
  const path = (interpreter ??= spawnSync(needTool(context, "python3"), ask, {
    encoding: "utf8"
  }).stdout.trim())
  // Windows and macOS have a program of that name which only offers to install it.
  need(context, path !== "", "python3 is not installed")
  return { path, run: (script: string) => execFileSync(path, ["-c", script], { encoding: "utf8" }).trim() }
}
