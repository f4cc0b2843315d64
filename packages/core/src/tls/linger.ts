// Keeps the socket of a closed TLS connection open while its last records need that. It takes no fiber, so it goes on,
// within its limit, if the one that closed is interrupted.
import { Readiness, type Result } from "@sockstate/native"
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { isAcknowledged } from "../closing/gracefulClose.js"
import { type Fork, signalInterrupt } from "../effect/compat.js"
import { Signal } from "../effect/Signal.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Wire } from "../engine/Filter.js"

interface Lingering {
  readonly timeout: Duration.Duration
  readonly fork: Fork
  /** Throws input away, and says whether any has come, or its end. */
  readonly discardInput: () => boolean
  /** Has `step` called when the engine has made more records. */
  readonly subscribe: (step: () => void) => void
  readonly finish: (result: Result) => Effect.Effect<void>
}

/** It finishes once the kernel has every record. If input is expected, that or the peer's acknowledgement must come too. */
export const lingerUntilSent = (
  descriptor: Descriptor,
  wire: Wire,
  expectsInput: boolean,
  { discardInput, finish, fork, subscribe, timeout }: Lingering
): Effect.Effect<void> => {
  const { fd, kernel } = descriptor
  const { driver } = kernel
  const isOver = (): boolean => {
    if (discardInput()) expectsInput = false
    const result = wire.flush()
    // The acknowledgement of the FIN comes as an edge.
    return result === 0 ? !expectsInput || isAcknowledged(descriptor, true) : result !== kernel.again
  }
  if (isOver()) return finish(0)

  const signal = new Signal()
  let rest: Effect.Effect<void> | undefined
  const stop = (result: Result): void => {
    if (rest !== undefined) return
    rest = finish(result)
    kernel.letGo()
    signal.changed()
    queueMicrotask(() => signalInterrupt(timer))
  }
  const giveUp = (): void =>
    void (rest === undefined && stop(wire.flush() === kernel.again ? -driver.constants["ETIMEDOUT"]! : 0))
  const step = (): void => void (rest === undefined && isOver() && stop(0))
  kernel.hold()
  subscribe(step)
  if (driver.watch(fd, Readiness.readable | Readiness.writable, { onReady: step }) < 0) giveUp()
  descriptor.interest = Readiness.readable | Readiness.writable
  const timer = fork(Effect.map(Effect.sleep(timeout), giveUp))
  return Effect.flatMap(
    signal.until(() => rest !== undefined),
    () => rest!
  )
}
