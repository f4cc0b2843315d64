// A timeline with a time of its own, which jumps to the next timer whenever all is at rest.
import { performance } from "node:perf_hooks"
import { afterReal } from "../model/eventLoop.js"
import { type Cancel, Timeline } from "./Timeline.js"

interface Timer {
  readonly at: number
  task: (() => void) | undefined
}

// In real milliseconds, how long a deadlock must last: always, and while real work may yet wake the program.
const proof = { quiet: 20, busy: 2000 }

export class VirtualTimeline extends Timeline {
  /** Told when nothing can ever happen again. */
  onDeadlock: (() => void) | undefined = undefined
  /** In microseconds, which add up exactly. */
  #time = 0
  /** The next is last. */
  readonly #timers: Array<Timer> = []
  /** One is there until the run begins. */
  #holds = 1
  #stuck: { readonly since: number; timer: Cancel | undefined } | undefined = undefined

  begin(): void {
    this.realWork.begin()
    this.#holds--
    this.watch()
  }

  override now(): number {
    return this.#time / 1000
  }

  override stamp(): string {
    return `[${(Math.floor(this.#time / 1000) / 1000).toFixed(3)}s] `
  }

  override soon(task: () => void): void {
    this.#unstick()
    super.soon(task)
  }

  override after(millis: number, task: () => void): Cancel {
    if (millis === Infinity) return () => {}
    const timer: Timer = { at: this.#time + Math.max(0, Math.round(millis * 1000)), task }
    this.#timers.splice(this.#firstDueBy(timer.at), 0, timer)
    this.#unstick()
    this.watch()
    return () => {
      if (timer.task === undefined) return
      timer.task = undefined
      const index = this.#timers.indexOf(timer, this.#firstDueBy(timer.at))
      if (index >= 0) this.#timers.splice(index, 1)
    }
  }

  #firstDueBy(time: number): number {
    let [low, high] = [0, this.#timers.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.#timers[middle]!.at > time) low = middle + 1
      else high = middle
    }
    return low
  }

  /** Time stands still until this is cancelled. */
  hold(): Cancel {
    this.#holds++
    return () => {
      this.#holds--
      this.#unstick()
      this.watch()
    }
  }

  protected override get mindsRest(): boolean {
    return !this.isStopped
  }

  protected override onRest(): void {
    if (this.#holds > 0 || this.isStopped) return
    if (this.#timers.length === 0) return this.#proveDeadlock()
    this.#time = this.#timers.at(-1)!.at
    while (this.#timers.at(-1)?.at === this.#time) {
      const timer = this.#timers.pop()!
      this.soon(() => {
        const { task } = timer
        timer.task = undefined
        task?.()
      })
    }
  }

  #proveDeadlock(): void {
    const stuck = (this.#stuck ??= { since: performance.now(), timer: undefined })
    if (stuck.timer !== undefined) return
    if (performance.now() - stuck.since < (this.realWork.mayWake ? proof.busy : proof.quiet)) {
      stuck.timer = afterReal(proof.quiet, () => ((stuck.timer = undefined), this.watch()))
      return
    }
    this.#unstick()
    this.onDeadlock?.()
    this.watch()
  }

  #unstick(): void {
    this.#stuck?.timer?.()
    this.#stuck = undefined
  }

  override stop(): void {
    super.stop()
    this.#unstick()
  }
}
