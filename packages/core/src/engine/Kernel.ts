import { type Driver, nativeDriver } from "@sockstate/native"
import * as Context from "effect/Context"
import * as Option from "effect/Option"
import { serviceKey } from "../effect/compat.js"
import { refuse } from "../model/Fault.js"
import { Batch } from "./Batch.js"

/** How many syscalls may follow one another before the event loop gets a turn. */
const budget = 128

/** A driver, with the little that the sockets made on it share. */
export class Kernel {
  readonly again: number
  /** `MSG_TRUNC`, since a look into the table of constants is slow. */
  readonly truncated: number
  readonly batch: Batch
  /** Whether a syscall more or less goes unnoticed. A plan of faults counts them. */
  readonly isReal: boolean
  #waiting = 0
  #spent = 0
  /** Something is due to refill the budget. */
  #willRefill = false
  #isWoken = false
  readonly #afterStretch: Array<() => void> = []

  constructor(readonly driver: Driver) {
    this.again = -driver.constants.EAGAIN
    this.isReal = driver.recvEach !== undefined
    this.batch = new Batch(driver)
    this.truncated = driver.constants.MSG_TRUNC
  }

  /** Keeps the process alive until the matching `letGo`. A waiting call gives itself, which prints as what it does. */
  hold(_call?: object): void {
    if (this.#waiting++ === 0) this.driver.hold(true)
  }

  letGo(_call?: object): void {
    if (--this.#waiting === 0) this.driver.hold(false)
  }

  /** Counts one syscall; false when the caller must first yield to the event loop. */
  spend(): boolean {
    if (!this.#willRefill) {
      this.#willRefill = true
      this.driver.defer(() => this.endStretch())
    }
    if (this.#spent++ < budget) return true
    // Those that ran it out now wait. A callback that comes before their turn does not pay for them.
    queueMicrotask(() => process.nextTick(() => (this.#spent = 0)))
    return false
  }

  /** Counts a batch as several syscalls. */
  spendCalls(count: number): void {
    this.#spent += count
  }

  /** Counts a large transfer as several syscalls. */
  spendBytes(count: number): void {
    this.#spent += count >>> 14
  }

  /** The event loop is about to run a fiber, which gets a whole budget. */
  beginStretch(): void {
    this.#spent = 0
    this.#willRefill = this.#isWoken = true
  }

  /** Calls back when the fiber that the event loop woke has come to rest, or at once if it woke none. */
  afterStretch(callback: () => void): void {
    if (this.#isWoken) this.#afterStretch.push(callback)
    else callback()
  }

  /** The event loop has taken over again. */
  endStretch(): void {
    this.#spent = 0
    this.#willRefill = this.#isWoken = false
    while (this.#afterStretch.length > 0) this.#afterStretch.pop()!()
  }
}

/** Provided by a test in place of the kernel. */
export const KernelKey = serviceKey<Kernel>("sockstate/Kernel")

let native: Kernel | undefined

export const nativeKernel = (): Kernel => {
  try {
    return (native ??= new Kernel(nativeDriver()))
  } catch (cause) {
    throw refuse("Unsupported", cause instanceof Error ? cause.message : String(cause), { cause })
  }
}

export const kernelOf = (context: Context.Context<never>): Kernel =>
  Option.getOrElse(Context.getOption(context, KernelKey), nativeKernel)
