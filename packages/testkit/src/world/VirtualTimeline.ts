// A timeline with a time of its own, which jumps to the next timer whenever all is at rest.
import { performance } from "node:perf_hooks"
import { afterReal, isProcessBusy } from "../runtime/eventLoop.js"
import type { Processor } from "../runtime/processor.js"
import { RealWork } from "../runtime/RealWork.js"
import { type Cancel, Timeline } from "./Timeline.js"

interface Timer {
  readonly at: number
  readonly owner?: string | undefined
  task: (() => void) | undefined
}

// In real milliseconds, how long a deadlock must last: always, and if work outside the program might end it.
const proof = { quiet: 20, busy: 2000 }

export class VirtualTimeline extends Timeline {
  /** Told when nothing can ever happen again. */
  onDeadlock: (() => void) | undefined = undefined
  /** Whether any call waits on a socket. If none does, the program waits for something that cannot be seen. */
  hasWaitingCalls: () => boolean = () => false
  readonly #realWork = new RealWork()
  /** What the thread pool's callbacks have woken. It runs once the pool is idle, in the order in which the jobs began. */
  readonly #woken: Array<{
    readonly order: number
    readonly task: () => void
    readonly owner: string | undefined
  }> = []
  #awaitsPool = false
  /** In microseconds, which add up exactly. */
  #time = 0
  /** The next is last. */
  readonly #timers: Array<Timer> = []
  #hasBegun = false
  readonly #holds = new Set<{ readonly by: Processor }>()
  #limit: Timer | undefined = undefined
  #stuck: { since: number; timer: Cancel | undefined } | undefined = undefined

  begin(): void {
    this.#hasBegun = true
    this.watch()
  }

  override now(): number {
    return this.#time / 1000
  }

  override soon(task: () => void, owner?: string): void {
    this.#unstick()
    const order = this.#realWork.completing
    if (order === undefined || this.isStopped) return super.soon(task, owner)
    this.#woken.push({ order, task, owner })
    this.watch()
  }

  override enter<A>(task: () => A): A {
    this.#realWork.completing = undefined
    return this.#realWork.own(task)
  }

  override get holdsFibers(): boolean {
    return this.#realWork.completing !== undefined
  }

  protected override awaitRealWork(): boolean {
    this.#realWork.completing = undefined
    this.#awaitsPool ||= this.#realWork.waitForPool(() => {
      this.#awaitsPool = false
      this.watch()
    })
    if (this.#awaitsPool) return true
    const woken = this.#woken.splice(0).sort((a, b) => a.order - b.order)
    for (const { owner, task } of woken) super.soon(task, owner)
    return woken.length > 0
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

  /** In real milliseconds, how long nothing must have happened before the program counts as stuck. */
  #patience(): number {
    const { awaitsPromise, mayWake } = this.#realWork
    if (mayWake) return Infinity
    if (!isProcessBusy()) return awaitsPromise ? proof.busy : proof.quiet
    // A test runner's own timer must not hide that every fiber waits on a socket.
    return awaitsPromise || !this.hasWaitingCalls() ? Infinity : proof.busy
  }

  #proveDeadlock(): void {
    const stuck = (this.#stuck ??= { since: performance.now(), timer: undefined })
    if (stuck.timer !== undefined) return
    const patience = this.#patience()
    if (patience === Infinity) stuck.since = performance.now()
    if (performance.now() - stuck.since < patience) {
      stuck.timer = afterReal(proof.quiet, () => {
        stuck.timer = undefined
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
    this.#realWork.close()
    for (const { owner, task } of this.#woken.splice(0)) super.soon(task, owner)
    this.#unstick()
  }
}
