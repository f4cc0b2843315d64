import { AsyncResource } from "node:async_hooks"
import { performance } from "node:perf_hooks"
import { filesOf } from "./files.js"
import { loadAddon } from "./loader.js"
import type { Addon, Reactor } from "./model/Addon.js"
import type { Driver, Syscalls } from "./model/Driver.js"
import { isNode } from "./model/runtime.js"
import { after, defer } from "./model/timers.js"
import { withConnecting } from "./plain/connecting.js"
import { fallbacksOf, withLoops } from "./plain/loops.js"
import { edgeReactor } from "./reactors/edges.js"
import { withLevels } from "./reactors/levels.js"
import { system } from "./systems/index.js"

// Or the reactor would keep, for good, the AsyncLocalStorage stores of whichever request made the first socket.
const atImport = new AsyncResource("sockstate")

const start = (addon: Addon): Syscalls & Reactor => {
  const { adapt, finish = (calls) => calls, writeRetryMillis } = system!
  const hasLibuv = isNode && process.env["SOCKSTATE_REACTOR"] !== "safe"
  process.on("exit", () => addon.removeFiles())
  if (addon.splice !== undefined) {
    const calls = { ...(addon as Addon & Syscalls), ...edgeReactor(addon, hasLibuv) }
    return { ...calls, ...fallbacksOf(calls) }
  }
  const calls = withConnecting(adapt(addon))
  // A level cannot wake those who wait for these without waking them for ordinary data too.
  const constants = { ...calls.constants, MSG_OOB: undefined, MSG_ERRQUEUE: undefined }
  return finish(withLoops(withLevels({ ...calls, constants }, addon, hasLibuv, writeRetryMillis)))
}

const create = (): Driver => {
  const addon = loadAddon()
  // A runtime loads an addon once for each thread, however often this package is evaluated, and all share its reactor.
  const shared = addon as unknown as Record<symbol, (Syscalls & Reactor) | undefined>
  return {
    ...(shared[Symbol.for("sockstate/reactor")] ??= atImport.runInAsyncScope(() => start(addon))),
    system: system!.name,
    files: filesOf(addon, system!),
    identity: () => ({ pid: process.pid, uid: process.geteuid?.() ?? 0, gid: process.getegid?.() ?? 0 }),
    defer,
    after,
    now: () => performance.now()
  }
}

let driver: Driver | undefined

/** This thread's driver. The first call loads the addon, and throws if that fails. */
export const nativeDriver = (): Driver => (driver ??= create())

/** The descriptors that this thread's driver owns. It loads no addon. */
export const ownedDescriptors = (): Array<number> => {
  const all: Array<number> = []
  const addon = driver && loadAddon()
  for (let fd = 0; addon && (fd = addon.nextOwned(fd)) >= 0;) all.push(fd++)
  return all
}
