// The record of a run: the trace of its calls, the journal that its story is told from, and its packets.
import { Capture } from "../record/Capture.js"
import type { Path, Remark } from "../record/entries.js"
import { Journal } from "../record/Journal.js"
import { tell } from "../record/story.js"
import { Tail } from "../record/Tail.js"
import { pathText, stampOf } from "../record/wording.js"
import type { Timeline } from "./Timeline.js"
import { VirtualTimeline } from "./VirtualTimeline.js"

/** Most runs pass and nobody reads their record, so a line may be a function, of values that never change. */
export type Text = string | (() => string)

export class Chronicle {
  readonly journal: Journal
  readonly capture: Capture
  readonly #lines = new Tail<{ readonly time: number | undefined; readonly text: Text }>(10_000)
  /** Lines show no other time than the virtual, so that a replay gives the same ones. */
  readonly #time: () => number | undefined

  constructor(timeline: Timeline) {
    this.#time = timeline instanceof VirtualTimeline ? () => timeline.now() : () => undefined
    this.journal = new Journal(this.#time)
    this.capture = new Capture(() => timeline.now())
  }

  get trace(): ReadonlyArray<string> {
    return this.#lines.items.map(
      ({ text, time }) => stampOf(time) + (typeof text === "string" ? text : text())
    )
  }

  /** A line of the trace alone. */
  log(text: Text): void {
    this.#lines.push({ time: this.#time(), text })
  }

  /** A line of both the trace and the story. */
  remark(kind: Remark["kind"], host: string, line: string): void {
    this.journal.remark(kind, [host], line)
    this.log(line)
  }

  /** A line of the story alone, about a connection. */
  aboutSocket(kind: Remark["kind"], path: Path, words: string): void {
    this.journal.remark(kind, [path.from.host], () => `${pathText(path)} ${words}`)
  }

  /** A change to a host or a link. There are few, and no number of lesser faults hides them. */
  upset(line: string, from: string, to: string = from, link?: Remark["link"]): void {
    this.journal.remark("upset", from === to ? [from] : [from, to], line, link)
    this.log(line)
  }

  story(): string {
    return tell(this.journal)
  }
}
