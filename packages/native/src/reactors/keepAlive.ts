import type { Addon } from "../model/Addon.js"
import { after } from "../model/timers.js"

/** Gives the way to keep the process alive, or to stop that. A reactor that cannot do so itself gets a timer. */
export const keeperOf = (addon: Addon): ((held: boolean) => void) => {
  if (addon.hold(false) === 0) return addon.hold
  let cancel: (() => void) | undefined
  const wait = (): void => void (cancel = after(2 ** 31 - 1, wait))
  return (held) => {
    if (held === (cancel !== undefined)) return
    if (held) return wait()
    cancel!()
    cancel = undefined
  }
}
