import { Effect } from "effect"
import { spawn, type SpawnOptions } from "node:child_process"
import { once } from "node:events"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { fileURLToPath } from "node:url"
import type { TestContext } from "vitest"
import { needTool, python } from "./tools.js"

export const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

/** A child process that ends with the scope. */
export const child = (command: string, args: ReadonlyArray<unknown>, options: SpawnOptions = {}) =>
  Effect.acquireRelease(
    Effect.sync(() => {
      const process = spawn(command, args.map(String), options)
      const closed = once(process, "close")
      const reader = createInterface({ input: process.stdout! })[Symbol.asyncIterator]()
      let errors = ""
      process.stderr?.on("data", (chunk) => (errors += chunk))
      process.stdin?.on("error", () => {})
      return {
        process,
        closed,
        errors: () => errors,
        say: (line: string) => Effect.sync(() => process.stdin!.write(`${line}\n`)),
        /** The next line that it prints. */
        line: Effect.promise(async () => {
          const { done, value } = await reader.next()
          if (done) throw new Error(`${command} ended with ${await closed}: ${errors}`)
          return value as string
        }),
        /** The rest of what it prints; it must then exit with 0. */
        output: Effect.promise(async () => {
          const lines: Array<string> = []
          for await (const line of reader) lines.push(line)
          const [code, signal] = await closed
          if (code !== 0)
            throw new Error(`${command} ended with ${code ?? signal}: ${lines.join("\n")}\n${errors}`)
          return lines.join("\n")
        })
      }
    }),
    ({ closed, process }) =>
      Effect.promise(async () => {
        process.kill("SIGKILL")
        for (const stream of process.stdio) stream?.destroy()
        await closed
      })
  )

export const pythonChild = (
  context: TestContext,
  script: string,
  args: Array<unknown> = [],
  options?: SpawnOptions
) => child(python(context).path, ["-u", "-c", `import os, socket, struct, sys\n${script}`, ...args], options)

export const outputOf = <E, R>(process: Effect.Effect<{ output: Effect.Effect<string> }, E, R>) =>
  Effect.flatMap(process, ({ output }) => output)

/** Without what is preloaded, since curl deadlocks as it starts under the sanitizers' runtime. */
export const curl = (context: TestContext, ...args: Array<unknown>) =>
  outputOf(
    child(needTool(context, "curl"), ["-sS", "--noproxy", "*", ...args], {
      env: { ...process.env, LD_PRELOAD: "" }
    })
  )

/** Runs one of test/programs, on the built package, and parses the JSON that it prints. */
export const program = (name: string, ...args: Array<unknown>) =>
  Effect.map(
    outputOf(child(process.execPath, ["--expose-gc", fromRoot(`test/programs/${name}.mjs`), ...args])),
    (json) => JSON.parse(json)
  )

// The package check points these at an app that has installed the tarball.
const { SOCKSTATE_APP = fromRoot(""), SOCKSTATE_NODE = process.execPath } = process.env

export const exampleCommand = (name: string) =>
  [SOCKSTATE_NODE, join(SOCKSTATE_APP, `examples/dist/${name}.js`)] as const

export const example = (name: string, ...args: Array<unknown>) => {
  const [node, script] = exampleCommand(name)
  return child(node, [script, ...args])
}
