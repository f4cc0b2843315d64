// Runs generated sequences on the kernel and in memory, and compares the line that each call gives.
import { Effect } from "effect"
import { Network, UnmodelledError } from "sockstate/testkit"

/**
 * A suite has `sequences`, an arbitrary; `onKernel` and `inMemory`, which make a sequence's Effect; the network's
 * `options`; and `mayBeUnmodelled`. Gives the counts, or throws the smallest difference.
 */
export const compare = async (fc, suite, { numRuns, seed }) => {
  const report = { sequences: 0, calls: 0, byChance: 0, unmodelled: 0, repeated: 0, heard: 0, failures: {} }

  /** The lines, or why there are none to compare. */
  const inMemory = (calls) =>
    Network.run(Effect.all([suite.inMemory(calls), Network.trace]), suite.options).pipe(
      Effect.map(([lines, trace]) =>
        trace.some((line) => line.includes("by chance:")) ? "byChance" : lines
      ),
      Effect.catchIf(
        ({ cause }) => suite.mayBeUnmodelled && cause instanceof UnmodelledError,
        () => Effect.succeed("unmodelled")
      ),
      Effect.runPromise
    )

  const longestCertain = async (calls) => {
    let [low, high, lines, stop] = [0, calls.length + 1, [], undefined]
    for (let length = calls.length; low + 1 < high; length = (low + high) >> 1) {
      const found = await inMemory(calls.slice(0, length))
      if (typeof found === "string") [high, stop] = [length, found]
      else [low, lines] = [length, found]
    }
    return [lines, stop]
  }

  const agree = async (calls) => {
    const [expected, stop] = await longestCertain(calls)
    let actual
    // The kernel picks ports at random, and now and then one that the sequence has used before.
    for (let attempt = 0; attempt < 3; attempt++) {
      actual = await Effect.runPromise(suite.onKernel(calls.slice(0, expected.length)))
      if (actual.join("\n") !== expected.join("\n")) continue
      report.sequences++
      report.repeated += Math.sign(attempt)
      if (stop !== undefined) report[stop]++
      for (const line of actual.filter((text) => !text.endsWith("no socket"))) {
        const failure = /fails: .* (\w+)$/.exec(line)?.[1]
        report.calls++
        report.heard += line.split(" hears ").length - 1
        if (failure !== undefined) report.failures[failure] = (report.failures[failure] ?? 0) + 1
      }
      return
    }
    const at = actual.findIndex((line, index) => line !== expected[index])
    const before = actual.slice(0, at).filter((text) => !text.endsWith("no socket"))
    throw new Error(["", ...before, `kernel: ${actual[at]}`, `memory: ${expected[at]}`].join("\n  "))
  }

  const { errorInstance, failed } = await fc.check(fc.asyncProperty(suite.sequences, agree), {
    numRuns,
    seed
  })
  if (failed)
    throw new Error(
      `The kernel and the in-memory network differ, with seed ${seed}: ${errorInstance.message}`
    )
  return report
}
