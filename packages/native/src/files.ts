import { Buffer } from "node:buffer"
import {
  type BigIntStats,
  chmodSync,
  closeSync,
  constants,
  fstatSync,
  lstatSync,
  openSync,
  unlinkSync
} from "node:fs"
import { constants as os } from "node:os"
import type { Files, FileStatus, Result } from "./Driver.js"
import type { Addon } from "./loader.js"

// Node has no name for it. It is the same on every architecture that the addon builds for.
const O_PATH = 0o10000000

const statusOf = (stats: BigIntStats): FileStatus => ({
  id: `${stats.dev}:${stats.ino}`,
  isSocket: stats.isSocket(),
  mode: Number(stats.mode) & 0o777
})

const resultOf = (call: () => Result | void): Result => {
  try {
    return call() ?? 0
  } catch (error) {
    return (error as NodeJS.ErrnoException).errno ?? -os.errno.EIO
  }
}

export const filesOf = (addon: Addon): Files => ({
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

  // Through a descriptor, so that a link put in the file's place is never followed.
  chmod: (path, id, mode) =>
    resultOf(() => {
      const fd = openSync(Buffer.from(path), O_PATH | constants.O_NOFOLLOW)
      try {
        if (statusOf(fstatSync(fd, { bigint: true })).id !== id) return -os.errno.ENOENT
        return chmodSync(`/proc/self/fd/${fd}`, mode)
      } finally {
        closeSync(fd)
      }
    })
})
