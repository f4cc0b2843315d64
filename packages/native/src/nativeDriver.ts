import { clearTimeout, setImmediate, setTimeout } from "node:timers"
import { getSystemErrorName } from "node:util"
import type { Driver, Watcher } from "./Driver.js"
import { files } from "./files.js"
import { loadAddon } from "./loader.js"

const eventsPerBatch = 1024

const create = (): Driver => {
  const addon = loadAddon()
  const watchers: Array<Watcher | undefined> = []
  const events = new Int32Array(2 * eventsPerBatch)

  let [isDispatching, isHeld, wantsHold] = [false, false, false]

  // A woken fiber mostly waits again within the batch, so the addon hears only of the outcome.
  const settleHold = (): void => {
    if (!isDispatching && isHeld !== wantsHold) addon.hold((isHeld = wantsHold))
  }

  const started = addon.start(events, (count) => {
    isDispatching = true
    try {
      for (let index = 0; index < 2 * count; index += 2) watchers[events[index]!]?.onReady(events[index + 1]!)
    } finally {
      isDispatching = false
      settleHold()
    }
  })
  if (started < 0) throw new Error(`sockstate's reactor did not start: ${getSystemErrorName(started)}`)

  const forget = (fd: number): void => {
    if (fd < watchers.length) watchers[fd] = undefined
  }

  return {
    ...addon,
    files,
    identity: () => ({ pid: process.pid, uid: process.geteuid!(), gid: process.getegid!() }),
    watch: (fd, interest, watcher) => {
      const result = addon.watch(fd, interest)
      if (result < 0) return result
      while (watchers.length < fd) watchers.push(undefined)
      watchers[fd] = watcher
      return result
    },
    hold: (held) => {
      wantsHold = held
      settleHold()
    },
    close: (fd) => {
      forget(fd)
      return addon.close(fd)
    },
    release: (fd) => {
      forget(fd)
      return addon.release(fd)
    },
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
