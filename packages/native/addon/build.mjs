// Compiles the addon next to this file with node-gyp, which gets the arguments. Only what changed is compiled again.
import { spawnSync } from "node:child_process"
import { existsSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join } from "node:path"
import { fileURLToPath } from "node:url"

const env = { ...process.env, MAKEFLAGS: "--silent --no-print-directory" }
const prefix = dirname(dirname(process.execPath))
// The running Node's own headers spare node-gyp a download. One built with a shared libuv, as Homebrew's is, lacks some.
if (["node_api.h", "uv.h"].every((name) => existsSync(join(prefix, "include/node", name))))
  env.npm_config_nodedir ??= prefix

const findNodeGyp = () => {
  try {
    return [process.execPath, createRequire(import.meta.url).resolve("node-gyp/bin/node-gyp.js")]
  } catch {
    // Few users build, so it is no dependency.
    return [...(process.platform === "win32" ? ["cmd", "/c"] : []), "npx", "--yes", "node-gyp@12.4.0"]
  }
}

const [command, ...args] = findNodeGyp()
const { error, status } = spawnSync(
  command,
  [...args, "configure", "build", "--jobs=max", "--loglevel=error", ...process.argv.slice(2)],
  { cwd: dirname(fileURLToPath(import.meta.url)), env, stdio: ["ignore", "ignore", "inherit"] }
)
if (error !== undefined) console.error(`node-gyp did not start: ${error.message}`)
process.exitCode = status ?? 1
