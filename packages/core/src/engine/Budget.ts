// Keeps sockets from starving the event loop, by two limits.
//
// - Work is counted in units of about one syscall. A call that finds the units used up yields to the event loop.
// - Time is cut into slices. When a slice is over, no further socket is served until the event loop has made a turn.
//   The first limit cannot do this, since a thousand sockets that are ready at once each get a full count of units.
import type { Driver } from "@sockstate/native"

const unitsPerTurn = 128

/** In milliseconds. One slice may follow another before timers run, so they are late by at most twice this. */
const slice = 4

/** Reading the clock costs a tenth of a syscall, so a busy fiber does it only once in this many units. */
const unitsPerClockRead = 8

/** Work that the event loop has woken. */
export interface Task {
  run(): void
}

export class Budget {
  private spent = 0
  /** Something is already due to reset `spent`. */
  private willRefill = false
  /** Set between `enterFiber` and `exitFiber`. */
  private woken: object | undefined = undefined
  private nextClockRead = 0
  private readonly exitCallbacks: Array<() => void> = []
  private deadline = 0
  private awaitsTurn = false
  /** The tasks that came after the slice was over, in order. */
  private readonly backlog = new Set<Task>()

  constructor(private readonly driver: Driver) {}

  /** Counts work that is about to be done. False means that the caller must first yield to the event loop. */
  spend(units: number, fiber?: object): boolean {
    if (!this.willRefill) {
      this.willRefill = true
      this.driver.defer(() => this.exitFiber())
    }
    const before = this.spent
    this.spent += units
    if (before >= unitsPerTurn) {
      // Refill once the fibers that used it up have yielded, so that an unrelated callback starts with a full budget.
      queueMicrotask(() => process.nextTick(() => (this.spent = 0)))
      return false
    }
    // Any fiber but the woken one might be in `runSync`, which must not fail merely because the machine is slow.
    if (before < this.nextClockRead || fiber === undefined || fiber !== this.woken) return true
    if (this.isSliceOver()) return false
    this.nextClockRead = before + unitsPerClockRead
    return true
  }

  /** {@link spend} for work that may always be put off: a shortcut, or TLS records that have given no bytes. */
  spendIfFree(units: number): boolean {
    return this.spend(units, this.woken)
  }

  /** Counts work that has been done. */
  charge(units: number): void {
    this.spent += units
  }

  chargeBytes(count: number): void {
    this.spent += count >>> 14
  }

  /** Runs a task now, or after the next turn if the slice is over. */
  schedule(task: Task): void {
    if (this.backlog.size > 0 || this.isSliceOver()) this.backlog.add(task)
    else task.run()
  }

  /** A task is about to resume a fiber, which gets a full count of units. */
  enterFiber(fiber: object): void {
    this.spent = 0
    this.nextClockRead = unitsPerClockRead
    this.willRefill = true
    this.woken = fiber
  }

  exitFiber(): void {
    this.spent = 0
    this.willRefill = false
    this.woken = undefined
    while (this.exitCallbacks.length > 0) this.exitCallbacks.pop()!()
  }

  /** Calls back when the woken fiber has suspended, or at once if there is none. */
  afterFiber(callback: () => void): void {
    if (this.woken === undefined) callback()
    else this.exitCallbacks.push(callback)
  }

  /**
   * Only a deferred callback can tell that the event loop has turned, and one for each event would slow a lone
   * connection down. So it is asked for halfway through a slice, and the slice is over if it has not run by the end.
   */
  private isSliceOver(): boolean {
    const now = this.driver.now?.()
    if (now === undefined || now < this.deadline) return false
    if (this.awaitsTurn) return true
    this.awaitsTurn = true
    this.deadline = now + slice / 2
    this.driver.defer(() => this.beginSlice())
    return false
  }

  private beginSlice(): void {
    this.awaitsTurn = false
    this.deadline = this.driver.now!() + slice / 2
    for (const task of this.backlog) {
      if (this.isSliceOver()) return
      this.backlog.delete(task)
      task.run()
    }
  }
}
