// Every test of a built checkout.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { twoAtATime } from "./package/forms.mjs"
import { checkTypeTests } from "./package/typeTests.mjs"

const shell = (command) => async () => {
  const [status] = await once(spawn(command, { shell: true, stdio: "inherit" }), "exit")
  if (status !== 0) throw `Failed: ${command}`
}

// Elsewhere than on Linux, the tests that need a namespace skip.
const namespace = process.platform === "linux" ? "sh scripts/in-namespace.sh " : ""
const isolated = (files) => shell(`${namespace}vitest run --project namespace --no-file-parallelism ${files}`)

// The first takes two cores, and each of the rest one.
await twoAtATime([shell("vitest run --project effect3 --project effect4")])
await twoAtATime([
  isolated(`"--exclude=packages/testkit/**"`),
  isolated("packages/testkit"),
  async () => console.log(await checkTypeTests("."))
])
