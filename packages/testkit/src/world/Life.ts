// One run of a program. All that it does later passes through here, so that it can be paused, or stopped dead.
import { type Cancel, forgetFibersOf, type Processor } from "../runtime/processor.js"
import type { Defects } from "../runtime/defects.js"
import type { Events } from "./Events.js"
import type { Timeline } from "./Timeline.js"

export class Life implements Processor {
  #state: "running" | "paused" | "dead" = "running"
  readonly #held: Array<() => void> = []
  readonly #timers = new Set<Cancel>()
  readonly #mourners: Array<() => void> = []

  constructor(
    private readonly timeline: Timeline,
    readonly host: string,
    private readonly events: Events,
    /** Undefined if a defect in its fibers is no failure of the run. */
    readonly defects: Defects | undefined
  ) {}

  readonly #describeFiber = (): string => `At ${(this.now() / 1000).toFixed(3)}s a fiber on ${this.host}`

  mayStep(fiber: object): boolean {
    this.defects?.watch(fiber, this.#describeFiber)
    return this.#state === "running" && !this.timeline.holdsFibers
  }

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
    this.timeline.soon(() => this.run(task), this.host)
  }

  after(millis: number, task: () => void): Cancel {
    let isWanted = true
    this.events.sleeping(millis)
    const stop = this.timeline.after(
      millis,
      () => {
        this.#timers.delete(stop)
        this.run(() => isWanted && task())
      },
      this.host
    )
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

  whenDead(task: () => void): void {
    this.#mourners.push(task)
  }

  die(): void {
    this.#state = "dead"
    for (const stop of this.#timers) stop()
    forgetFibersOf(this)
    for (const task of this.#mourners.splice(0)) task()
  }
}
