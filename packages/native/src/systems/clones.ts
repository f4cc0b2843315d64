// Windows lets only one poll wait on a socket, however many handles it has. So clones are numbers for one handle.
import type { Reactor } from "../model/Addon.js"
import type { Result, Syscalls, Watcher } from "../model/Driver.js"

type Whole = Syscalls & Reactor

const takesDescriptor = [
  "accept",
  "bind",
  "connect",
  "listen",
  "shutdown",
  "poll",
  "unacknowledged",
  "getpeername",
  "getsockname",
  "getsockopt",
  "setsockopt",
  "recv",
  "recvfrom",
  "recvmsg",
  "recvmmsg",
  "send",
  "sendto",
  "sendmsg",
  "sendmmsg",
  "sendfile"
] as ReadonlyArray<keyof Whole>

interface Shared {
  readonly handle: number
  /** Each open number, with what watches through it. */
  readonly holders: Map<number, { readonly interest: number; readonly watcher: Watcher } | undefined>
}

export const withClones = (calls: Whole): Whole => {
  const cloned = new Map<number, Shared>()
  /** Who watches each socket that has no clone yet. */
  const watched = new Map<number, { readonly interest: number; readonly watcher: Watcher }>()

  const watchForAll = ({ handle, holders }: Shared): Result => {
    const all = [...holders.values()].filter((each) => each !== undefined)
    const watchers = new Set(all.map(({ watcher }) => watcher))
    const interest = all.reduce((union, each) => union | each.interest, 0)
    return calls.watch(handle, interest, {
      onReady: (ready) => watchers.forEach((each) => each.onReady(ready))
    })
  }

  const resolving = takesDescriptor.map((name) => {
    const call = calls[name] as (fd: number, ...rest: Array<unknown>) => Result
    return [name, (fd: number, ...rest: Array<unknown>) => call(cloned.get(fd)?.handle ?? fd, ...rest)]
  })

  return {
    ...calls,
    ...Object.fromEntries(resolving),
    dup: (fd) => {
      const { SO_TYPE, SOL_SOCKET } = calls.constants
      const shared = cloned.get(fd) ?? { handle: fd, holders: new Map([[fd, watched.get(fd)]]) }
      const known = calls.getsockopt(shared.handle, SOL_SOCKET, SO_TYPE!, new Uint8Array(4))
      if (known < 0) return known
      // Handles are multiples of four.
      let clone = 1025
      while (cloned.has(clone)) clone += 4
      shared.holders.set(clone, undefined)
      cloned.set(fd, shared).set(clone, shared)
      return clone
    },
    watch: (fd, interest, watcher) => {
      const shared = cloned.get(fd)
      if (shared === undefined) {
        watched.set(fd, { interest, watcher })
        return calls.watch(fd, interest, watcher)
      }
      shared.holders.set(fd, { interest, watcher })
      return watchForAll(shared)
    },
    close: (fd) => {
      const shared = cloned.get(fd)
      watched.delete(fd)
      if (shared === undefined) return calls.close(fd)
      cloned.delete(fd)
      shared.holders.delete(fd)
      return shared.holders.size === 0 ? calls.close(shared.handle) : watchForAll(shared)
    }
  } satisfies Whole
}
