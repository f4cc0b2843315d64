// Builds the addon, the workspaces, the package and the examples.
import { spawnSync } from "node:child_process"

const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1" }
const { status } = spawnSync("turbo run examples --output-logs=errors-only", {
  env,
  shell: true,
  stdio: "inherit"
})
process.exitCode = status ?? 1
