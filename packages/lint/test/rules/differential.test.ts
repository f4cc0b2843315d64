import * as Fx from "effect"
import { Cause, Effect, Exit, pipe } from "effect"
import fc from "fast-check"
import * as Net from "sockstate"
import { Arbitraries, Network } from "sockstate/testkit"
import { expect, test } from "vitest"
import { eslint, oxlint } from "../support/linters.js"
import { spellings, stepsOf } from "../support/programs.js"

const sequences = Number(process.env["SOCKSTATE_SEQUENCES"] ?? 12)
const seed = 1
const inMemory = <A>(program: Effect.Effect<A, unknown, any>) =>
  Network.run(program, { faults: { seed } }) as Effect.Effect<A, any>

/** Runs a program's text, and gives the lines that failed as stale or closed. */
const refusedLines = async ([, ...lines]: Array<string>) => {
  const refused: Array<number> = []
  const failed = (line: number, { reason }: { reason: string }) => {
    if (reason === "Stale" || reason === "Closed") refused.push(line)
  }
  const names = { ...Net, Cause, Effect, Exit, Fx, Net, failed, pipe }
  const program = new Function(...Object.keys(names), `{ ${lines.join("\n")}\nreturn program }`)(
    ...Object.values(names)
  )
  expect(await Effect.runPromise(inMemory(program)), lines.join("\n")).toBe("done")
  return refused
}

test("no-stale-socket reports exactly the calls of generated programs that fail as stale or closed", async () => {
  const programs: Array<{ code: string; calls: number; refused: Array<number> }> = []
  for (const calls of fc.sample(Arbitraries.make(fc).illegalCalls(), { numRuns: sequences, seed })) {
    const steps = await Effect.runPromise(inMemory(stepsOf(calls)))
    for (const spell of steps.length === 0 ? [] : Object.values(spellings)) {
      const lines = spell(steps)
      programs.push({ code: lines.join("\n"), calls: steps.length, refused: await refusedLines(lines) })
    }
  }
  const count = (of: (program: (typeof programs)[number]) => number) =>
    programs.reduce((sum, program) => sum + of(program), 0)
  const figures = {
    programs: programs.length,
    calls: count(({ calls }) => calls),
    refused: count(({ refused }) => refused.length)
  }
  if (process.env["SOCKSTATE_SEQUENCES"] !== undefined) console.log(figures)
  expect(figures.refused).toBeGreaterThan(sequences)

  for (const lint of [eslint, oxlint]) {
    const found = lint(programs.map(({ code }) => code))
    const differing = programs
      .map(({ code, refused }, index) => ({
        code,
        refused,
        reported: [...new Set(found[index]!.map(({ line }) => line))]
      }))
      .filter(({ refused, reported }) => String(refused) !== String(reported))
    expect(differing.slice(0, 1), `${differing.length} programs differ`).toEqual([])
  }
}, 600_000)
