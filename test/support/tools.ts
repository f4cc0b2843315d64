import { execFileSync } from "node:child_process"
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
  const folders = (process.env["PATH"] ?? "").split(delimiter)
  const path = folders.map((folder) => join(folder, file)).find((each) => existsSync(each)) ?? ""
  need(context, path !== "", `${name} is not installed`)
  return path
}

let interpreter: string | undefined

export const python = (context: TestContext) => {
  // Asking once for the real interpreter skips version-manager shims, which are slow to start.
  const path = (interpreter ??= execFileSync(
    needTool(context, "python3"),
    ["-c", "import sys; print(sys.executable)"],
    {
      encoding: "utf8"
    }
  ).trim())
  return { path, run: (script: string) => execFileSync(path, ["-c", script], { encoding: "utf8" }).trim() }
}
