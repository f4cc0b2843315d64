// The IP packets of a run, each as it left its sender. They become bytes only if someone asks for the file.
import type { Place } from "../model/places.js"

interface Sent {
  /** In milliseconds. */
  readonly time: number
  /** The sender's name. */
  readonly host: string
  readonly from: Place
  readonly to: Place
  /** Never changed afterwards. */
  readonly data: Uint8Array
}

export interface Segment extends Sent {
  readonly flags: number
  /** These two go on counting beyond 32 bits. */
  readonly sequence: number
  readonly acknowledgement: number
}

export interface Datagram extends Sent {
  readonly tos: number
  readonly hops: number
}

export type Captured = Segment | Datagram

export const tcpFlags = { FIN: 1, SYN: 2, RST: 4, PSH: 8, ACK: 16 }

/** The oldest packets are dropped beyond this many bytes. */
const limit = 16 * 1024 * 1024

/** About what a packet costs in memory beside its payload. */
const overhead = 256

export class Capture {
  #packets: Array<Captured | undefined> = []
  #first = 0
  #size = 0
  #connections = 0

  constructor(readonly now: () => number) {}

  add(packet: Captured): void {
    this.#packets.push(packet)
    this.#size += packet.data.length + overhead
    // The newest stays, however large it is.
    while (this.#size > limit && this.#first < this.#packets.length - 1) {
      this.#size -= this.#packets[this.#first]!.data.length + overhead
      this.#packets[this.#first++] = undefined
    }
    if (2 * this.#first <= this.#packets.length) return
    this.#packets = this.#packets.slice(this.#first)
    this.#first = 0
  }

  /** Differs for each end of each connection, by which a reader tells apart two that had the same ports. */
  initialSequence(): number {
    return Math.imul(++this.#connections, 0x9e3779b1) >>> 0
  }

  get packets(): Array<Captured> {
    return this.#packets.slice(this.#first) as Array<Captured>
  }
}
