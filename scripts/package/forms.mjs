import { availableParallelism } from "node:os"

// The checks have a short form, which CI runs, and with SOCKSTATE_LONG=1 a long one, which comes before a release.
export const isLong = process.env.SOCKSTATE_LONG === "1"

/** Tests that depend on neither the addon nor the major of Effect. */
export const pure = [
  "packages/lint/**",
  "packages/core/test/{codec,table}/**",
  "packages/core/test/{message/decoders,model/cells,spec/files}.test.ts"
]
const withoutAddon = [...pure, "packages/{addr,testkit}/**"]

/** Arguments for vitest on another addon or runtime. The short form leaves out what hardly reaches either, and `slow`. */
export const again = (...slow) =>
  isLong
    ? []
    : [
        "--maxWorkers=1",
        ...withoutAddon.map((files) => `--exclude=${files}`),
        `--testNamePattern=^(?!.*(${["in memory", ...slow].join("|")}))`
      ]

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
