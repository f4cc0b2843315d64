// What the real event loop is busy with, apart from the in-memory networks. Only Node tells, and only by counts.
import { after, defer, host } from "@sockstate/native"
import { performance } from "node:perf_hooks"

const own = { turns: 0, timers: new Set<() => void>() }

/** `setImmediate`, for a callback that is no sign of other work. */
export const nextTurn = (task: () => void): void => {
  own.turns++
  defer(() => {
    own.turns--
    task()
  })
}

/** `setTimeout` likewise. It gives the way to cancel. */
export const afterReal = (millis: number, task: () => void): (() => void) => {
  const cancel = after(millis, () => {
    own.timers.delete(cancel)
    task()
  })
  own.timers.add(cancel)
  return () => void (own.timers.delete(cancel) && cancel())
}

type Counts = ReadonlyMap<string, number>

const census = (): Counts => {
  if (!host.isNode) return new Map([["Immediate", 1]])
  const counts = new Map([
    ["Immediate", -own.turns],
    ["Timeout", -own.timers.size]
  ])
  for (const name of process.getActiveResourcesInfo()) {
    const type = name.startsWith("FSReq") || name === "CloseReq" ? "File" : name
    counts.set(type, (counts.get(type) ?? 0) + 1)
  }
  return counts
}

// How long other work may put off a rest. It may belong to another test, and never end.
const patience = { turns: 32, millisForFiles: 1000 }

/** One network's view of that work. */
export class RealWork {
  /** Whether the program has ever begun a timer, a handle or a request, which may be what it now waits for. */
  mayWake = false
  #last: Counts | undefined = undefined
  #othersFiles = 0

  /** What began since the last look is taken for the program's, if it `hasRun`. */
  look(hasRun: boolean): Counts {
    const [before, counts] = [this.#last, census()]
    if (hasRun && before !== undefined)
      for (const [type, count] of counts)
        this.mayWake ||= type !== "Immediate" && count > (before.get(type) ?? 0)
    return (this.#last = counts)
  }

  /** Calls back once promises, turns and file operations have ended, or as soon as the program is no longer idle. */
  settle(isIdle: () => boolean, task: () => void): void {
    let turns = 0
    let filesSince: number | undefined
    const check = (): void => {
      if (!isIdle()) return task()
      const counts = this.look(turns > 0)
      const files = counts.get("File") ?? 0
      const waitsForFiles =
        files > this.#othersFiles &&
        performance.now() - (filesSince ??= performance.now()) < patience.millisForFiles
      if (waitsForFiles || (counts.get("Immediate")! > 0 && turns++ < patience.turns)) return nextTurn(check)
      this.#othersFiles = files
      task()
    }
    // After every promise, and before the event loop goes on, where the end of another's timer could hide a new one.
    if (!this.mayWake) queueMicrotask(() => process.nextTick(() => this.look(true)))
    nextTurn(check)
  }
}
