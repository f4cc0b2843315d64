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

/** The ratio of rates, and in brackets that of work for a CPU second. */
const cell = (results, subject, peer) => {
  const [rate, work] = [against(results, subject, peer), against(results, peer, subject, "cpu")]
  return rate === undefined ? "" : `${times(rate.median)} (${times(work.median)})`
}

const majors = [0, 1]

export const ratioTable = (measured) =>
  table(
    ["Workload", "Against", "Effect 3", "Effect 4", "`Bun.listen`", "Plain C", "Noise", "The peer's rate"],
    measured.map(([{ ours, peerName, peers, title }, results]) => [
      title,
      peerName,
      ...majors.map((major) => cell(results, ours[major], peers[major])),
      ...["bun-bun", "c", "again"].map((name) => cell(results, name, peers[0])),
      `${figure(median(results[peers[0]].rates))} a second`
    ])
  )

/** Ours against the subjects that `other` names, in the rows that have any. */
export const comparison = (heading, measured, other) =>
  table(
    [heading, "Effect 3", "Effect 4"],
    measured
      .map(([workload, results]) => [
        workload.title,
        ...majors.map((major) => cell(results, workload.ours[major], other(workload, major)))
      ])
      .filter(([, ...cells]) => cells.some(Boolean))
  )

export const machine = (rounds) =>
  `${rounds} rounds on ${cpus()[0].model.trim()} (${cpus().length} cores), Linux ${release().split("-")[0]}, Node ${process.versions.node}.`
