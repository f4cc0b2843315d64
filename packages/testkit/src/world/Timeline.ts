// When things happen in the in-memory network: in the next turn, or later on Effect's Clock.
import { signalInterrupt } from "@sockstate/core/siblings"
import type * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { setImmediate } from "node:timers"

export type Cancel = () => void

// Turns are microtasks, which a test clock waits for. A busy network must still let real timers run.
const turnsBetweenPauses = 256

export class Timeline {
  readonly #timers = new Set<Cancel>()
  #tasks: Array<() => void> = []
  #turns = 0
  #stopped = false

  constructor(private readonly clock: Clock.Clock) {}

  /** In milliseconds. */
  now(): number {
    return Effect.runSync(this.clock.currentTimeMillis)
  }

  soon(task: () => void): void {
    if (this.#tasks.push(task) > 1) return
    const schedule = ++this.#turns % turnsBetweenPauses === 0 ? setImmediate : queueMicrotask
    schedule(() => {
      const tasks = this.#tasks
      this.#tasks = []
      for (const next of tasks) next()
    })
  }

  after(millis: number, task: () => void): Cancel {
    if (this.#stopped) return () => {}
    const cancel = (): void => {
      if (this.#timers.delete(cancel)) signalInterrupt(timer)
    }
    this.#timers.add(cancel)
    const fire = (): void => void (this.#timers.delete(cancel) && task())
    const timer = Effect.runFork(Effect.map(this.clock.sleep(Duration.millis(millis)), fire))
    return cancel
  }

  stop(): void {
    this.#stopped = true
    for (const cancel of this.#timers) cancel()
  }
}
