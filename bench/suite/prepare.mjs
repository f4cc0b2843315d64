// Builds the C programs and unix-dgram, and lays out one small app for each Effect major.
import { Effect } from "effect"
import { execFileSync } from "node:child_process"
import { cpSync, existsSync, mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { Certificates } from "../../dist/testkit/index.js"

export const root = join(import.meta.dirname, "../..")
export const build = join(root, "bench/build")
export const appFor = (major) => join(build, `effect${major}`)

const layOut = (major, packages) => {
  const modules = join(appFor(major), "node_modules")
  rmSync(appFor(major), { recursive: true, force: true })
  cpSync(join(root, "bench/subjects"), appFor(major), { recursive: true })
  cpSync(join(root, "examples/dist/resp.js"), join(appFor(major), "resp.js"))
  // A copy, since a link would find the checkout's own Effect.
  for (const name of ["package.json", "dist"])
    cpSync(join(root, name), join(modules, "sockstate", name), { recursive: true })
  for (const name of ["effect", "@effect/platform-node"]) {
    mkdirSync(dirname(join(modules, name)), { recursive: true })
    symlinkSync(realpathSync(join(root, packages, name)), join(modules, name))
  }
}

export const prepare = () => {
  mkdirSync(build, { recursive: true })
  for (const [name, ...libraries] of [["load"], ["ceiling"], ["tls", "-lssl", "-lcrypto"]]) {
    const source = join(root, `bench/c/${name}.c`)
    execFileSync("cc", ["-O2", "-Wall", "-Wextra", "-Werror", "-o", join(build, name), source, ...libraries])
  }
  const unixDgram = realpathSync(join(root, "bench/node_modules/unix-dgram"))
  if (!existsSync(join(unixDgram, "build/Release/unix_dgram.node"))) {
    const headers = `--nodedir=${dirname(dirname(process.execPath))}`
    execFileSync(join(root, "node_modules/.bin/node-gyp"), ["rebuild", headers], {
      cwd: unixDgram,
      stdio: "pipe"
    })
  }
  const identity = Effect.flatMap(Certificates.authority(), ({ issue }) => issue("127.0.0.1"))
  writeFileSync(join(build, "identity.json"), JSON.stringify(Effect.runSync(identity)))
  layOut(3, "node_modules")
  layOut(4, "test/effect4/node_modules")
}
