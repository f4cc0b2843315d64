// One line on a terminal that says how far a search has come. Logs and pipes get nothing.
import { performance } from "node:perf_hooks"

const millisBetweenUpdates = 200
const eraseLine = "\r\x1b[K"

export class Progress {
  readonly #start = performance.now()
  #shownAt: number | undefined = undefined

  show(text: string): void {
    const now = performance.now()
    if (!process.stderr.isTTY || now - (this.#shownAt ?? -Infinity) < millisBetweenUpdates) return
    this.#shownAt = now
    process.stderr.write(`${eraseLine}Network.explore: ${text} (${Math.floor((now - this.#start) / 1000)} s)`)
  }

  clear(): void {
    if (this.#shownAt !== undefined) process.stderr.write(eraseLine)
    this.#shownAt = undefined
  }
}
