import { availableParallelism } from "node:os"

// The checks have a short form, which CI runs, and with SOCKSTATE_LONG=1 a long one, which comes before a release.
export const isLong = process.env.SOCKSTATE_LONG === "1"

export const loadTests = "**/*.load.*test.ts"

/** Tests that hardly reach the addon or the runtime. */
const withoutAddon = [
  "packages/{addr,lint,testkit}/**",
  "packages/core/test/{codec,table}/**",
  "packages/core/test/{message/decoders,model/cells,spec/files}.*test.ts"
]

/** Arguments for vitest that choose both the quick and the slow tests on one major of Effect. */
export const onEffect = (major) => [`--project=effect${major}`, `--project=effect${major}-slow`]

/**
 * Arguments for vitest on another addon or runtime. The short form leaves out what hardly reaches either, and the files
 * that match `leftOut`. It has one worker, since `onAllCores` already gives each core such a run.
 */
export const again = (...leftOut) =>
  isLong ? [] : ["--maxWorkers=1", ...[...withoutAddon, ...leftOut].map((files) => `--exclude=${files}`)]

/** Runs as many jobs at a time as there are cores, in their order, and all of them even if one fails. */
export const onAllCores = async (jobs) => {
  const queue = [...jobs]
  const report = (error) => {
    process.exitCode = 1
    console.error(error)
  }
  const lane = async () => {
    while (queue.length > 0) await queue.shift()().catch(report)
  }
  await Promise.all(Array.from({ length: availableParallelism() }, lane))
}
