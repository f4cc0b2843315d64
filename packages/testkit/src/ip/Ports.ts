import { Errno } from "../model/linux.js"

const firstEphemeral = 32_768
export const ephemeralCount = 28_232

interface Holder {
  readonly isRemnant: boolean
  hasLapsed(): boolean
}

/** The sockets of one protocol that hold each port, newest first. */
export class Ports<S extends Holder> {
  readonly #holders = new Map<number, ReadonlyArray<S>>()
  #next: number

  constructor(start: number) {
    this.#next = start
  }

  at(port: number): ReadonlyArray<S> {
    const holders = this.#holders.get(port) ?? []
    for (const sock of holders) if (sock.hasLapsed()) this.remove(port, sock)
    return this.#holders.get(port) ?? []
  }

  all(): Array<S> {
    return [...this.#holders.values()].flat()
  }

  add(port: number, sock: S): void {
    this.#holders.set(port, [sock, ...this.at(port).filter((other) => other !== sock)])
  }

  remove(port: number, sock: S): void {
    const rest = this.#holders.get(port)?.filter((other) => other !== sock) ?? []
    if (rest.length === 0) this.#holders.delete(port)
    else this.#holders.set(port, rest)
  }

  /** A port that nothing holds; failing that, one that only ended connections do, as `tcp_tw_reuse` allows. */
  free(): number {
    for (const mayReuse of [false, true]) {
      for (let tried = 0; tried < ephemeralCount; tried++) {
        const port = firstEphemeral + (this.#next++ % ephemeralCount)
        const holders = this.at(port)
        if (!holders.every((sock) => mayReuse && sock.isRemnant)) continue
        this.#holders.delete(port)
        return port
      }
    }
    throw new Errno("EADDRNOTAVAIL")
  }
}
