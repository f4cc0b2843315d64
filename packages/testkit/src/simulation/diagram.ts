// A run as a Mermaid sequence diagram.
import type { Event } from "../world/Chronicle.js"

// Mermaid takes several marks for its own, and any character may be written by its number.
const escape = (text: string): string =>
  text.replaceAll("\\x22", '"').replace(/[^\w .,:"[\]{}\\/*+=…-]/gu, (mark) => `#${mark.codePointAt(0)};`)

export const diagramOf = (events: ReadonlyArray<Event>): string => {
  const hosts = [...new Set(["main", ...events.flatMap(({ from, to }) => [from, to])])]
  // A host may be called "end" or "loop".
  const id = (host: string): string => `h${hosts.indexOf(host)}`
  const lines = events.map(({ from, kind, stamp, text, to }) => {
    const where =
      kind === "note"
        ? `Note over ${[...new Set([from, to])].map(id).join(",")}`
        : `${id(from)}${kind === "lost" ? "-x" : "->>"}${id(to)}`
    return `${where}: ${escape(stamp + text)}`
  })
  return [
    "sequenceDiagram",
    ...hosts.map((host) => `participant ${id(host)} as ${escape(host)}`),
    ...lines
  ].join("\n  ")
}
