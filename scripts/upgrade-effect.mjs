// Moves the checkout to the newest release of each Effect major, and rewrites the lock file.
import { execSync } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"

const newest = (major) =>
  [JSON.parse(execSync(`npm view effect@${major} version --json`))].flat().toSorted(byVersion).at(-1)
const byVersion = (a, b) => a.localeCompare(b, "en", { numeric: true })
const versions = { 3: newest(3), 4: newest(4) }

for (const file of [
  "package.json",
  "test/effect4/package.json",
  "test/vitest3/package.json",
  "test/vitest4/package.json"
]) {
  const pinned = /("effect4?": "(?:npm:effect@)?)([34])\.[\d.]+"/g
  writeFileSync(
    file,
    readFileSync(file, "utf8").replace(pinned, (_, start, major) => `${start}${versions[major]}"`)
  )
}
const { devDependencies } = JSON.parse(readFileSync("package.json", "utf8"))
execSync(`npx -y pnpm@${devDependencies.pnpm} install --no-frozen-lockfile --ignore-scripts`, {
  stdio: "inherit"
})
