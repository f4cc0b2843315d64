// Builds the C programs and unix-dgram, and lays out one small app for each Effect major.
import { Effect } from "effect"
import { execFileSync } from "node:child_process"
import { cpSync, existsSync, mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import { Certificates } from "../../dist/testkit/index.js"

export const root = join(import.meta.dirname, "../..")
export const build = join(root, "bench/build")
/** `app` is a major, or that after "old-" for the commit that is compared with. */
export const appFor = (app) => join(build, `effect-${app}`)

// Outside the checkout, where its build cannot find our packages in place of its own.
const treeOf = (commit) => join(tmpdir(), `sockstate-${commit}`)

/** Builds another commit, once. That needs the network. */
export const buildCommit = (commit) => {
  const cwd = treeOf(commit)
  if (existsSync(join(cwd, "examples/dist"))) return
  mkdirSync(cwd, { recursive: true })
  execFileSync("tar", ["-x"], {
    cwd,
    input: execFileSync("git", ["archive", commit], { cwd: root, maxBuffer: 2 ** 28 })
  })
  execFileSync("git", ["init", "-q"], { cwd })
  execFileSync("npm", ["run", "-s", "setup"], { cwd, stdio: ["ignore", 2, 2] })
}

const layOut = (major, packages, tree = root) => {
  const modules = join(appFor(major), "node_modules")
  rmSync(appFor(major), { recursive: true, force: true })
  cpSync(join(root, "bench/subjects"), appFor(major), { recursive: true })
  cpSync(join(tree, "examples/dist/resp.js"), join(appFor(major), "resp.js"))
  // A copy, since a link would find the checkout's own Effect.
  for (const name of ["package.json", "dist"])
    cpSync(join(tree, name), join(modules, "sockstate", name), { recursive: true })
  for (const name of ["effect", "@effect/platform", "@effect/platform-node"]) {
    if (!existsSync(join(root, packages, name))) continue
    mkdirSync(dirname(join(modules, name)), { recursive: true })
    symlinkSync(realpathSync(join(root, packages, name)), join(modules, name))
  }
}

export const prepare = (against) => {
  mkdirSync(build, { recursive: true })
  const libraries = ["-lssl", "-lcrypto"]
  for (const name of ["load", "ceiling", "tls"]) {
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
  const identity = Effect.runSync(Effect.flatMap(Certificates.authority(), ({ issue }) => issue("127.0.0.1")))
  writeFileSync(join(build, "identity.json"), JSON.stringify(identity))
  writeFileSync(join(build, "identity.pem"), `${identity.cert}\n${identity.key}`)
  for (const [major, packages] of [
    [3, "node_modules"],
    [4, "test/effect4/node_modules"]
  ]) {
    layOut(major, packages)
    if (against) layOut(`old-${major}`, packages, treeOf(against))
  }
}
