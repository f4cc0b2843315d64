// What the runs so far have shown of a program: how long it takes, how long it sleeps, and what its hosts send.
import type { Trigger } from "../model/planTypes.js"
import type { Random } from "../model/Random.js"
import type { Listener, Message } from "../world/Events.js"
import { Tally } from "../world/Tally.js"
import type { World } from "../world/World.js"

/** An event, with what the search knows of it. */
export interface Sighting {
  readonly event: Trigger
  readonly peer: string | undefined
  /** Messages of one type have one shape. A point's is its name. */
  readonly shape: string
  /** In milliseconds: when it happened, and how long the host had not sent this shape to this peer. */
  readonly time: number
  readonly gap: number
}

const sampleBytes = 192
/** A word counts once it has been seen this often, which leaves out random identifiers. */
const commonWord = 3
const maxWords = 2000
const maxSightings = 20_000

export class Profile {
  /** In milliseconds, how long the program takes with no partition or crash. Undefined before the first run. */
  length: number | undefined = undefined
  /** The events of that run. */
  readonly sightings: Array<Sighting> = []
  /** How often each length of sleep was seen, by its power of two. */
  readonly #sleeps = new Map<number, number>()
  readonly #words = new Tally()

  constructor(private readonly hosts: ReadonlyArray<string>) {}

  /** Text has the shape of its words, less numbers and host names. Other bytes have that of their size and small tags. */
  #shapeOf(data: Uint8Array): string {
    const sample = data.subarray(0, sampleBytes)
    const printable = sample.reduce((count, byte) => count + Number(byte >= 0x20 && byte < 0x7f), 0)
    if (printable < 0.7 * sample.length) {
      const tags = [data[0], data[2], data[4]].map((byte) => (byte! < 16 ? byte : ""))
      return `${data.length < 32 ? data.length : 2 ** Math.floor(Math.log2(data.length))} ${tags.join()}`
    }
    const words = new Set(String.fromCharCode(...sample).match(/\b[A-Za-z_]{2,}\b(?!$)/g))
    const { counts } = this.#words
    const isCommon = (word: string): boolean =>
      (counts.size < maxWords || counts.has(word)) && this.#words.add(word) >= commonWord
    return [...words].filter((word) => !this.hosts.includes(word) && isCommon(word)).join(" ")
  }

  /** Learns from a run, and passes its events on. */
  listener(world: World, onSighting: (sighting: Sighting) => void): Listener {
    const isFirst = this.length === undefined
    const lastSeen = new Map<string, number>()
    const underWay = new WeakMap<Message, Pick<Sighting, "gap" | "shape">>()
    return {
      onSleep: (millis) => {
        const power = Math.round(Math.log2(millis))
        if (millis >= 1 && millis < Infinity) this.#sleeps.set(power, (this.#sleeps.get(power) ?? 0) + 1)
      },
      onEvent: (event, message) => {
        const time = world.timeline.now()
        let known = message && underWay.get(message)
        if (known === undefined) {
          const shape = message === undefined ? `point ${event.name}` : this.#shapeOf(message.data)
          const key = `${event.host}\0${message?.peer}\0${shape}`
          known = { shape, gap: time - (lastSeen.get(key) ?? -Infinity) }
          lastSeen.set(key, time)
          if (message !== undefined) underWay.set(message, known)
        }
        const sighting = { event, peer: message?.peer, time, ...known }
        if (isFirst && this.sightings.length < maxSightings) this.sightings.push(sighting)
        onSighting(sighting)
      }
    }
  }

  /** One of the lengths for which the program sleeps, such as a timeout or a period, of up to `most` milliseconds. */
  timer(random: Random, most: number): number | undefined {
    const powers = [...this.#sleeps.keys()].filter((power) => 2 ** power <= most).sort((a, b) => a - b)
    return powers.length === 0 ? undefined : 2 ** random.pick(powers)
  }
}
