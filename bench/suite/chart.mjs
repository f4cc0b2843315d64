// The ratios as an SVG bar chart. Each workload has its own scale, since they span 1× to 30×.
import { against } from "./report.mjs"

const series = [
  ["peer", "Node, or the npm addon", "#9aa0a6"],
  ["sockstate3", "sockstate, Effect 3", "#4c8fd6"],
  ["sockstate4", "sockstate, Effect 4", "#1b4f8a"],
  ["c", "Plain C", "#d9a441"]
]
const [left, widest, bar, top] = [230, 440, 13, 44]
const group = series.length * bar + 14

const label = (x, y, text, extra = "") =>
  `<text x="${x.toFixed(1)}" y="${y}" ${extra}>${text.replaceAll("`", "")}</text>`
const box = (x, y, width, height, fill) =>
  `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${height}" fill="${fill}"/>`

const bars = ([{ ours, peerName, peers, title }, results], row) => {
  const pairs = [
    [peers[0], peers[0]],
    [ours[0], peers[0]],
    [ours[1], peers[1]],
    ["c", peers[0]]
  ]
  const ratios = pairs.map(([subject, peer]) => against(results, subject, peer)?.median ?? 0)
  const y = top + row * group
  return [
    label(left - 10, y + 2 * bar + 2, title, `text-anchor="end" font-size="13"`),
    ...ratios.flatMap((ratio, index) => {
      if (ratio === 0) return []
      const width = (widest * ratio) / Math.max(...ratios)
      return [
        box(left, y + index * bar, width, bar - 2, series[index][2]),
        label(left + width + 5, y + index * bar + 10, index === 0 ? peerName : `${ratio.toFixed(2)}×`)
      ]
    })
  ]
}

export const chart = (measured) => {
  const [width, height] = [left + widest + 90, top + measured.length * group]
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11">`,
    `<title>Messages a second against the peer; longer is faster</title>`,
    box(0, 0, width, height, "white"),
    ...series.flatMap(([, name, fill], index) => [
      box(60 + index * 175, 14, 11, 11, fill),
      label(76 + index * 175, 24, name)
    ]),
    ...measured.flatMap(bars),
    "</svg>\n"
  ].join("\n")
}
