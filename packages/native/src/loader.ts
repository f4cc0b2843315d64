import { createRequire } from "node:module"
import { resolve } from "node:path"
import { fileURLToPath } from "node:url"
import type { Result, Syscalls } from "./Driver.js"

/** What the C++ exports. */
export interface Addon extends Syscalls {
  start(events: Int32Array, onEvents: (count: number) => void): Result
  watch(fd: number, interest: number): Result
  hold(held: boolean): Result
  /** Gives a ticket for `disownFile`. */
  ownFile(path: Uint8Array): Result
  disownFile(ticket: number): Result
  /** Removes the files that are still owned. The end of the thread does so too, but `process.exit` skips that. */
  removeFiles(): Result
}

const locate = (path: string): string => fileURLToPath(new URL(`../addon/${path}`, import.meta.url))

/** A build of the user's own comes before the prebuilt one. */
const candidates = (): ReadonlyArray<string> => {
  const chosen = process.env["SOCKSTATE_ADDON"]
  return chosen
    ? [resolve(chosen)]
    : [locate("build/Release/sockstate.node"), locate(`prebuilt/linux-${process.arch}.node`)]
}

const problemOf = (error: unknown): string => {
  if (!(error instanceof Error)) return String(error)
  return "code" in error && error.code === "MODULE_NOT_FOUND" ? "there is no such file" : error.message
}

/** Loads the addon, or throws an error that lists what was tried and gives the cure. */
export const loadAddon = (): Addon => {
  if (process.platform !== "linux") {
    throw new Error(
      `sockstate's sockets need Linux, and this is ${process.platform}. Addresses work everywhere.`
    )
  }
  const failures: Array<string> = []
  for (const path of candidates()) {
    try {
      return createRequire(import.meta.url)(path) as Addon
    } catch (error) {
      failures.push(`  ${path}: ${problemOf(error)}`)
    }
  }
  throw new Error(
    [
      `sockstate's addon did not load on ${process.platform} ${process.arch}. Tried:`,
      ...failures,
      "If this app is bundled, keep sockstate out of the bundle, or set SOCKSTATE_ADDON to the addon's path.",
      `To build it from source, install a C++ compiler, make and Python, then run: node ${locate("build.mjs")}`
    ].join("\n")
  )
}
