import { isNode, runtime } from "./model/runtime.js"
import { system } from "./systems/index.js"

export * from "./model/Driver.js"
export { requireFrom } from "./model/runtime.js"
export { after, defer } from "./model/timers.js"
export { nativeDriver, ownedDescriptors } from "./nativeDriver.js"

/** Where this is running, which is known without the addon. */
export const host = {
  system: system?.name ?? process.platform,
  runtime,
  isNode,
  /** Whether a socket is a descriptor that other code, and other processes, can use. */
  hasDescriptors: system?.hasDescriptors ?? false
} as const
