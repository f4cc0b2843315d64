// Keeps the entries of a run's story, within fixed bounds.
import { headOf } from "../model/preview.js"
import {
  type Delivery,
  type Entry,
  headLength,
  Message,
  type Moment,
  type Path,
  type Remark,
  type Witness
} from "./entries.js"
import { Tail } from "./Tail.js"

const kept = { entries: 5000, upsets: 300, faults: 10, logs: 30, notes: 30 }

export class Journal implements Witness {
  readonly entries = new Tail<Entry>(kept.entries)
  /** In the order in which they arrived or were lost. */
  readonly settled = new Tail<Delivery>(kept.entries)
  // Each kind that matters long afterwards is also kept apart, so that no number of another kind pushes it out.
  readonly upsets = new Tail<Entry>(kept.upsets)
  readonly logs = new Tail<Entry>(kept.logs)
  readonly notes = new Tail<Entry>(kept.notes)
  readonly firstFaults: Array<Entry> = []
  readonly laterFaults = new Tail<Entry>(kept.faults)
  /** When the program ended. The connections that close after that are only being cleared away. */
  endedAt: Moment | undefined = undefined
  #moments = 0

  constructor(private readonly time: () => number | undefined) {}

  now(): Moment {
    return { time: this.time(), order: this.#moments++ }
  }

  end(): void {
    this.endedAt ??= this.now()
  }

  remark(kind: Remark["kind"], hosts: Remark["hosts"], text: Remark["text"], link?: Remark["link"]): void {
    const remark = { kind, at: this.now(), hosts, text, link }
    this.entries.push(remark)
    if (kind === "fault") this.onFault(remark)
    else if (kind !== "call") this[`${kind}s`].push(remark)
  }

  message(kind: Message["kind"], path: Path, data?: Uint8Array): Message {
    const message = new Message(this, kind, path)
    if (data !== undefined) {
      message.head = headOf(data, headLength)
      message.length = data.length
      if (kind === "datagram") message.written = data.length
    }
    this.entries.push(message)
    return message
  }

  onSettled(delivery: Delivery): void {
    this.settled.push(delivery)
  }

  onFault(entry: Entry): void {
    if (this.firstFaults.length < kept.faults) this.firstFaults.push(entry)
    else this.laterFaults.push(entry)
  }
}
