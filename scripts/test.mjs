// The tests of a built checkout, in two parts that share no test: `npm test`, and with "rest" all that it leaves out.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { loadTests, onAllCores } from "./support/forms.mjs"
import { checkTypeTests } from "./support/typeTests.mjs"

const shell = (command) => async () => {
  const [status] = await once(spawn(command, { shell: true, stdio: "inherit" }), "exit")
  if (status !== 0) throw `Failed: ${command}`
}

// Elsewhere than on Linux, the tests that need a namespace skip.
const namespace = process.platform === "linux" ? "sh scripts/in-namespace.sh " : ""
// These files change the one namespace that they share, so they take turns.
const inNamespace = (files) =>
  shell(`${namespace}vitest run --project namespace --no-file-parallelism ${files}`)

const without = (...patterns) => patterns.map((files) => `"--exclude=${files}"`).join(" ")
const onlyLoads = ".load."

const first = [
  // One workspace at a time, since vitest already gives each core a worker.
  shell("node scripts/turbo.mjs test test:root --concurrency=1 --continue"),
  inNamespace(without(loadTests)),
  async () => console.log(await checkTypeTests("."))
]
const rest = [
  shell("vitest run --project effect4-slow"),
  shell(`vitest run --project effect3-slow ${without("packages/**")}`),
  shell(`vitest run --project effect3-slow ${without("test/**")} ${onlyLoads}`),
  inNamespace(onlyLoads)
]

await onAllCores(process.argv[2] === "rest" ? rest : first)
