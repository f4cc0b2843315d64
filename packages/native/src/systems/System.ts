import type { BigIntStats } from "node:fs"
import type { Addon, Calls, Reactor } from "../model/Addon.js"
import type { Syscalls } from "../model/Driver.js"

/** All that differs between systems above the addon. */
export interface System {
  /** As people write it. */
  readonly name: string
  /** Whether a socket is a descriptor that other code, and other processes, can use. */
  readonly hasDescriptors: boolean
  /** How often a waiting write tries again by itself, where readiness may not tell it of a broken connection. */
  readonly writeRetryMillis?: number
  /** The addon's calls with Linux's layouts, errors and defaults. A constant is absent if its feature is. */
  adapt(addon: Addon): Calls
  /** A last step, over the reactor. */
  finish?(calls: Syscalls & Reactor): Syscalls & Reactor
  /** Sets the mode of a file if `isIt`, and says whether. It throws as node:fs does. */
  chmod?(path: Buffer, mode: number, isIt: (stats: BigIntStats) => boolean): boolean
}
