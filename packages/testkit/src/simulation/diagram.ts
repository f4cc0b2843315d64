// A run as a Mermaid sequence diagram.
import { type Delivery, Message, type Moment, type Remark } from "../record/entries.js"
import type { Journal } from "../record/Journal.js"
import { isWorthTelling } from "../record/story.js"
import { contentOf, fateOf, remarkText, stampOf } from "../record/wording.js"

// Mermaid draws at most 50,000 characters.
const limits = { rows: 250, characters: 45_000 }

// Mermaid takes several marks for its own, and any character may be written by its number.
const escape = (text: string): string =>
  text.replace(/[^\w .,:"[\]{}\\/*+=…-]/gu, (mark) => `#${mark.codePointAt(0)};`)

interface Row {
  readonly at: Moment
  readonly hosts: ReadonlyArray<string>
  /** Undefined for a note. */
  readonly arrow: string | undefined
  readonly text: () => string
}

const flags = { accept: "SYN-ACK", refuse: "RST", close: "FIN", reset: "RST" }

const labelOf = (message: Message): string => {
  const { name } = message.path.to
  const target = typeof name === "number" ? `port ${name}` : name
  if (message.kind === "connect") return `SYN to ${target}`
  if (message.kind === "datagram")
    return `datagram to ${target} ${contentOf(message).replace(/^\d+ \w+ /, "")}`
  return message.kind === "write" ? contentOf(message) : flags[message.kind]
}

/** A message stands where it arrived or was lost. One that has done neither is dotted, and stands where it was sent. */
const arrowsOf = (delivery: Delivery): Array<Row> => {
  const { arrivals, host, isIgnored, loss, message } = delivery
  const hosts = [message.path.from.host, host]
  const text = (): string => labelOf(message)
  if (isIgnored) return []
  if (arrivals.length > 0) return arrivals.map((at) => ({ at, hosts, arrow: "->>", text }))
  if (loss !== undefined) return [{ at: loss.at, hosts, arrow: "-x", text }]
  return [{ at: message.at, hosts, arrow: "-->>", text: () => `${text()}: ${fateOf(delivery)}` }]
}

const notesOf = (remark: Remark): Array<Row> =>
  remark.kind === "call"
    ? []
    : [{ at: remark.at, hosts: remark.hosts, arrow: undefined, text: () => remarkText(remark) }]

export const diagramOf = (journal: Journal): string => {
  const entries = journal.entries.items
  const sent = entries.flatMap((entry) => (entry instanceof Message ? entry.deliveries : []))
  const rows = [
    ...entries.flatMap((entry) => (entry instanceof Message ? [] : notesOf(entry))),
    ...[...new Set([...journal.settled.items, ...sent])]
      .filter(({ message }) => isWorthTelling(journal, message))
      .flatMap(arrowsOf)
  ]
    .sort((a, b) => a.at.order - b.at.order)
    .slice(-limits.rows)
    .map((row) => ({ ...row, text: escape(stampOf(row.at.time) + row.text()) }))
  const sizeOf = ({ text }: { text: string }): number => text.length + "\n  Note over h10,h11: ".length
  for (let size = rows.reduce((sum, row) => sum + sizeOf(row), 0); size > limits.characters;)
    size -= sizeOf(rows.shift()!)
  const hosts = [...new Set(["main", ...rows.flatMap((row) => row.hosts)])]
  // A host may be called "end" or "loop".
  const id = (host: string): string => `h${hosts.indexOf(host)}`
  return [
    "sequenceDiagram",
    ...hosts.map((host) => `participant ${id(host)} as ${escape(host)}`),
    ...rows.map(({ arrow, hosts: ends, text }) => {
      const ids = ends.map(id)
      return `${arrow === undefined ? `Note over ${ids.join(",")}` : ids.join(arrow)}: ${text}`
    })
  ].join("\n  ")
}
