// The story of a run: its last events, after those earlier ones that may still matter.
import { type Entry, Message } from "./entries.js"
import type { Journal } from "./Journal.js"
import { counted, stampOf, textOf, when } from "./wording.js"

/** In lines. `unfolded` is how many of the very last entries keep a line of their own. */
const shown = { recent: 60, unfolded: 10, upsets: 60, late: 12 }

interface Line {
  readonly entry: Entry
  text: string
  readonly repeats: Array<Entry>
}

const lineOf = (entry: Entry, isBrief: boolean = true): Line => ({
  entry,
  text: textOf(entry, isBrief),
  repeats: []
})

/** A partition of several links at once becomes one line. */
const linesOf = (entries: ReadonlyArray<Entry>, isBrief: boolean = true): Array<Line> => {
  const lines: Array<Line> = []
  for (const entry of entries) {
    const last = lines.at(-1)
    const [before, link] = [last?.entry, entry].map((each) =>
      each instanceof Message ? undefined : each?.link
    )
    if (link !== undefined && link.change === before?.change && entry.at.time === last!.entry.at.time)
      last!.text += `, also ${link.ends}`
    else lines.push(lineOf(entry, isBrief))
  }
  return lines
}

/** What differs between repeats: times, descriptors, and the names that the kernel picks. */
const incidental = / at [\d.]+s|\(1\d{6}|:(#\d+|[3-6]\d{4})\b/g

/** A message's own bytes are never incidental. */
const likenessOf = ({ entry, text }: Line): string =>
  entry instanceof Message
    ? `${entry.head.join()} ${text.replace(incidental, "")}`
    : entry.kind === "log"
      ? text
      : text.replace(incidental, "")

/** Gathers heartbeats and retries into the line of their first, but never across an upset or a note. */
const fold = (lines: ReadonlyArray<Line>): Array<Line> => {
  const firsts = new Map<string, Line>()
  return lines.filter((line) => {
    if (line.entry.kind === "upset" || line.entry.kind === "note") {
      firsts.clear()
      return true
    }
    const likeness = likenessOf(line)
    const first = firsts.get(likeness)
    if (first === undefined) firsts.set(likeness, line)
    else first.repeats.push(line.entry)
    return first === undefined
  })
}

/** False for a connection that closes only because the program has ended. */
export const isWorthTelling = ({ endedAt }: Journal, { at, kind }: Entry): boolean =>
  (kind !== "close" && kind !== "reset") || at.order < (endedAt?.order ?? Infinity)

/** The answer to a SYN is told in the line of the SYN. */
const isAnswer = ({ kind }: Entry): boolean => kind === "accept" || kind === "refuse"

/** The longest run of last entries that fits once it is folded. */
const recentLines = (entries: ReadonlyArray<Entry>): Array<Line> => {
  if (entries.length <= shown.recent) return linesOf(entries, false)
  const last = linesOf(entries.slice(-shown.unfolded), false)
  const room = shown.recent - last.length
  const before = entries.slice(0, -shown.unfolded)
  // Backwards, so that only what will be shown is put into words.
  const seen = new Set<string>()
  let [start, count] = [before.length, 0]
  for (; start > 0; start--) {
    const entry = before[start - 1]!
    const isBreak = entry.kind === "upset" || entry.kind === "note"
    const likeness = isBreak ? undefined : likenessOf(lineOf(entry))
    if ((likeness === undefined || !seen.has(likeness)) && ++count > room) break
    if (likeness === undefined) seen.clear()
    else seen.add(likeness)
  }
  return [...fold(linesOf(before.slice(start))), ...last]
}

const inOrder = (a: Line, b: Line): number => a.entry.at.order - b.entry.at.order

/** Upsets, faults, logs and notes from before `start`, and the messages from then that arrived after it. */
const earlierLines = (journal: Journal, start: number): { lines: Array<Line>; isWhole: boolean } => {
  const { firstFaults, laterFaults, logs, notes, settled, upsets } = journal
  const isEarlier = ({ at }: Entry): boolean => at.order < start
  const allUpsets = linesOf(upsets.items.filter(isEarlier))
  const late = settled.items
    .filter(({ arrivals, message }) => isEarlier(message) && (arrivals.at(-1)?.order ?? -1) > start)
    .map(({ message }) => message)
    .filter((message) => !isAnswer(message))
  const lateLines = fold([...new Set(late)].map((message) => lineOf(message)).sort(inOrder))
  const isTold = new Set(lateLines.flatMap(({ entry, repeats }) => [entry, ...repeats]))
  const others = [...new Set([firstFaults, laterFaults.items, logs.items, notes.items].flat())]
    .filter((entry) => isEarlier(entry) && !isTold.has(entry))
    .map((entry) => lineOf(entry))
  const keepsAll = [upsets, laterFaults, logs, notes].every(({ count, items }) => count === items.length)
  return {
    lines: [...allUpsets.slice(-shown.upsets), ...lateLines.slice(-shown.late), ...others].sort(inOrder),
    isWhole: keepsAll && allUpsets.length <= shown.upsets && lateLines.length <= shown.late
  }
}

const printed = ({ entry, repeats, text }: Line): string => {
  const last = repeats.at(-1)
  const end = last?.at.time === undefined ? "" : `, the last${when(last.at)}`
  const more = last === undefined ? "" : ` (and ${counted(repeats.length, "more time")}${end})`
  return `\n  ${stampOf(entry.at.time)}${text.replaceAll("\n", "\n    ")}${more}`
}

export const tell = (journal: Journal): string => {
  const all = journal.entries.items
  const entries = all.filter((entry) => isWorthTelling(journal, entry) && !isAnswer(entry))
  const recent = recentLines(entries)
  const events = recent.map(printed).join("")
  if (all.length === journal.entries.count && recent[0]?.entry === entries[0])
    return recent.length === 0 ? "The network saw no events." : `The events:${events}`
  const { isWhole, lines } = earlierLines(journal, recent[0]?.entry.at.order ?? Infinity)
  if (lines.length === 0) return `The last events:${events}`
  const heading = `The earlier faults, logs and late messages${isWhole ? "" : ", with some left out"}:`
  return `${heading}${lines.map(printed).join("")}\nThe last events:${events}`
}
