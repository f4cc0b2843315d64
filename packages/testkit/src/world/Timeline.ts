// When things happen in the in-memory network: in the next turn, once all is at rest, or later on Effect's Clock.
import { signalInterrupt } from "@sockstate/core/siblings"
import type * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { nextTurn, Settler } from "../runtime/eventLoop.js"
import type { Cancel } from "../runtime/processor.js"
import type { TaskQueue } from "./TaskQueue.js"

export type { Cancel }

// Turns are microtasks, which a test clock waits for. A busy network must still let real timers run.
const turnsBetweenPauses = 256

export class Timeline {
  /** Run whenever all is at rest, before anyone who waits for that. They start no task. */
  readonly #checks = new Set<() => void>()
  readonly #timers = new Set<Cancel>()
  readonly #resters: Array<() => void> = []
  #turns = 0
  #isTurnDue = false
  #isWatching = false
  readonly #settler = new Settler()
  /** Called once nothing of the run can go on. */
  readonly atStop: Array<() => void> = []
  protected isStopped = false

  constructor(
    /** The clock around the network. */
    readonly clock: Clock.Clock,
    private readonly tasks: TaskQueue
  ) {}

  /** In milliseconds. */
  now(): number {
    return Effect.runSync(this.clock.currentTimeMillis)
  }

  /** The owner is the host or link that the task belongs to. */
  soon(task: () => void, owner: string = ""): void {
    this.tasks.push(task, owner)
    if (this.#isTurnDue) return
    this.#isTurnDue = true
    const schedule = ++this.#turns % turnsBetweenPauses === 0 ? nextTurn : queueMicrotask
    schedule(() => this.#turn())
  }

  #turn(): void {
    this.#isTurnDue = false
    this.enter(() => this.tasks.turn())
    this.watch()
  }

  /** Runs the program's own code. */
  enter<A>(task: () => A): A {
    return task()
  }

  /** Whether a fiber that is woken now must wait to be scheduled. */
  get holdsFibers(): boolean {
    return false
  }

  after(millis: number, task: () => void, _owner?: string): Cancel {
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

  /** Calls back once nothing more can happen without time passing. Whoever asked last is told first, unless it says otherwise. */
  atRest(task: () => void, turn: "first" | "last" = "first"): void {
    this.#resters[turn === "first" ? "push" : "unshift"](task)
    this.watch()
  }

  atEachRest(check: () => void): Cancel {
    this.#checks.add(check)
    this.watch()
    return () => void this.#checks.delete(check)
  }

  endChecks(): void {
    this.#checks.clear()
  }

  get hasChecks(): boolean {
    return this.#checks.size > 0
  }

  protected get mindsRest(): boolean {
    return this.#resters.length > 0 || this.hasChecks
  }

  /** Called when no task is ready. True means that real work is not over, and that `watch` will be called again. */
  protected awaitRealWork(): boolean {
    return false
  }

  /** Everything is at rest, and nobody waited for that. */
  protected onRest(): void {}

  protected watch(): void {
    if (this.#isWatching || this.#isTurnDue || !this.mindsRest) return
    this.#isWatching = true
    this.#settler.settle(
      () => !this.#isTurnDue,
      () => {
        this.#isWatching = false
        if (this.#isTurnDue || this.awaitRealWork()) return
        for (const check of this.#checks) check()
        const rester = this.#resters.pop()
        if (rester === undefined) return this.onRest()
        rester()
        this.watch()
      }
    )
  }

  stop(): void {
    this.isStopped = true
    for (const release of this.atStop.splice(0)) release()
    this.endChecks()
    for (const cancel of this.#timers) cancel()
  }
}
