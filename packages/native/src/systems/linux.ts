import { chmodSync, closeSync, constants, fstatSync, openSync } from "node:fs"
import type { System } from "./System.js"

// Node has no name for it. It is the same on every architecture that the addon builds for.
const O_PATH = 0o10000000

export const linux: System = {
  name: "Linux",
  hasDescriptors: true,
  adapt: (addon) => addon,
  // Through a descriptor, so that a link put in the file's place is never followed.
  chmod: (path, mode, isIt) => {
    const fd = openSync(path, O_PATH | constants.O_NOFOLLOW)
    try {
      if (!isIt(fstatSync(fd, { bigint: true }))) return false
      chmodSync(`/proc/self/fd/${fd}`, mode)
      return true
    } finally {
      closeSync(fd)
    }
  }
}
