// Installs the package outside the checkout, each way that a user might, and tests it there.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { npmInstall, run } from "./package/run.mjs"
import { snippetsFor } from "./package/snippets.mjs"

const work = mkdtempSync(join(tmpdir(), "sockstate-package-"))
process.on("exit", () => rmSync(work, { recursive: true, force: true }))

const { devDependencies: versions, version } = JSON.parse(readFileSync("package.json", "utf8"))
const pinned = (...names) => names.map((name) => `${name}@${versions[name]}`)
const tarball = join(work, `sockstate-${version}.tgz`)
const nodeVersions = [20, 22, 24, 26]

const check = async (name, steps) => {
  const began = Date.now()
  await steps()
  console.log(`ok: ${name} (${Math.round((Date.now() - began) / 1000)} s)`)
}

const folder = (name) => {
  const path = join(work, name)
  mkdirSync(path)
  writeFileSync(join(path, "package.json"), `{ "type": "module" }`)
  return path
}

const nodes = folder("nodes")
const node = (major) => join(nodes, `node_modules/node${major}/bin/node`)

const checkTypes = async (cwd, effect) => {
  for (const path of ["examples", "test/types", "tstyche.config.json"])
    cpSync(path, join(cwd, path), { recursive: true, filter: (from) => !from.endsWith("dist") })
  for (const [name, code] of snippetsFor(effect)) writeFileSync(join(cwd, "examples", name), code)
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    types: ["node"],

    outDir: "dist"
  }
  writeFileSync(join(cwd, "examples/tsconfig.json"), JSON.stringify({ compilerOptions }))
  await run("node_modules/.bin/tsc", ["-p", "examples"], { cwd })
  await run(process.execPath, ["test/types/generate.mjs"], { cwd })
  await run("node_modules/.bin/tstyche", [], { cwd })
}

const checkExamples = async (app, major) => {
  const env = { SOCKSTATE_APP: app, SOCKSTATE_NODE: node(major) }
  await run("vitest", ["run", "--project=effect3", "test/examples", "test/activation"], { env })
  await run("sh", ["scripts/in-namespace.sh", "vitest", "run", "--project=namespace", "test/examples"], {
    env
  })
}

const checkApp = async ({ effect, installer, install, major }) => {
  const cwd = folder(installer)
  const name = `${installer}, Effect ${effect}`
  await install(cwd, tarball, ...pinned("typescript", "@types/node", "tstyche", "fast-check"))
  cpSync("test/package/installed.mjs", join(cwd, "installed.mjs"))
  for (const each of nodeVersions)
    await check(`${name}, Node ${each}: conformance and bridges`, () =>
      run(node(each), ["installed.mjs"], { cwd })
    )
  await check(`${name}: type tests, snippets and examples compile`, () => checkTypes(cwd, effect))
  await check(`${name}, Node ${major}: the examples run`, () => checkExamples(cwd, major))
}

await Promise.all([
  run("npm", ["run", "-s", "pack", "--", "--pack-destination", work]),
  npmInstall(
    nodes,
    "--no-bin-links",
    ...nodeVersions.map((major) => `node${major}@npm:node-linux-${process.arch}@${major}`)
  )
])

await Promise.all([
  checkApp({
    effect: 3,
    major: 20,
    installer: "npm",
    install: (cwd, ...names) =>
      npmInstall(cwd, "--ignore-scripts", ...names, ...pinned("effect", "@effect/platform", "@effect/schema"))
  }),
  checkApp({
    effect: 4,
    major: 24,
    installer: "pnpm",
    install: (cwd, ...names) =>
      run("pnpm", ["add", "--ignore-scripts", ...names, versions.effect4.replace("npm:", "")], { cwd })
  }),
  check("a git URL builds from source, and runs the tour", async () => {
    const cwd = folder("git")
    cpSync("examples/dist/tour.js", join(cwd, "tour.js"))
    await npmInstall(cwd, `git+file://${process.cwd()}`, ...pinned("effect"))
    await run(process.execPath, ["tour.js"], { cwd })
  })
])
