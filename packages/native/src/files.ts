import { Buffer } from "node:buffer"
import { type BigIntStats, lstatSync, unlinkSync } from "node:fs"
import type { Addon } from "./model/Addon.js"
import type { Files, FileStatus, Result } from "./model/Driver.js"
import type { System } from "./systems/System.js"

// The same on Linux and macOS.
const [ENOENT, EIO] = [2, 5]

const statusOf = (stats: BigIntStats): FileStatus => ({
  id: `${stats.dev}:${stats.ino}`,
  isSocket: stats.isSocket(),
  mode: Number(stats.mode) & 0o777
})

const resultOf = (call: () => Result | void): Result => {
  try {
    return call() ?? 0
  } catch (error) {
    return (error as NodeJS.ErrnoException).errno ?? -EIO
  }
}

export const filesOf = (addon: Addon, system: System): Files => ({
  removeAtExit: (path) => {
    let ticket = addon.ownFile(path)
    return () => {
      if (ticket >= 0) addon.disownFile(ticket)
      ticket = -1
    }
  },

  absolute: (path) => {
    try {
      return path[0] === 0x2f ? path : Buffer.concat([Buffer.from(`${process.cwd()}/`), path])
    } catch {
      // The working directory is gone, so the bind will fail with its own error.
      return path
    }
  },

  status: (path) => {
    try {
      return statusOf(lstatSync(Buffer.from(path), { bigint: true }))
    } catch {
      return undefined
    }
  },

  unlink: (path) => resultOf(() => unlinkSync(Buffer.from(path))),

  chmod: (path, id, mode) =>
    resultOf(() =>
      system.chmod?.(Buffer.from(path), mode, (stats) => statusOf(stats).id === id) ? 0 : -ENOENT
    )
})
