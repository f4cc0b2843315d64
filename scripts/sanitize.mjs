// Runs the native and core suites on an addon built with AddressSanitizer and UndefinedBehaviorSanitizer.
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs"
import { join, resolve } from "node:path"
import { buildVariant } from "./addon/variants.mjs"
import { again, isLong, onAllCores, onEffect } from "./support/forms.mjs"
import { run } from "./support/run.mjs"

const sanitize = "-fsanitize=address,undefined,float-cast-overflow"
const addon = await buildVariant("sanitized", {
  CXX: "g++",
  CXXFLAGS: `${sanitize} -fno-sanitize-recover=all -O1 -g -D_GLIBCXX_ASSERTIONS`,
  LDFLAGS: sanitize
})

// In files, so that a report counts even from a child whose death a test expects.
const reports = resolve("build/sanitized/reports")
rmSync(reports, { recursive: true, force: true })
mkdirSync(reports)

const env = {
  ...process.env,
  SOCKSTATE_ADDON: addon,
  LD_PRELOAD: (await run("g++", ["-print-file-name=libasan.so"])).trim(),
  // Node, and the tools that tests start, leave memory unfreed at exit.
  ASAN_OPTIONS: `detect_leaks=0:quarantine_size_mb=16:malloc_context_size=8:log_path=${reports}/asan`,
  UBSAN_OPTIONS: `print_stacktrace=1:log_path=${reports}/ubsan`
}
const suites = ["packages/native", "packages/core"]
// The soak is left out of the short form. The other loads run.
const vitest = (...args) => ["vitest", "run", ...again("**/*.namespace.load.test.ts"), ...args]
await onAllCores(
  [
    ["sh", "scripts/in-namespace.sh", ...vitest("--project=namespace", "--no-file-parallelism", ...suites)],
    vitest(...onEffect(4), ...suites),
    isLong ? vitest(...onEffect(3), ...suites) : vitest("--project=effect3-slow", "engine/processes")
  ].map(
    ([command, ...args]) =>
      async () =>
        console.log(await run(command, args, { env }))
  )
)

const found = readdirSync(reports)
for (const name of found) console.error(readFileSync(join(reports, name), "utf8"))
if (found.length > 0) process.exitCode = 1
