// Compares the in-memory network with the kernel, in network namespaces of its own.
//   npm run test:differential -- [sequences] [seed] [suites, such as links,paths] [major of fast-check]
import { Effect } from "effect"
import { spawnSync } from "node:child_process"
import { mkdtempSync, readlinkSync, realpathSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { compare } from "./differential/compare.mjs"
import { startHosts } from "./differential/hosts.mjs"
import { links } from "./differential/links.mjs"
import { loopback } from "./differential/loopback.mjs"
import { paths } from "./differential/paths.mjs"

const suites = { loopback, links, paths }
const [numRuns = 2000, seed = 1, names = Object.keys(suites).join(), major = 3] = process.argv.slice(2)
const namespace = readlinkSync("/proc/self/ns/net")

if (process.env.SOCKSTATE_NAMESPACE === namespace) {
  // The far host's link must be the second interface, as eth0 is in memory, so this takes an empty namespace.
  const env = { ...process.env, SOCKSTATE_OUTER_NAMESPACE: namespace }
  const command = ["--net", process.execPath, ...process.argv.slice(1)]
  process.exit(spawnSync("unshare", command, { env, stdio: "inherit" }).status ?? 1)
}
if ([undefined, namespace].includes(process.env.SOCKSTATE_OUTER_NAMESPACE)) {
  throw new Error(
    "The sequences broadcast and connect to closed ports, so they run only in scripts/in-namespace.sh"
  )
}

const { default: fc } = await import(Number(major) === 4 ? "fast-check4" : "fast-check")
const root = realpathSync(mkdtempSync(join(tmpdir(), "calls-")))
process.on("exit", () => rmSync(root, { recursive: true, force: true }))

const main = Effect.gen(function* () {
  const site = { root, openFar: yield* startHosts(root) }
  const reports = {}
  for (const name of names.split(",")) {
    const runs = { numRuns: Number(numRuns), seed: Number(seed) }
    reports[name] = yield* Effect.promise(() => compare(fc, suites[name](fc, site), runs))
  }
  console.log(JSON.stringify(reports))
})

await Effect.runPromise(Effect.scoped(main)).catch((error) => {
  console.error(error.message)
  process.exitCode = 1
})
