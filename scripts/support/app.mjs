// Apps outside the checkout.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"

const work = mkdtempSync(join(tmpdir(), "sockstate-package-"))
process.on("exit", () => rmSync(work, { recursive: true, force: true }))

export const folder = (name) => {
  const path = join(work, name)
  mkdirSync(path)
  writeFileSync(join(path, "package.json"), `{ "type": "module" }`)
  return path
}

export const { devDependencies: versions } = JSON.parse(readFileSync("package.json", "utf8"))
export const pinned = (...names) => names.map((name) => `${name}@${versions[name]}`)
