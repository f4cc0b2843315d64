// Runs the named tasks of turbo.json, with telemetry off.
import { spawnSync } from "node:child_process"

const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1" }
const { status } = spawnSync(`turbo run ${process.argv.slice(2).join(" ")}`, {
  env,
  shell: true,
  stdio: "inherit"
})
process.exitCode = status ?? 1
