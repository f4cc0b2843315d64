import { fileURLToPath } from "node:url"
import { defineConfig } from "vitest/config"

const source = (path: string): string => fileURLToPath(new URL(`packages/${path}`, import.meta.url))

// Tests import the package by its public names and run against the sources.
const alias = [
  { find: /^sockstate$/, replacement: source("core/src/index.ts") },
  { find: /^@?sockstate\/(addr|native|core|testkit)$/, replacement: source("$1/src/index.ts") },
  { find: /^@?sockstate\/(addr|core)\/(.+)$/, replacement: source("$1/src/$2.ts") }
]

export default defineConfig({
  resolve: { alias },
  test: { include: ["packages/*/test/**/*.test.ts"], pool: "forks", testTimeout: 60_000 }
})
