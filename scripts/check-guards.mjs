// Mutation testing of TLS: switches off each guard in turn, and fails unless a test then fails on some runtime.
// An argument is a pattern that chooses among the guards.
import assert from "node:assert/strict"
import { spawn } from "node:child_process"
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { folders, guardsIn } from "../test/guards/guards.mjs"
import { harmless } from "../test/guards/harmless.mjs"
import { folder } from "./support/app.mjs"
import { onAllCores } from "./support/forms.mjs"
import { nodeVersions, tool } from "./support/tools.mjs"

assert.ok(process.env.SOCKSTATE_NAMESPACE, "Bun and Deno run only inside a network namespace.")

const runtimes = {
  node: [await tool(`node-${nodeVersions.at(-1)}`)],
  deno: [await tool("deno"), "run", "-A"],
  bun: [await tool("bun"), "--bun"],
  "this node": [process.execPath]
}

const idle = Object.fromEntries(Object.keys(runtimes).map((runtime) => [runtime, []]))

const startRunner = (runtime) => {
  const [command, ...args] = runtimes[runtime]
  const env = { ...process.env, SOCKSTATE_NODE: process.execPath }
  const child = spawn(command, [...args, "test/guards/runner.mjs"], {
    env,
    detached: true,
    stdio: ["pipe", "pipe", "ignore"]
  })
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]()
  return { child, lines, kill: () => process.kill(-child.pid, "SIGKILL") }
}

/** Whether a run of tests fails, or takes longer than `seconds`. */
const fails = async (runtime, request, seconds) => {
  const runner = idle[runtime].pop() ?? startRunner(runtime)
  let isLate = false
  const timer = setTimeout(() => (isLate = runner.kill()), 1000 * seconds)
  runner.child.stdin.write(`${JSON.stringify(request)}\n`)
  let line
  do line = await runner.lines.next()
  while (!line.done && !line.value.startsWith("failed: "))
  clearTimeout(timer)
  assert.ok(isLate || !line.done, `vitest has ended on ${runtime}`)
  if (!isLate) idle[runtime].push(runner)
  return isLate || line.value === "failed: true"
}

/** For each runtime, its tests with the guards that they set off, the quickest first. */
const testsOn = {}
const logs = folder("guards")
await onAllCores(
  Object.keys(runtimes).map((runtime) => async () => {
    const [log, pattern] = [join(logs, runtime), "^(?!.*(TLS within TLS|in memory|Unix in))"]
    assert.ok(
      !(await fails(runtime, { files: [], pattern, log }, 600)),
      `Tests fail on ${runtime} with every guard on.`
    )
    const tests = readFileSync(log, "utf8").trim().split("\n").map(JSON.parse)
    testsOn[runtime] = tests.sort((one, other) => one.millis - other.millis)
  })
)

/** A few quick tests mostly suffice, so they come first on each runtime. */
const isCaught = async (off) => {
  for (const [from, to] of [[0, 25], [25]]) {
    for (const runtime of Object.keys(runtimes)) {
      const tests = testsOn[runtime].filter(({ fired }) => fired.includes(off)).slice(from, to)
      const files = [...new Set(tests.map(({ file }) => file))]
      const pattern = `(${tests.map(({ name }) => name.replace(/[^\w ]/g, ".")).join("|")})$`
      const seconds = 30 + tests.reduce((sum, { millis }) => sum + millis, 0) / 300
      if (tests.length > 0 && (await fails(runtime, { files, pattern, off }, seconds))) return true
    }
  }
  return false
}

const ids = folders
  .flatMap((path) =>
    readdirSync(path).flatMap((name) => guardsIn(name, readFileSync(join(path, name), "utf8")))
  )
  .map(({ id }) => id)
const chosen = ids.filter((id) => !(id in harmless) && new RegExp(process.argv[2] ?? "").test(id))
await onAllCores(
  (process.exitCode ? [] : chosen).map((id) => async () => {
    if (!(await isCaught(id))) throw `No test fails without ${id}`
    console.log(`caught: ${id}`)
  })
)
for (const runner of Object.values(idle).flat()) runner.kill()
assert.deepEqual(
  Object.keys(harmless).filter((id) => !ids.includes(id)),
  [],
  "These guards are gone."
)
