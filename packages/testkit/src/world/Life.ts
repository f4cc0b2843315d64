// One run of a program. All that it does later passes through here, so that it can be paused, or stopped dead.
import { type Cancel, forgetFibersOf, type Processor } from "../model/runtime.js"
import type { Timeline } from "./Timeline.js"

export class Life implements Processor {
  #state: "running" | "paused" | "dead" = "running"
  readonly #held: Array<() => void> = []
  readonly #timers = new Set<Cancel>()

  constructor(private readonly timeline: Timeline) {}

  get isRunning(): boolean {
    return this.#state === "running"
  }

  now(): number {
    return this.timeline.now()
  }

  run(task: () => void): void {
    if (this.#state === "running") task()
    else if (this.#state === "paused") this.#held.push(task)
  }

  soon(task: () => void): void {
    this.timeline.soon(() => this.run(task))
  }

  after(millis: number, task: () => void): Cancel {
    let isWanted = true
    const stop = this.timeline.after(millis, () => {
      this.#timers.delete(stop)
      this.run(() => isWanted && task())
    })
    this.#timers.add(stop)
    return () => {
      isWanted = false
      if (this.#timers.delete(stop)) stop()
    }
  }

  pause(): void {
    if (this.#state === "running") this.#state = "paused"
  }

  resume(): void {
    if (this.#state !== "paused") return
    this.#state = "running"
    for (const task of this.#held.splice(0)) this.soon(task)
  }

  die(): void {
    this.#state = "dead"
    for (const stop of this.#timers) stop()
    forgetFibersOf(this)
  }
}
