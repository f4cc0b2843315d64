// The runtime's own timers. A test runner may have put fake ones into node:timers when this is imported, and take them
// out later, or the other way round. So a function is kept only once it is seen to be genuine.
import nodeTimers from "node:timers"
import { scheduler } from "node:timers/promises"

const names = ["setImmediate", "setTimeout", "clearTimeout"] as const
type Name = (typeof names)[number]

const kept: Partial<Pick<typeof nodeTimers, Name>> = {}

/** The fakes of node:test have other names, and those of Jest, Vitest and Sinon carry their clock. */
const genuine = <N extends Name>(name: N): (typeof kept)[N] => {
  const current = kept[name] ?? nodeTimers[name]
  if (current !== kept[name] && current.name === name && !("clock" in current)) kept[name] = current
  return kept[name]
}

for (const name of names) genuine(name)

/** Calls back after timers and I/O have had a turn. */
export const defer = (callback: () => void): void => {
  const setImmediate = genuine("setImmediate")
  // No runner replaces the second, which costs a promise.
  if (setImmediate !== undefined) setImmediate(callback)
  else void scheduler.yield().then(callback)
}

/** Calls back after a pause, and gives the way to cancel. */
export const after = (millis: number, callback: () => void, keepsAlive: boolean = true): (() => void) => {
  const clearTimeout = genuine("clearTimeout") ?? nodeTimers.clearTimeout
  const timer = (genuine("setTimeout") ?? nodeTimers.setTimeout)(callback, millis)
  if (!keepsAlive) timer.unref?.()
  return () => clearTimeout(timer)
}
