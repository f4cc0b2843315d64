// workers.mjs COUNT [exit]: ends busy workers in each way. With "exit" the process ends while they are busy.
import { once } from "node:events"
import { rmSync } from "node:fs"
import { setImmediate } from "node:timers/promises"
import { fileURLToPath } from "node:url"
import { Worker } from "node:worker_threads"
import { openCount } from "./descriptors.mjs"

const count = Number(process.argv[2])
const endings = ["terminate", "exit", "throw"]
const outcomes = {}

const near = (path) => fileURLToPath(new URL(path, import.meta.url))
let script = near("busy-worker.mjs")

const start = (ending, rounds) => new Worker(script, { workerData: { ending, rounds } })

const runOne = async (index) => {
  const worker = start(endings[index % 3], 50 + ((index * 37) % 200))
  let cause = "exit"
  worker.on("message", () => {
    cause = "terminate"
    worker.terminate()
  })
  worker.on("error", (error) => (cause = error.message))
  const outcome = await new Promise((resolve) => worker.on("exit", (code) => resolve(`${cause} ${code}`)))
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1
}

if (process.argv[3] === "exit") {
  await Promise.all(Array.from({ length: count }, () => once(start("terminate", 50), "message")))
  console.log("{}")
  process.exit(0)
}

// As one file, or loading modules would take most of each worker's time.
const { build } = await import("rolldown")
const file = near(`../build/busy-worker-${process.pid}.mjs`)
await build({ input: script, platform: "node", output: { file, codeSplitting: false } })
process.on("exit", () => rmSync(file))
script = file
process.env.SOCKSTATE_ADDON ??= near(`../../dist/addon/prebuilt/${process.platform}-${process.arch}.node`)

// A worker without sockets opens what Node keeps for good.
await once(new Worker("", { eval: true }), "exit")
const before = openCount()
let next = 0
await Promise.all(
  [1, 2, 3].map(async () => {
    while (next < count) await runOne(next++)
  })
)
// A lingering close takes at most its second.
for (const limit = Date.now() + 5000; openCount() > before && Date.now() < limit;) await setImmediate()
console.log(JSON.stringify({ outcomes, leaked: openCount() - before }))
