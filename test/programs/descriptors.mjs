import { readdirSync } from "node:fs"

/** How many descriptors the process has open. Only Linux tells. */
export const openCount = () => (process.platform === "linux" ? readdirSync("/proc/self/fd").length : 0)
