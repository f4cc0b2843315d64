// A timeline with a time of its own, which jumps to the next timer whenever all is at rest.
import { performance } from "node:perf_hooks"
import { afterReal } from "../model/eventLoop.js"
import type { Processor } from "../model/runtime.js"
import { type Cancel, Timeline } from "./Timeline.js"

interface Timer {
  readonly at: number
  readonly owner?: string | undefined
  task: (() => void) | undefined
}

// In real milliseconds, how long a deadlock must last: always, and if real work may yet wake the program.
const proof = { quiet: 20, busy: 2000 }

export class VirtualTimeline extends Timeline {
  /** Told when nothing can ever happen again. */
  onDeadlock: (() => void) | undefined = undefined
  /** In microseconds, which add up exactly. */
  #time = 0
  /** The next is last. */
  readonly #timers: Array<Timer> = []
  #hasBegun = false
  readonly #holds = new Set<{ readonly by: Processor }>()
  #limit: Timer | undefined = undefined
  #stuck: { readonly since: number; timer: Cancel | undefined } | undefined = undefined

  begin(): void {
    this.realWork.look(false)
    this.#hasBegun = true
    this.watch()
  }

  override now(): number {
    return this.#time / 1000
  }

  override soon(task: () => void, owner?: string): void {
    this.#unstick()
    super.soon(task, owner)
  }

  override after(millis: number, task: () => void, owner?: string): Cancel {
    if (millis === Infinity) return () => {}
    const timer: Timer = { at: this.#time + Math.max(0, Math.round(millis * 1000)), owner, task }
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

  override limit(millis: number, task: () => void): void {
    this.#limit = { at: millis * 1000, task }
  }

  /** Time stands still until this is cancelled, but for while the holder is paused or dead. */
  hold(by: Processor): Cancel {
    const hold = { by }
    this.#holds.add(hold)
    return () => {
      this.#holds.delete(hold)
      this.#unstick()
      this.watch()
    }
  }

  protected override get mindsRest(): boolean {
    return !this.isStopped
  }

  protected override onRest(): void {
    if (!this.#hasBegun || this.isStopped || [...this.#holds].some(({ by }) => by.isRunning)) return
    if (this.#timers.length === 0) return this.#proveDeadlock()
    const [next, limit] = [this.#timers.at(-1)!.at, this.#limit]
    if (limit !== undefined && next > limit.at) {
      this.#limit = undefined
      return this.soon(limit.task!)
    }
    this.#time = next
    while (this.#timers.at(-1)?.at === this.#time) {
      const timer = this.#timers.pop()!
      this.soon(() => {
        const { task } = timer
        timer.task = undefined
        task?.()
      }, timer.owner)
    }
  }

  #proveDeadlock(): void {
    const stuck = (this.#stuck ??= { since: performance.now(), timer: undefined })
    if (stuck.timer !== undefined) return
    if (performance.now() - stuck.since < (this.realWork.mayWake ? proof.busy : proof.quiet)) {
      stuck.timer = afterReal(proof.quiet, () => {
        stuck.timer = undefined
        this.realWork.look(false)
        this.watch()
      })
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
