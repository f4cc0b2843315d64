// Every test of a built checkout.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { isLong, pure, onAllCores } from "./package/forms.mjs"
import { checkTypeTests } from "./package/typeTests.mjs"

const shell = (command) => async () => {
  const [status] = await once(spawn(command, { shell: true, stdio: "inherit" }), "exit")
  if (status !== 0) throw `Failed: ${command}`
}

// Elsewhere than on Linux, the tests that need a namespace skip.
const namespace = process.platform === "linux" ? "sh scripts/in-namespace.sh " : ""

// The sanitizers run those that are not pure on Effect 4.
const slowest = [
  ...pure,
  "**/{engine/rules,lifecycle/descriptors,stream/peers,tls/conformance,tls/refusals,tls/resumption,tls/stream}.test.ts"
]
const leftOut = isLong ? "" : slowest.map((files) => `"--exclude=${files}"`).join(" ")

await onAllCores([
  shell("vitest run --project effect3"),
  shell(`vitest run --project effect4 ${leftOut}`),
  shell(`${namespace}vitest run --project namespace --no-file-parallelism`),
  async () => console.log(await checkTypeTests("."))
])
