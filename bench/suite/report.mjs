// The results as Markdown.
import { cpus, release } from "node:os"
import { median, paired } from "./statistics.mjs"

export const figure = (value) =>
  value.toLocaleString("en", { minimumSignificantDigits: value < 100 ? 3 : 1, maximumSignificantDigits: 3 })

const times = (value) => value.toFixed(value < 10 ? 2 : 1)

export const spread = ({ high, low, median: middle }) => `${times(middle)}× (${times(low)}–${times(high)})`

export const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")

export const against = (results, subject, peer, field = "rates") =>
  results[subject] && results[peer] && paired(results[subject][field], results[peer][field])

const cell = (ratio) => (ratio === undefined ? "" : spread(ratio))

export const ratioTable = (measured) =>
  table(
    ["Workload", "Against", "Target on 3 / 4", "Effect 3", "Effect 4", "Plain C", "CPU µs: peer, 3, 4"],
    measured.map(([{ peer, peerName, targets, title }, results]) => [
      title,
      peerName,
      targets.map((target) => `${target}×`).join(" / "),
      ...targets.map((target, index) => {
        const ratio = against(results, `sockstate${index + 3}`, peer)
        return cell(ratio) + (ratio?.median < target ? ", **missed**" : "")
      }),
      cell(against(results, "c", peer)),
      [peer, "sockstate3", "sockstate4"]
        .map((name) => results[name] && figure(median(results[name].cpu) * 1e6))
        .join(", ")
    ])
  )

export const platformTable = (measured) =>
  table(
    ["Against `@effect/platform-node`", "Effect 3", "Effect 4"],
    measured
      .filter(([{ others }]) => others.length > 0)
      .map(([{ title }, results]) => [
        title,
        ...[3, 4].map((major) => cell(against(results, `sockstate${major}`, `platform${major}`)))
      ])
  )

const names = {
  sockstate3: "sockstate, Effect 3",
  sockstate4: "sockstate, Effect 4",
  platform3: "platform-node, Effect 3",
  platform4: "platform-node, Effect 4",
  bun: "Bun.listen",
  c: "Plain C"
}

export const detailTable = (measured) =>
  table(
    ["Workload", "Server", "Messages a second", "CPU µs a message", "Syscalls a message", "p99 µs"],
    measured.flatMap(([{ peerName, title }, results]) =>
      Object.entries(results).map(([name, { cpu, p99, rates, syscalls }], index) => [
        index === 0 ? title : "",
        names[name] ?? peerName,
        figure(median(rates)),
        figure(median(cpu) * 1e6),
        syscalls === undefined ? "not counted" : figure(syscalls),
        median(p99) > 0 ? figure(median(p99) * 1e6) : ""
      ])
    )
  )

export const machine = (rounds) =>
  `${rounds} rounds on ${cpus()[0].model.trim()} (${cpus().length} cores), Linux ${release().split("-")[0]}, Node ${process.versions.node}.`
