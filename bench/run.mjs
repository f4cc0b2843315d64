// npm run bench -- [names…] [--rounds N] [--only PATTERN] [--write]
// Names choose workloads and bounds, and --only the subjects. --write runs everything and updates the manual.
import { execFileSync } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { bounds } from "./suite/bounds.mjs"
import { chart } from "./suite/chart.mjs"
import { prepare, root } from "./suite/prepare.mjs"
import { detailTable, machine, platformTable, ratioTable, table } from "./suite/report.mjs"
import { measureThroughput } from "./suite/throughput.mjs"
import { workloads } from "./suite/workloads.mjs"

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "7" }, only: { type: "string" }, write: { type: "boolean" } }
})
const settings = { rounds: Number(values.rounds), only: values.only && new RegExp(values.only) }
const known = [...Object.keys(workloads), ...Object.keys(bounds)]
if (positionals.some((name) => !known.includes(name))) throw new Error(`Choose from ${known.join(", ")}`)
if (!(settings.rounds >= 1)) throw new Error("--rounds takes a count")
if (values.write && (positionals.length > 0 || settings.only || settings.rounds < 5))
  throw new Error("--write takes the whole suite, and five rounds or more")

prepare()
const [measured, boundRows] = [[], []]
for (const name of positionals.length > 0 ? positionals : known) {
  console.error(`Measuring ${name}`)
  if (name in bounds) boundRows.push(...(await bounds[name](settings)))
  else measured.push([workloads[name], await measureThroughput(workloads[name], settings)])
}

const sections = {
  machine: machine(settings.rounds),
  ...(measured.length > 0 && {
    ratios: ratioTable(measured),
    platform: platformTable(measured),
    details: detailTable(measured)
  }),
  ...(boundRows.length > 0 && { bounds: table(["", "Goal", "Effect 3", "Effect 4"], boundRows) })
}
console.log(Object.values(sections).join("\n\n"))

if (values.write) {
  const page = join(root, "docs/performance.md")
  const filled = readFileSync(page, "utf8").replace(
    /(<!-- (\w+) -->).*?(<!-- end -->)/gs,
    (_, open, name, close) => [open, sections[name], close].join("\n\n")
  )
  writeFileSync(page, filled)
  writeFileSync(join(root, "docs/performance.svg"), chart(measured))
  execFileSync(join(root, "node_modules/.bin/prettier"), ["--write", page])
}
