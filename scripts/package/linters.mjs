// The installed plugin, in both linters, in an app that has no Effect for it to load.
import assert from "node:assert/strict"
import { rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { folder, pinned } from "../support/app.mjs"
import { npmInstall, run } from "../support/run.mjs"

const files = {
  "app.js": `import { Effect } from "effect"
import { Socket, Tcp } from "sockstate"
export const stale = (socket) => Effect.andThen(Socket.close(socket), Socket.read(socket))
export const escaping = Effect.scoped(Tcp.listen(0))`,
  "eslint.config.js": `import sockstate from "sockstate/lint"
/** @type {Array<import("eslint").Linter.Config>} */
const config = [{ plugins: { sockstate } }, sockstate.configs.recommended]
export default config`,
  ".oxlintrc.json": JSON.stringify({
    jsPlugins: ["sockstate/lint"],
    rules: { "sockstate/no-stale-socket": "error", "sockstate/no-escaping-socket": "error" }
  })
}

export const checkLinters = async (tarball) => {
  const cwd = folder("linters")
  await npmInstall(cwd, "--ignore-scripts", tarball, ...pinned("eslint", "oxlint", "typescript"))
  for (const path of ["effect", "sockstate/dist/addon"])
    rmSync(join(cwd, "node_modules", path), { recursive: true })
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text)
  for (const linter of ["eslint", "oxlint"]) {
    const output = await run(`node_modules/.bin/${linter}`, ["app.js"], { cwd }).then(() => "", String)
    assert.match(output, /Socket\.close on line 3 closed it/)
    assert.match(output, /what Tcp\.listen made on line 4/)
  }
  const flags = ["--noEmit", "--strict", "--allowJs", "--checkJs", "--module", "nodenext"]
  await run("node_modules/.bin/tsc", [...flags, "eslint.config.js"], { cwd })
}
