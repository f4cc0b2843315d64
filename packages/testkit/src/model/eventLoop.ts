// What the real event loop is busy with, apart from the in-memory networks. Only Node tells, and only by counts.
import { host } from "@sockstate/native"
import { performance } from "node:perf_hooks"
import { clearTimeout, setImmediate, setTimeout } from "node:timers"

const own = { turns: 0, timers: new Set<NodeJS.Timeout>() }

/** `setImmediate`, for a callback that is no sign of other work. */
export const nextTurn = (task: () => void): void => {
  own.turns++
  setImmediate(() => {
    own.turns--
    task()
  })
}

/** `setTimeout` likewise. It gives the way to cancel. */
export const afterReal = (millis: number, task: () => void): (() => void) => {
  const timer = setTimeout(() => (own.timers.delete(timer), task()), millis)
  own.timers.add(timer)
  return () => void (own.timers.delete(timer) && clearTimeout(timer))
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
  #last: Counts = new Map()
  /** By type, how much of it began while the program ran. */
  readonly #begun = new Map<string, number>()
  #othersFiles = 0

  /** Whatever is going on by now is not the program's. */
  begin(): void {
    this.#last = census()
  }

  /** Whether a timer, a handle or a request may still wake the program. */
  get mayWake(): boolean {
    return [...this.#begun].some(([type, count]) => count > 0 && type !== "Immediate")
  }

  /** What ended without the program running was not the program's, and nor was a timer that began so. */
  #look(hasRun: boolean): Counts {
    const counts = census()
    for (const type of new Set([...counts.keys(), ...this.#last.keys()])) {
      const count = counts.get(type) ?? 0
      const change = count - (this.#last.get(type) ?? 0)
      const begun =
        (this.#begun.get(type) ?? 0) + (hasRun ? change : type === "Timeout" ? 0 : Math.max(change, 0))
      this.#begun.set(type, Math.max(0, Math.min(begun, count)))
    }
    return (this.#last = counts)
  }

  /** Calls back once promises, turns and file operations have ended, or as soon as the program is no longer idle. */
  settle(hasRun: boolean, isIdle: () => boolean, task: () => void): void {
    let turns = 0
    let filesSince: number | undefined
    const check = (): void => {
      if (!isIdle()) return task()
      const counts = this.#look(hasRun)
      const files = counts.get("File") ?? 0
      const waitsForFiles =
        files > this.#othersFiles &&
        performance.now() - (filesSince ??= performance.now()) < patience.millisForFiles
      if (waitsForFiles || (counts.get("Immediate")! > 0 && turns++ < patience.turns)) return nextTurn(check)
      this.#othersFiles = files
      task()
    }
    nextTurn(check)
  }
}
