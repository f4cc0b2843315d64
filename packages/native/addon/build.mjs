// Compiles the addon next to this file with node-gyp. Only what changed is compiled again.
import { spawnSync } from "node:child_process"
import { existsSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join } from "node:path"
import { fileURLToPath } from "node:url"

const env = { ...process.env }
const prefix = dirname(dirname(process.execPath))
// The running Node's own headers spare node-gyp a download.
if (existsSync(join(prefix, "include/node/node_api.h"))) env.npm_config_nodedir ??= prefix

const nodeGyp = createRequire(import.meta.url).resolve("node-gyp/bin/node-gyp.js")
const { status } = spawnSync(
  process.execPath,
  [nodeGyp, "configure", "build", "--jobs=max", "--loglevel=error"],
  {
    cwd: dirname(fileURLToPath(import.meta.url)),
    env: { ...env, MAKEFLAGS: "--silent --no-print-directory" },
    stdio: ["ignore", "ignore", "inherit"]
  }
)
process.exitCode = status ?? 1
