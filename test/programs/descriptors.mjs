import { readdirSync } from "node:fs"

/** How many descriptors the process has open. */
export const openCount = () => readdirSync("/proc/self/fd").length
