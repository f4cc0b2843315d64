// Runs generated call sequences on the kernel and on the in-memory network, and compares every result.
//   npm run test:differential -- [sequences] [seed]
import { Effect, Exit } from "effect"
import fc from "fast-check"
import { mkdirSync, mkdtempSync, readlinkSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { Socket, Tcp } from "sockstate"
import { Arbitraries, Calls, Network, UnmodelledError } from "sockstate/testkit"

if (process.env.SOCKSTATE_NAMESPACE !== readlinkSync("/proc/self/ns/net")) {
  throw new Error("The sequences connect to closed ports, so they run only in scripts/in-namespace.sh")
}

const [numRuns = 2000, seed = 1] = process.argv.slice(2).map(Number)
const root = mkdtempSync(join(tmpdir(), "calls-"))
process.on("exit", () => rmSync(root, { recursive: true, force: true }))

let nextPort = 0
// Earlier sequences leave ports in TIME_WAIT.
const freePort = Effect.suspend(() => {
  const port = 2000 + (nextPort++ % 30_000)
  const probe = Effect.flatMap(Tcp.socket("ipv6"), Socket.bind(`[::]:${port}`))
  return Effect.matchEffect(Effect.scoped(probe), {
    onSuccess: () => Effect.succeed(port),
    onFailure: () => freePort
  })
})

const onKernel = (calls) =>
  Effect.runPromise(
    Effect.gen(function* () {
      const site = { ports: [yield* freePort, yield* freePort], directory: join(root, String(nextPort)) }
      mkdirSync(site.directory)
      const lines = yield* Calls.run(calls, site)
      rmSync(site.directory, { recursive: true })
      return lines
    })
  )

/** Undefined if the sequence reaches a point where the kernel decides by chance, or that is not modelled. */
const inMemory = async (calls) => {
  const program = Effect.all([Calls.run(calls, { ports: [2000, 2001], directory: "/site" }), Network.trace])
  const exit = await Effect.runPromise(
    Effect.exit(
      Effect.catchIf(
        Network.run(program),
        ({ cause }) => cause instanceof UnmodelledError,
        () => Effect.void
      )
    )
  )
  if (Exit.isFailure(exit)) throw new Error(String(exit.cause))
  return exit.value?.[1].some((line) => line.startsWith("by chance")) ? undefined : exit.value?.[0]
}

const longestCertain = async (calls) => {
  let [low, high, lines] = [0, calls.length + 1, []]
  for (let length = calls.length; low + 1 < high; length = (low + high) >> 1) {
    const found = await inMemory(calls.slice(0, length))
    if (found === undefined) high = length
    else [low, lines] = [length, found]
  }
  return lines
}

const report = { sequences: 0, calls: 0, cutShort: 0, repeated: 0, failures: {} }

const agree = async (calls) => {
  const expected = await longestCertain(calls)
  let actual
  // The kernel picks ports at random, and now and then one that the sequence has used before.
  for (let attempt = 0; attempt < 3; attempt++) {
    actual = await onKernel(calls.slice(0, expected.length))
    if (actual.join("\n") !== expected.join("\n")) continue
    report.sequences++
    report.repeated += Math.sign(attempt)
    report.cutShort += Number(expected.length < calls.length)
    for (const line of actual.filter((text) => !text.endsWith("no socket"))) {
      const failure = /fails: .* (\w+)$/.exec(line)?.[1]
      report.calls++
      if (failure !== undefined) report.failures[failure] = (report.failures[failure] ?? 0) + 1
    }
    return
  }
  const at = actual.findIndex((line, index) => line !== expected[index])
  throw new Error(
    ["", ...actual.slice(0, at), `kernel: ${actual[at]}`, `memory: ${expected[at]}`].join("\n  ")
  )
}

const { illegalCalls, legalCalls } = Arbitraries.make(fc)
const sequences = fc.oneof({ weight: 4, arbitrary: legalCalls() }, { weight: 1, arbitrary: illegalCalls() })
const { error } = await fc.check(fc.asyncProperty(sequences, agree), { numRuns, seed })
if (error === null) {
  console.log(JSON.stringify(report))
} else {
  console.error(
    `The kernel and the in-memory network differ, with seed ${seed}: ${error.split("\n    at ")[0]}`
  )
  process.exitCode = 1
}
