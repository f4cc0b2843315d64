import { createRequire } from "node:module"
import { fileURLToPath } from "node:url"
import type { Result, Syscalls } from "./Driver.js"

/** What the C++ exports. */
export interface Addon extends Syscalls {
  start(events: Int32Array, onEvents: (count: number) => void): Result
  watch(fd: number, interest: number): Result
  hold(held: boolean): Result
}

const locate = (path: string): string => fileURLToPath(new URL(`../addon/${path}`, import.meta.url))

/** Loads the addon, or throws an error that lists what was tried and gives the cure. */
export const loadAddon = (): Addon => {
  if (process.platform !== "linux") {
    throw new Error(
      `sockstate's sockets need Linux, and this is ${process.platform}. Addresses work everywhere.`
    )
  }
  const failures: Array<string> = []
  for (const path of [locate("build/Release/sockstate.node")]) {
    try {
      return createRequire(import.meta.url)(path) as Addon
    } catch (error) {
      failures.push(`  ${path}: ${error instanceof Error ? error.message.split("\n")[0] : String(error)}`)
    }
  }
  throw new Error(
    [
      `sockstate's addon did not load on ${process.platform} ${process.arch}. Tried:`,
      ...failures,
      `To build it, install a C++ compiler, make, Python, node-gyp and node-addon-api, then run: node ${locate("build.mjs")}`
    ].join("\n")
  )
}
