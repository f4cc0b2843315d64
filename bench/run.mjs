// npm run bench -- [names…] [--rounds N] [--only PATTERN] [--against COMMIT] [--write]
// Names choose workloads and bounds, and --only the subjects. --against runs another commit beside this tree. --write runs
// everything, against the last release, and updates the manual.
import { execFileSync, spawnSync } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { releases } from "../scripts/package/releases.mjs"
import { bounds } from "./suite/bounds.mjs"
import { chart } from "./suite/chart.mjs"
import { buildCommit, prepare, root } from "./suite/prepare.mjs"
import { comparison, machine, ratioTable, table } from "./suite/report.mjs"
import { measureThroughput } from "./suite/throughput.mjs"
import { workloads } from "./suite/workloads.mjs"

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "100" },
    only: { type: "string" },
    against: { type: "string" },
    write: { type: "boolean" }
  }
})
const against = values.against ?? (values.write ? releases.at(-1) : undefined)
const settings = { against, rounds: Number(values.rounds), only: values.only && new RegExp(values.only) }
const known = [...Object.keys(workloads), ...Object.keys(bounds)]
if (positionals.some((name) => !known.includes(name))) throw new Error(`Choose from ${known.join(", ")}`)
if (!(settings.rounds >= 1)) throw new Error("--rounds takes a count")
if (values.write && (positionals.length > 0 || settings.only || settings.rounds < 100))
  throw new Error("--write takes the whole suite, and 100 rounds or more")

// What needs the network comes first. The servers, some of them on Bun, run in a namespace that has none.
if (process.env.BENCH_IS_PREPARED === undefined) {
  if (against) buildCommit(against)
  prepare(against)
  const env = { ...process.env, BENCH_IS_PREPARED: "1" }
  process.exit(
    spawnSync("sh", [join(root, "scripts/in-namespace.sh"), ...process.argv], { env, stdio: "inherit" })
      .status ?? 1
  )
}

const [measured, boundRows] = [[], []]
for (const name of positionals.length > 0 ? positionals : known) {
  console.error(`Measuring ${name}`)
  if (name in bounds) boundRows.push(...(await bounds[name](settings)))
  else measured.push([workloads[name], await measureThroughput(workloads[name], settings)])
  // A whole run is long, so each row is shown when it is ready.
  if (name in workloads) console.error(ratioTable(measured).split("\n").at(-1))
}

const sections = {
  machine: machine(settings.rounds),
  ...(measured.length > 0 && {
    ratios: ratioTable(measured),
    platform: comparison("Against `@effect/platform-node`", measured, ({ others }, major) =>
      others.find((name) => name === `platform${major + 3}`)
    ),
    ...(against && {
      release: comparison(
        values.write ? "Against version 0.2" : `Against ${against}`,
        measured,
        ({ ours }, major) => `old-${ours[major]}`
      )
    })
  }),
  ...(boundRows.length > 0 && { bounds: table(["", "Effect 3", "Effect 4"], boundRows) })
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
