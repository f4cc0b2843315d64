// Apps outside the checkout, and the Node versions to run them on.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { npmInstall } from "./run.mjs"

const work = mkdtempSync(join(tmpdir(), "sockstate-package-"))
process.on("exit", () => rmSync(work, { recursive: true, force: true }))

export const folder = (name) => {
  const path = join(work, name)
  mkdirSync(path)
  writeFileSync(join(path, "package.json"), `{ "type": "module" }`)
  return path
}

export const nodeVersions = [20, 22, 24, 26]
export const otherArch = process.arch === "x64" ? "arm64" : "x64"

const nodes = folder("nodes")

export const node = (major, arch = process.arch) => join(nodes, `node_modules/${arch}-${major}/bin/node`)

export const installNodes = () =>
  npmInstall(
    nodes,
    "--no-bin-links",
    // One of them is for another processor.
    "--force",
    ...[...nodeVersions.map((major) => [process.arch, major]), [otherArch, 22]].map(
      ([arch, major]) => `${arch}-${major}@npm:node-linux-${arch}@${major}`
    )
  )
