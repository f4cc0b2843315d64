// Installs the package outside the checkout, each way that a user might, and tests it there.
import assert from "node:assert/strict"
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { folder, pinned, versions } from "./support/app.mjs"
import { checkBundlers } from "./package/bundlers.mjs"
import { isLong } from "./support/forms.mjs"
import { checkEditor } from "./package/editor.mjs"
import { checkLinks } from "./package/links.mjs"
import { checkLinters } from "./package/linters.mjs"
import { targets } from "./addon/prebuild.mjs"
import { checkRelease, releases, unpack } from "./package/releases.mjs"
import { check, npmInstall, run } from "./support/run.mjs"
import { docExamples, snippetsFor } from "./support/snippets.mjs"
import { nodeVersions, tool } from "./support/tools.mjs"
import { checkTypeTests, compileIn } from "./support/typeTests.mjs"

// The optional peer that `sockstate/effect4/http` needs.
const { dependencies: peers4 } = JSON.parse(readFileSync("test/effect4/package.json", "utf8"))
const platformNode4 = `@effect/platform-node@${peers4["@effect/platform-node"]}`

const node = (major) => tool(`node-${major}`)

const [packed] = await Promise.all([
  run(process.execPath, ["scripts/release.mjs"]),
  ...nodeVersions.map(node)
])
const tarball = packed.trim()
const trees = new Map()
for (const commit of releases) trees.set(commit, await unpack(commit))

const checkTypes = async (cwd, effect) => {
  // The orders and terminator examples need Effect 3 and further packages, and run in the checkout.
  for (const path of ["examples", "test/types", "tstyche.config.json"])
    cpSync(path, join(cwd, path), {
      recursive: true,
      filter: (from) => !/(dist|orders|terminator\.ts)$/.test(from)
    })
  for (const [name, code] of [...snippetsFor(effect), ...docExamples()])
    writeFileSync(join(cwd, "examples", name), code)
  for (const name of ["inferred.ts", "inferredAlone.ts"])
    cpSync(join("test/package", name), join(cwd, "examples", name))
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    types: ["node"],
    declaration: true,
    outDir: "dist"
  }
  writeFileSync(join(cwd, "examples/tsconfig.json"), JSON.stringify({ compilerOptions }))
  await compileIn(cwd, "examples")
}

const checkExamples = async (app, major) => {
  const env = { SOCKSTATE_APP: app, SOCKSTATE_NODE: await node(major), SOCKSTATE_SEEDS: 1000 }
  await run("vitest", ["run", "--project=effect3-slow", "test/examples", "test/activation"], { env })
  await run("sh", ["scripts/in-namespace.sh", "vitest", "run", "--project=namespace", "test/examples"], {
    env
  })
}

const checkApp = async ({ effect, installer, install, major }) => {
  const cwd = folder(installer)
  const name = `${installer}, Effect ${effect}`
  await install(cwd, tarball, ...pinned("typescript", "@types/node", "tstyche", "fast-check"))
  const suites = ["installed.mjs", "handOver.mjs"]
  for (const suite of suites) cpSync(join("test/package", suite), join(cwd, suite))
  for (const each of isLong ? nodeVersions : [major, major + 2])
    await check(`${name}, Node ${each}: conformance and hand-overs`, async () => {
      for (const suite of suites) await run(await node(each), [suite], { cwd })
    })
  await check(`${name}: snippets and examples compile`, () => checkTypes(cwd, effect))
  await check(`${name}: an editor shows documentation, types and sources`, () => checkEditor(cwd, effect))
  await check(`${name}, Node ${major}: stack traces lead to the sources`, async () => {
    cpSync("test/package/stackTrace.mjs", join(cwd, "stackTrace.mjs"))
    await run(await node(major), ["--enable-source-maps", "stackTrace.mjs"], { cwd })
  })
  for (const [commit, tree] of trees)
    await check(`${name}: what was written against ${commit} compiles and opens`, () =>
      checkRelease(tree, cwd, effect)
    )
  // `npm test` has run the rest on Effect 3.
  if (effect === 3 && !isLong) return check(`${name}: the tour runs`, () => runTour(cwd))
  await check(`${name}: type tests`, () => checkTypeTests(cwd, isLong))
  await check(`${name}, Node ${major}: the examples run`, () => checkExamples(cwd, major))
}

const runTour = (cwd, command = process.execPath, ...args) => {
  cpSync("examples/dist/tour.js", join(cwd, "tour.js"))
  return run(command, [...args, "tour.js"], { cwd })
}

const checkAddons = async () => {
  const cwd = folder("addons")
  await npmInstall(cwd, tarball, versions.effect4.replace("npm:", ""), ...pinned("fast-check"))
  const prebuilt = join(cwd, "node_modules/sockstate/dist/addon/prebuilt")
  assert.deepEqual(
    readdirSync(prebuilt),
    Object.keys(targets)
      .map((name) => `${name}.node`)
      .toSorted()
  )

  await check("npx sockstate check", async () =>
    assert.match(await run("npx", ["--no-install", "sockstate", "check"], { cwd }), /passed, 0 failed/)
  )

  await check("the main entry's types need no @types/node", async () => {
    writeFileSync(
      join(cwd, "bare.ts"),
      `import { Tls } from "sockstate"\nTls.connect("a:1", { node: { minVersion: "TLSv1.3" } })`
    )
    const compilerOptions = { strict: true, module: "nodenext", types: [], noEmit: true, skipLibCheck: true }
    writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["bare.ts"] }))
    await run("tsc", ["-p", cwd])
  })

  cpSync("test/package/installed.mjs", join(cwd, "installed.mjs"))

  await check("arm64 under qemu: the tour; in the long form, conformance and bridges", async () => {
    const [qemu, ...args] = ["qemu-aarch64-static", "-L", "/usr/aarch64-linux-gnu", await node("arm64")]
    await runTour(cwd, qemu, ...args)
    if (isLong) await run(qemu, [...args, "--test-skip-pattern=in memory", "installed.mjs"], { cwd })
  })

  await check("without a prebuilt addon, the error names the command that builds one", async () => {
    rmSync(prebuilt, { recursive: true })
    const failure = await runTour(cwd).then(() => "", String)
    const [, script] = /then run: node (\S+build\.mjs)/.exec(failure) ?? assert.fail(`No cure in: ${failure}`)
    // The git URL builds from source too.
    if (!isLong) return assert.ok(existsSync(script))
    await run(process.execPath, [script], { cwd })
    await runTour(cwd)
  })
}

const checkRunners = async () => {
  const cwd = folder("runners")
  await npmInstall(cwd, "--ignore-scripts", tarball, "jest@30", ...pinned("effect", "vitest"))
  for (const name of ["a", "b", "c"]) cpSync("test/package/underRunner.mjs", join(cwd, `${name}.test.js`))
  const jest = ["--experimental-vm-modules", "node_modules/jest/bin/jest.js", "--runInBand", "--transform={}"]
  await run(process.execPath, jest, { cwd })
  await run("node_modules/.bin/vitest", ["run", "--globals", "--pool=vmForks", "--no-file-parallelism"], {
    cwd
  })
}

await check("publint and are-the-types-wrong", () =>
  Promise.all([run("publint", ["run", "--strict", tarball]), run("attw", ["--profile=esm-only", tarball])])
)

await Promise.all([
  checkApp({
    effect: 3,
    major: 20,
    installer: "npm",
    install: (cwd, ...names) =>
      npmInstall(
        cwd,
        "--ignore-scripts",
        ...names,
        ...pinned("effect", "@effect/platform", "@effect/platform-node", "@effect/schema", "@effect/cluster")
      )
  }),
  checkApp({
    effect: 4,
    major: 24,
    installer: "pnpm",
    install: (cwd, ...names) =>
      run(
        "pnpm",
        ["add", "--ignore-scripts", ...names, versions.effect4.replace("npm:", ""), platformNode4],
        { cwd }
      )
  }),
  check("a git URL builds from source, and runs the tour", async () => {
    const cwd = folder("git")
    await npmInstall(cwd, `git+file://${process.cwd()}`, ...pinned("effect"))
    await runTour(cwd)
  }),
  check("the manual in the tarball has no dead link", () => checkLinks(tarball)),
  checkAddons(),
  checkBundlers(tarball),
  isLong && check("the lint plugin loads in ESLint and oxlint", () => checkLinters(tarball)),
  isLong && check("jest --runInBand and vitest vmForks make sockets in every file", checkRunners)
])
