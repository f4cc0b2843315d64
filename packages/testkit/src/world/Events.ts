// What hosts do that can set off a fault: sending a message, and passing a point.
import type { Trigger } from "../model/planTypes.js"
import { Tally } from "./Tally.js"

export interface Message {
  /** The host that it goes to, if that is another. */
  readonly peer: string | undefined
  /** Valid only while listeners are told of its sending. */
  readonly data: Uint8Array
}

export interface Listener {
  onEvent(event: Trigger, message: Message | undefined): void
  /** A fiber of the program or of an app has begun to sleep. */
  onSleep?(millis: number): void
}

export class Events {
  /** In the order in which they are told. */
  readonly listeners: Array<Listener> = []
  readonly #sends = new Tally()
  readonly #points = new Tally()
  /** For each socket, the send that has not yet moved all its bytes. Its later attempts are the same send. */
  readonly #unfinished = new WeakMap<object, { readonly nth: number; readonly message: Message }>()

  #tell(event: Trigger, message?: Message): void {
    for (const listener of this.listeners) listener.onEvent(event, message)
  }

  /** Before each attempt to send. */
  sending(host: string, sock: object, message: Message): void {
    if (this.#unfinished.has(sock)) return
    const nth = this.#sends.add(host)
    this.#unfinished.set(sock, { nth, message })
    this.#tell({ host, event: "sending", nth }, message)
  }

  /** After the attempt that moved the last byte, or failed. */
  sent(host: string, sock: object): void {
    const { message, nth } = this.#unfinished.get(sock)!
    this.#unfinished.delete(sock)
    this.#tell({ host, event: "sent", nth }, message)
  }

  point(host: string, name: string): void {
    this.#tell({ host, event: "point", name, nth: this.#points.add(`${host}\0${name}`) })
  }

  sleeping(millis: number): void {
    for (const listener of this.listeners) listener.onSleep?.(millis)
  }
}
