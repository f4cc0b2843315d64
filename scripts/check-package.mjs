// Installs the package outside the checkout, each way that a user might, and runs the tour with its types checked.
import { execFileSync } from "node:child_process"
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"

const root = process.cwd()
const work = mkdtempSync(join(tmpdir(), "sockstate-package-"))
process.on("exit", () => rmSync(work, { recursive: true, force: true }))

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] })
const { devDependencies: versions, version } = JSON.parse(readFileSync("package.json", "utf8"))

const check = (name, effect, ...install) => {
  const app = join(work, name.replaceAll(/\W+/g, "-"))
  mkdirSync(app)
  writeFileSync(join(app, "package.json"), `{ "type": "module" }`)
  cpSync("examples/tour.ts", join(app, "tour.ts"))
  const tools = ["typescript", "@types/node"].map((tool) => `${tool}@${versions[tool]}`)
  run(app, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", effect, ...tools, ...install)
  process.stdout.write(
    run(app, "npx", "tsc", "--strict", "--module", "nodenext", "--types", "node", "--skipLibCheck", "tour.ts")
  )
  if (!run(app, "node", "tour.js").includes("BindError")) throw new Error(`${name}: the tour did not finish`)
  console.log(`ok: ${name}`)
}

run(root, "npm", "run", "-s", "pack", "--", "--pack-destination", work)
const tarball = join(work, `sockstate-${version}.tgz`)
const effect3 = `effect@${versions.effect}`
const effect4 = versions.effect4.replace("npm:", "")

check("tarball, Effect 3", effect3, tarball)
check("tarball, Effect 4, no scripts", effect4, tarball, "--ignore-scripts")
check("git URL, Effect 3", effect3, `git+file://${root}`)
