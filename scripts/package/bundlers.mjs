// An app that uses TLS is built with each bundler, and then run where its node_modules cannot be found.
import assert from "node:assert/strict"
import { cpSync, renameSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { basename, dirname, join, resolve } from "node:path"
import { promisify } from "node:util"
import { folder, pinned, versions } from "../support/app.mjs"
import { check, npmInstall, run } from "../support/run.mjs"
import { tool } from "../support/tools.mjs"

const bundlers = ["esbuild@0.25", "webpack@5.114.1", "@vercel/nft@1.11.23"]
const next = ["next@16.5.3", "react@19.3.1", "react-dom@19.3.1"]

const isolated = (command, options) => run("sh", [resolve("scripts/in-namespace.sh"), ...command], options)
const greets = async (command, options) => assert.equal(await isolated(command, options), "hello\n")

/** Each builds in `cwd`, and gives the test of its output. */
const buildsIn = (cwd, addon) => {
  const node = process.execPath
  const load = createRequire(join(cwd, "package.json"))
  const copiedByHand = (command) => async () => {
    await assert.rejects(isolated(command), /copy \S+ beside the bundle/)
    await greets(command, { env: { SOCKSTATE_ADDON: addon } })
    cpSync(addon, join(dirname(command.at(-1)), basename(addon)))
    await greets(command)
  }
  const esbuild =
    (file, ...flags) =>
    async () => {
      const app = join(folder(file), file)
      await run(
        "npx",
        ["esbuild", "--bundle", "--platform=node", `--outfile=${app}`, ...flags, "bundled.mjs"],
        { cwd }
      )
      return copiedByHand([node, app])
    }
  const webpack = (filename, isModule) => async () => {
    const path = folder(`webpack-${filename}`)
    const stats = await promisify(load("webpack"))({
      mode: "none",
      target: "node20",
      entry: join(cwd, "bundled.mjs"),
      experiments: { outputModule: isModule },
      output: { path, filename, module: isModule }
    })
    assert.deepEqual(stats.compilation.errors, [])
    return () => greets([node, join(path, filename)])
  }
  const standalone =
    (name, options, ...flags) =>
    async () => {
      const config = JSON.stringify({ output: "standalone", ...options })
      writeFileSync(join(cwd, "next.config.mjs"), `export default ${config}`)
      await isolated(["npx", "next", "build", ...flags], { cwd, env: { NEXT_TELEMETRY_DISABLED: "1" } })
      const app = folder(name)
      cpSync(join(cwd, ".next/standalone"), app, { recursive: true, verbatimSymlinks: true })
      return () => greets([node, resolve("test/package/askNext.mjs")], { cwd: app })
    }
  return {
    "esbuild, as CommonJS": esbuild("app.cjs"),
    "esbuild, as a module": esbuild("app.mjs", "--format=esm"),
    "webpack, as CommonJS": webpack("app.cjs", false),
    "webpack, as a module": webpack("app.mjs", true),
    "Next.js, standalone, by Turbopack": standalone("turbopack", {}),
    "Next.js, standalone, by webpack": standalone(
      "next-webpack",
      { serverExternalPackages: ["sockstate"] },
      "--webpack"
    ),
    "the files that Vercel's tracer chooses": async () => {
      const { fileList } = await load("@vercel/nft").nodeFileTrace([join(cwd, "bundled.mjs")], { base: cwd })
      const app = folder("traced")
      for (const file of fileList) cpSync(join(cwd, file), join(app, file))
      return () => greets([node, join(app, "bundled.mjs")])
    },
    "an executable from Bun": async () => {
      const app = join(folder("compiled"), "app")
      await isolated([await tool("bun"), "build", "--compile", `--outfile=${app}`, "bundled.mjs"], { cwd })
      return copiedByHand([app])
    }
  }
}

export const checkBundlers = async (tarball) => {
  const [cwd, aside] = [folder("bundlers"), folder("aside")]
  const effect = versions.effect4.replace("npm:", "")
  await npmInstall(cwd, "--ignore-scripts", tarball, effect, ...pinned("fast-check"), ...bundlers, ...next)
  cpSync("test/package/bundled.mjs", join(cwd, "bundled.mjs"))
  cpSync("test/package/nextRoute.mjs", join(cwd, "app/route.js"))
  const addon = join(aside, `linux-${process.arch}.node`)
  cpSync(join(cwd, "node_modules/sockstate/dist/addon/prebuilt", basename(addon)), addon)

  for (const [name, build] of Object.entries(buildsIn(cwd, addon))) {
    await check(`the addon and TLS load from ${name}`, async () => {
      const test = await build()
      // A bundle may hold the path at which it was built.
      renameSync(cwd, join(aside, "app"))
      await test().finally(() => renameSync(join(aside, "app"), cwd))
    })
  }
}
