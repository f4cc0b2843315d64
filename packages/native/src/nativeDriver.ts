import { clearTimeout, setImmediate, setTimeout } from "node:timers"
import type { Driver } from "./Driver.js"
import { filesOf } from "./files.js"
import { loadAddon } from "./loader.js"
import { reactorOf } from "./Reactor.js"

const create = (): Driver => {
  const addon = loadAddon()
  return {
    ...addon,
    ...reactorOf(addon),
    files: filesOf(addon),
    identity: () => ({ pid: process.pid, uid: process.geteuid!(), gid: process.getegid!() }),
    defer: (callback) => void setImmediate(callback),
    after: (millis, callback) => {
      const timer = setTimeout(callback, millis)
      return () => clearTimeout(timer)
    }
  }
}

let driver: Driver | undefined

/** This thread's driver. The first call loads the addon, and throws if that fails. */
export const nativeDriver = (): Driver => (driver ??= create())
