import { readFileSync } from "node:fs"

/** The key and certificate that the suite made for this run. */
export const identity = () => JSON.parse(readFileSync(new URL("../identity.json", import.meta.url), "utf8"))
