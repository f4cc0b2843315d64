import { setInterval } from "node:timers"
import type { Addon } from "../model/Addon.js"

/** Gives the way to keep the process alive, or to stop that. */
export const keeperOf = (addon: Addon): ((held: boolean) => void) => {
  if (addon.hold(false) === 0) return addon.hold
  const timer = setInterval(() => {}, 2 ** 31 - 1).unref()
  return (held) => void (held ? timer.ref() : timer.unref())
}
