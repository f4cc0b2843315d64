import type { Budget, Task } from "../../engine/Budget.js"
import { type Failed, isWaiting, type Outcome, type Parking, Waiter } from "../../engine/Waiter.js"

/**
 * Node runs the ticks and promises that one socket's event leads to before it serves the next socket. The reactor wakes a
 * whole batch at once, which would keep every request's objects alive together. So the calls wait here, and go one by one.
 */
class ReadyQueue implements Task {
  #serving: Array<Task> = []
  #next = 0
  #arrived: Array<Task> = []
  #isIdle = true

  constructor(private readonly budget: Budget) {}

  add(call: Task): void {
    this.#arrived.push(call)
    if (this.#isIdle) process.nextTick(this.#step)
    this.#isIdle = false
  }

  run(): void {
    if (this.#next === this.#serving.length)
      [this.#serving, this.#arrived, this.#next] = [this.#arrived, [], 0]
    this.#serving[this.#next++]!.run()
    this.#isIdle = this.#next === this.#serving.length && this.#arrived.length === 0
    if (this.#isIdle) this.#serving.length = this.#next = 0
    else void settled.then(this.#afterPromises)
  }

  readonly #step = (): void => this.budget.schedule(this)
  readonly #afterPromises = (): void => process.nextTick(this.#step)
}

const settled = Promise.resolve()
const queues = new WeakMap<Budget, ReadyQueue>()

/** A call that ends in a callback, with no fiber. Unlike a background call's, its work is cancelled by a close. */
export class CallbackCall<A, E> extends Waiter<A, E> implements Parking {
  override parking: Parking = this
  /** Told of a result that comes after a wait. */
  onResult: ((result: A | Failed<E>) => void) | undefined = undefined
  #keepsAlive = true

  override onEdge(): void {
    const { budget, driver } = this.descriptor.kernel
    // A simulated host may die at any step, and its driver already reports each edge apart.
    if (driver.now === undefined || !this.isBlocked) return super.onEdge()
    if (!queues.has(budget)) queues.set(budget, new ReadyQueue(budget))
    queues.get(budget)!.add(this)
  }

  wake(): void {
    const outcome: Outcome<A, E> = this.retry()
    if (!isWaiting(outcome)) this.onResult!(outcome)
  }

  /** Whether its wait keeps the process alive. */
  setKeepsAlive(keepsAlive: boolean): void {
    if (this.isInLane) this.letGo()
    this.#keepsAlive = keepsAlive
    if (this.isInLane) this.hold()
  }

  protected override hold(): void {
    if (this.#keepsAlive) super.hold()
  }

  protected override letGo(): void {
    if (this.#keepsAlive) super.letGo()
  }
}
