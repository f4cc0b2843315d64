import { join } from "node:path"
import { afterEach, expect, it, vi } from "vitest"
import { loadAddon } from "../src/loader.js"

afterEach(() => void vi.unstubAllEnvs())

// The sanitizers' run relies on this: if it fell back to the ordinary addon, it would check nothing.
it("SOCKSTATE_ADDON is the only addon that is tried", () => {
  const missing = join(import.meta.dirname, "missing.node")
  vi.stubEnv("SOCKSTATE_ADDON", missing)
  expect(loadAddon).toThrow(`Tried:\n  ${missing}: there is no such file\nIf this app is bundled`)
})
