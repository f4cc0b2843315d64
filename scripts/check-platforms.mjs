// Tests the other runtimes, systems and reactors, as far as a Linux machine can. Arguments choose steps by name.
import assert from "node:assert/strict"
import { cpSync, mkdirSync, readFileSync } from "node:fs"
import { join, resolve } from "node:path"
import { buildVariant } from "./addon/variants.mjs"
import { folder, pinned } from "./support/app.mjs"
import { again, isLong, loadTests, onAllCores, onEffect } from "./support/forms.mjs"
import { assertMachO } from "./platforms/machO.mjs"
import { muslBun, muslLoader } from "./platforms/musl.mjs"
import { prebuild } from "./addon/prebuild.mjs"
import { check, npmInstall, run } from "./support/run.mjs"
import { standalone } from "./platforms/standalone.mjs"
import { nodeVersions, tool } from "./support/tools.mjs"
import { startWine } from "./platforms/wine.mjs"

// In tests it lengthens only the simulator's searches, which reach no addon. Those run in `npm run test:rest`.
delete process.env.SOCKSTATE_LONG

const vitest = ["node_modules/vitest/vitest.mjs", "run", "--reporter=dot", "--no-color", ...again(loadTests)]
const [core, cli] = ["packages/core", ["dist/testkit/cli.js", "check"]]
/** The steps that run all of core's slow tests have this among them. */
const storm = "packages/core/test/engine/storm.slow.test.ts"

const libraries = "test/libraries"

const isolated = (command, env) =>
  run("sh", ["scripts/in-namespace.sh", ...command], { env: { SOCKSTATE_NODE: process.execPath, ...env } })

const stormOnNode = (env) =>
  isolated([process.execPath, ...vitest, "--project=effect3-slow", "--project=effect4-slow", storm], env)

/** Every pair of TLS options against the table of peers that must be refused. */
const tlsPairs = (...runtime) =>
  isolated([...runtime, ...vitest, "--project=effect4-slow", "tls/refusals"], { SOCKSTATE_TLS_PAIRS: "1" })

/** The rows of `sockstate check` that are not ok must be just these, so that nothing becomes unsupported unnoticed. */
const assertTable = (table, expected = []) => {
  const rows = [...table.matchAll(/^\| (.+?) +\| (unsupported|FAILED) /gm)]
  assert.match(table, /\d+ passed/)
  assert.deepEqual(
    rows.map(([, feature, result]) => `${feature}: ${result}`),
    expected,
    table
  )
}

const unsupported = (...features) => features.map((each) => `${each}: unsupported`)

const underWine = [
  ...unsupported(
    "Conformance, Unix streams",
    "Lingering as it closes",
    "Releasing and adopting",
    "Out-of-band data"
  ),
  // Wine reports no ICMP error, and lacks the options of keep-alive.
  "A refused datagram: FAILED",
  ...unsupported("Packet info", "Unix socket files", "Abstract names", "Unix datagrams", "Unix packets"),
  ...unsupported(
    "Descriptor passing",
    "Peer credentials",
    "Opt.ReusePort",
    "Opt.KeepAlive",
    "Opt.KeepAliveCount"
  ),
  ...unsupported(
    "Opt.UserTimeout",
    "Opt.Tos",
    "A connection inherits keep-alive",
    "UDP stays bound after a send with a source",
    "A Unix peer that has answered and closed",
    "A Unix datagram peer that has closed",
    "A Unix datagram waits for room"
  )
]

const onMac = unsupported(
  "Lingering as it closes",
  "Out-of-band data",
  "Abstract names",
  "Unix packets",
  "Opt.ReusePort",
  "Opt.UserTimeout",
  "UDP stays bound after a disconnect"
)

let plainBuild
const plainAddon = () => (plainBuild ??= buildVariant("plain", {}, "--flavour=plain"))
const withoutTls = isLong ? [] : ["--exclude=**/tls/**"]

const symbols = async (file, which) =>
  (await run("nm", ["-D", `--${which}-only`, file])).match(/(?<= [^w] )\S+$/gm)

/** A copy of the checkout, with the packages that Windows needs. */
const windowsCheckout = async () => {
  const cwd = folder("windows")
  const names = [
    "vitest",
    "effect",
    "effect4",
    "fast-check",
    "@effect/platform",
    "@effect/platform-node",
    "@effect/opentelemetry",
    "@effect/schema",
    "jsonc-parser",
    "undici",
    "ws"
  ]
  const forWindows = ["--ignore-scripts", "--os=win32", "--cpu=x64", "--legacy-peer-deps"]
  await npmInstall(cwd, ...forWindows, ...pinned(...names))
  // The tests of the plugin and of bundles need the linters or a bundler, and nothing of a system.
  const filter = (from) => !/node_modules|\/build$|^packages\/lint$|\/bundle\.[^/]*test\.ts$/.test(from)
  for (const path of [
    "packages",
    "test",
    "dist",
    "examples",
    "scripts",
    "package.json",
    "tsconfig.base.json",
    "vitest.config.ts"
  ])
    cpSync(path, join(cwd, path), { recursive: true, filter })
  await npmInstall(join(cwd, "test/effect4"), "--prefix=.", ...forWindows)
  for (const addon of ["packages/native/addon/prebuilt", "dist/addon/prebuilt"]) {
    mkdirSync(join(cwd, addon), { recursive: true })
    cpSync(await prebuild("win32-x64"), join(cwd, addon, "win32-x64.node"))
  }
  return cwd
}

// The longest comes first.
const steps = {
  async windows() {
    const [cwd, node] = await Promise.all([windowsCheckout(), startWine(folder("wine"))])
    assertTable(await node(cli, { cwd }).catch(String), underWine)
    await node([...vitest, ...(isLong ? onEffect(3) : []), ...onEffect(4), "packages"], {
      cwd
    })
  },

  async tls() {
    await tlsPairs(process.execPath)
    // It has a later OpenSSL, and defaults that Node 20 cannot change.
    await isolated([
      await tool(`node-${nodeVersions.at(-1)}`),
      ...vitest,
      ...onEffect(4),
      `${core}/test/tls`,
      "x509"
    ])
  },

  async bun() {
    const bun = [await tool("bun"), "--bun"]
    assertTable(await isolated([...bun, ...cli]))
    await isolated([...bun, ...vitest, ...onEffect(4), core, libraries])
    await tlsPairs(...bun)
    if (isLong) await isolated([...bun, ...vitest, "--project=effect3-slow", "engine/processes"])
  },

  async deno() {
    const deno = [await tool("deno"), "run"]
    const permissions = ["ffi", "read", "write", "env", "sys"].map((name) => `--allow-${name}`)
    assert.equal(
      await isolated([...deno, "--allow-ffi", "--allow-read", "--allow-env", "test/package/bundled.mjs"]),
      "hello\n"
    )
    assertTable(await isolated([...deno, ...permissions, ...cli]))
    await isolated([...deno, "-A", ...vitest, ...onEffect(3), core, libraries])
    await tlsPairs(...deno, "-A")
  },

  async musl() {
    const provided = new Set(await symbols(muslLoader, "defined"))
    for (const target of ["linux-x64", "linux-arm64"]) {
      const wanted = await symbols(await prebuild(target), "undefined")
      assert.ok(wanted.includes("recvmmsg"))
      assert.deepEqual(
        wanted.filter((name) => !/^(napi|uv)_/.test(name) && !provided.has(name)),
        []
      )
    }
    const [bun, env] = [await muslBun(folder("musl")), { SOCKSTATE_ADDON: await prebuild("linux-x64") }]
    assertTable(await isolated([bun, ...cli], env))
    await isolated([bun, await standalone(storm, folder("storm"))], env)
  },

  // What a Mac runs, but for its own files.
  async plain() {
    const env = { SOCKSTATE_ADDON: await plainAddon() }
    await isolated([process.execPath, ...vitest, ...withoutTls, ...onEffect(4), "packages"], env)
    await isolated(
      [process.execPath, ...vitest, "--project=namespace", "--no-file-parallelism", "fuzz", "options/"],
      env
    )
    const table = await isolated([process.execPath, ...cli], { ...env, SOCKSTATE_REACTOR: "safe" })
    assertTable(table, unsupported("Out-of-band data"))
  },

  // macOS's own files, over a model of its kernel.
  async xnu() {
    const env = {
      SOCKSTATE_PLAIN_ADDON: await plainAddon(),
      SOCKSTATE_ADDON: resolve("test/xnu/kernel.cjs"),
      SOCKSTATE_TEST_PLATFORM: "darwin"
    }
    assertTable(await isolated([process.execPath, ...cli], env), onMac)
    await isolated([process.execPath, ...vitest, ...withoutTls, ...onEffect(4), core], env)
    await isolated([process.execPath, ...vitest, "--project=effect3-slow", "test/examples"], env)
  },

  // What runs on a version of Effect whose fibers the library does not know.
  async public() {
    const env = { SOCKSTATE_FIBERS: "public" }
    await isolated([process.execPath, ...vitest, "--project=effect3", "--project=effect4", core], env)
    await stormOnNode(env)
  },

  async macos() {
    for (const file of await Promise.all(["darwin-arm64", "darwin-x64"].map(prebuild)))
      assertMachO(readFileSync(file))
  },

  async safe() {
    const env = { SOCKSTATE_REACTOR: "safe" }
    assertTable(await isolated([process.execPath, ...cli], env))
    await stormOnNode(env)
  }
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(steps)
await onAllCores(chosen.map((name) => () => check(name, steps[name])))
