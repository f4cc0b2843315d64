// When things happen in the in-memory network: in the next turn, once all is at rest, or later on Effect's Clock.
import { signalInterrupt } from "@sockstate/core/siblings"
import type * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { nextTurn, RealWork } from "../model/eventLoop.js"
import type { Random } from "../model/Random.js"
import type { Cancel } from "../model/runtime.js"

export type { Cancel }

// Turns are microtasks, which a test clock waits for. A busy network must still let real timers run.
const turnsBetweenPauses = 256

export class Timeline {
  readonly #timers = new Set<Cancel>()
  readonly #resters: Array<() => void> = []
  #tasks: Array<() => void> = []
  #turns = 0
  #isTurnDue = false
  #isWatching = false
  protected readonly realWork = new RealWork()
  protected isStopped = false

  constructor(
    /** The clock around the network. */
    readonly clock: Clock.Clock,
    /** Picks each next task, if they are not to run in order. */
    private readonly shuffler: Random | undefined
  ) {}

  /** In milliseconds. */
  now(): number {
    return Effect.runSync(this.clock.currentTimeMillis)
  }

  /** What goes before a line of the trace. */
  stamp(): string {
    return ""
  }

  soon(task: () => void): void {
    this.#tasks.push(task)
    if (this.#isTurnDue) return
    this.#isTurnDue = true
    const schedule = ++this.#turns % turnsBetweenPauses === 0 ? nextTurn : queueMicrotask
    schedule(() => this.#turn())
  }

  #turn(): void {
    const { shuffler } = this
    const tasks = this.#tasks
    this.#isTurnDue = false
    if (shuffler === undefined) {
      this.#tasks = []
      for (const next of tasks) next()
    } else {
      // One that was added in this turn may come before one that has waited.
      for (let left = tasks.length; left > 0; left--) {
        const index = shuffler.below(tasks.length)
        const next = tasks[index]!
        tasks[index] = tasks.at(-1)!
        tasks.pop()
        next()
      }
    }
    this.watch()
  }

  after(millis: number, task: () => void): Cancel {
    if (this.isStopped) return () => {}
    const cancel = (): void => {
      if (this.#timers.delete(cancel)) signalInterrupt(timer)
    }
    this.#timers.add(cancel)
    const fire = (): void => void (this.#timers.delete(cancel) && task())
    const timer = Effect.runFork(Effect.map(this.clock.sleep(Duration.millis(millis)), fire))
    return cancel
  }

  /** Calls back once all that is due by this time has happened. It does not keep a run from a deadlock. */
  limit(millis: number, task: () => void): void {
    this.after(millis, () => this.atRest(task))
  }

  /** Calls back once nothing more can happen without time passing. Whoever asked last is told first. */
  atRest(task: () => void): void {
    this.#resters.push(task)
    this.watch()
  }

  protected get mindsRest(): boolean {
    return this.#resters.length > 0
  }

  /** Everything is at rest, and nobody waited for that. */
  protected onRest(): void {}

  protected watch(): void {
    if (this.#isWatching || this.#isTurnDue || !this.mindsRest) return
    this.#isWatching = true
    this.realWork.settle(
      () => !this.#isTurnDue,
      () => {
        this.#isWatching = false
        if (this.#isTurnDue) return
        const rester = this.#resters.pop()
        if (rester === undefined) return this.onRest()
        rester()
        this.watch()
      }
    )
  }

  stop(): void {
    this.isStopped = true
    for (const cancel of this.#timers) cancel()
  }
}
