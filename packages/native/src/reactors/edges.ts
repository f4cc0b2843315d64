// The JavaScript half of a reactor that reports edges.
import type { Addon, Reactor } from "../model/Addon.js"
import type { Watcher } from "../model/Driver.js"
import { keeperOf } from "./keepAlive.js"

const eventsPerBatch = 1024

export const edgeReactor = (addon: Addon, hasLibuv: boolean): Reactor => {
  const watchers: Array<Watcher | undefined> = []
  const events = new Int32Array(2 * eventsPerBatch)

  let [isDispatching, isHeld, holds] = [false, false, 0]

  // A woken fiber mostly waits again within the batch, so the addon hears only of the outcome.
  const settleHold = (): void => {
    if (!isDispatching && isHeld !== holds > 0) keep((isHeld = !isHeld))
  }

  const dispatch = (count: number): void => {
    isDispatching = true
    try {
      for (let at = 0; at < 2 * count; at += 2) watchers[events[at]!]?.onReady(events[at + 1]!)
    } finally {
      isDispatching = false
      settleHold()
    }
  }

  const started = addon.start(events, dispatch, hasLibuv)
  if (started < 0) throw new Error(`sockstate's reactor did not start: errno ${-started}`)
  const keep = keeperOf(addon)

  const forget = (fd: number): void => {
    if (fd < watchers.length) watchers[fd] = undefined
  }

  return {
    watch: (fd, interest, watcher) => {
      const result = addon.watch(fd, interest)
      if (result < 0) return result
      while (watchers.length < fd) watchers.push(undefined)
      watchers[fd] = watcher
      return result
    },
    hold: (held) => {
      holds += held ? 1 : -1
      settleHold()
    },
    close: (fd) => {
      forget(fd)
      return addon.close(fd)
    },
    release: (fd) => {
      forget(fd)
      return addon.release(fd)
    }
  }
}
