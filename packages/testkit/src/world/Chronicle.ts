// The record of a run: the trace, the faults in it, and the packets between hosts.
import type { Timeline } from "./Timeline.js"

/** A packet, or else something that befell one host or two. */
export interface Event {
  readonly stamp: string
  readonly kind: "arrived" | "lost" | "note"
  readonly from: string
  readonly to: string
  readonly text: string
}

/** The latest items of many. */
class Tail<A> {
  #items: Array<A> = []
  count = 0

  constructor(private readonly limit: number) {}

  push(item: A): void {
    this.count++
    if (this.#items.push(item) === 2 * this.limit) this.#items = this.#items.slice(this.limit)
  }

  get items(): Array<A> {
    return this.#items.slice(-this.limit)
  }
}

interface Fault {
  /** Its place in the trace. */
  readonly index: number
  readonly line: string
}

const shown = { lines: 60, upsets: 30, faults: 10 }

export class Chronicle {
  readonly #lines = new Tail<string>(10_000)
  // Mermaid draws at most 50,000 characters.
  readonly #events = new Tail<Event>(250)
  readonly #upsets = new Tail<Fault>(shown.upsets)
  readonly #firstFaults: Array<Fault> = []
  readonly #faults = new Tail<Fault>(shown.faults)

  constructor(private readonly timeline: Timeline) {}

  get trace(): ReadonlyArray<string> {
    return this.#lines.items
  }

  get events(): ReadonlyArray<Event> {
    return this.#events.items
  }

  log(line: string): void {
    this.#lines.push(this.timeline.stamp() + line)
  }

  /** A fault of one call or datagram. `alone` says it without the lines around it. */
  fault(line: string, alone: string = line): void {
    const fault = { index: this.#lines.count, line: `${this.timeline.stamp()}fault: ${alone}` }
    if (this.#firstFaults.length < shown.faults) this.#firstFaults.push(fault)
    else this.#faults.push(fault)
    this.log(`fault: ${line}`)
  }

  /** A change to a host or a link. There are few, and no number of lesser faults hides them. */
  upset(line: string, from: string, to: string = from): void {
    this.#upsets.push({ index: this.#lines.count, line: this.timeline.stamp() + line })
    this.event("note", from, to, line)
    this.log(line)
  }

  event(kind: Event["kind"], from: string, to: string, text: string): void {
    this.#events.push({ stamp: this.timeline.stamp(), kind, from, to, text })
  }

  /** The end of the trace, after the faults that came before it. */
  story(): string {
    const list = (heading: string, lines: ReadonlyArray<string>): string => [heading, ...lines].join("\n  ")
    const start = this.#lines.count - shown.lines
    const calls = list(
      start > 0 ? `The last ${shown.lines} calls:` : "The calls:",
      this.trace.slice(-shown.lines)
    )
    const earlier = [...this.#upsets.items, ...this.#firstFaults, ...this.#faults.items]
      .filter(({ index }) => index < start)
      .sort((a, b) => a.index - b.index)
      .map(({ line }) => line)
    const more =
      Math.max(0, this.#upsets.count - shown.upsets) + Math.max(0, this.#faults.count - shown.faults)
    if (earlier.length === 0) return calls
    return `${list(more > 0 ? `Earlier faults, with ${more} left out:` : "Earlier faults:", earlier)}\n${calls}`
  }
}
