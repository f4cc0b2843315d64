// What the real event loop is busy with, apart from the in-memory networks. Only Node tells, and only by counts.
import { after, defer, host } from "@sockstate/native"
import { performance } from "node:perf_hooks"

const own = { turns: 0, timers: new Set<() => void>(), isSettingTimer: false }

/** For a hook that hears of a timer as it is set. */
export const isOwnTimer = (): boolean => own.isSettingTimer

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
  own.isSettingTimer = true
  const cancel = after(millis, () => {
    own.timers.delete(cancel)
    task()
  })
  own.isSettingTimer = false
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

/** Pipes, terminals and message ports are left out: every test runner holds some. */
const wakers = ["Timeout", "File", "TCPSocketWrap", "TCPWrap", "ProcessWrap", "GetAddrInfoReqWrap"]

/** Whether anything in the process has a timer, a connection or a child that keeps it alive. */
export const isProcessBusy = (): boolean => {
  const counts = census()
  return wakers.some((type) => (counts.get(type) ?? 0) > 0)
}

// How long other work may put off a rest. It may belong to another test, and never end.
const patience = { turns: 32, millisForFiles: 1000 }

/** Waits, for one network, until the event loop has nothing ready. */
export class Settler {
  #othersFiles = 0

  /** Calls back once promises, turns and file operations have ended, or as soon as the program is no longer idle. */
  settle(isIdle: () => boolean, task: () => void): void {
    let turns = 0
    let filesSince: number | undefined
    const check = (): void => {
      if (!isIdle()) return task()
      const counts = census()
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
