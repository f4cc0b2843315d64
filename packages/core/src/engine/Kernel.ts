import { type Driver, nativeDriver } from "@sockstate/native"
import type * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Option from "effect/Option"
import { serviceKey } from "../effect/compat.js"
import { refuse } from "../model/Fault.js"
import { Budget } from "./Budget.js"

/** A driver, with the little that the sockets made on it share. */
export class Kernel {
  readonly again: number
  /** `MSG_TRUNC`, since a look into the table of constants is slow. */
  readonly truncated: number
  readonly budget: Budget
  #waiting = 0

  constructor(readonly driver: Driver) {
    this.again = -driver.constants.EAGAIN
    this.budget = new Budget(driver)
    this.truncated = driver.constants.MSG_TRUNC
  }

  /** Keeps the process alive until the matching `letGo`. A waiting call gives itself, which prints as what it does. */
  hold(_call?: object): void {
    if (this.#waiting++ === 0) this.driver.hold(true)
  }

  letGo(_call?: object): void {
    if (--this.#waiting === 0) this.driver.hold(false)
  }

  /** The error behind an errno, from a driver that knows more than the number. */
  get lastError(): Error | undefined {
    return undefined
  }

  /** For what only the end of a real process would release. A simulation calls it when it ends. */
  releaseAtExit(_release: () => void): void {}

  /** A server goes on after this, whatever its cause. A simulation fails if it is a defect. */
  noteFailedHandler(_cause: Cause.Cause<unknown>): void {}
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
