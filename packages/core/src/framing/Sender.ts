// The sending half of a framed connection: the limit on its outbox, the order of those who wait, and its end.
import type * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { closeBehindOutput } from "../closing/gracefulClose.js"
import type { Format } from "../codec/Format.js"
import type { Fork } from "../effect/compat.js"
import { firstOf } from "../effect/race.js"
import { Signal } from "../effect/Signal.js"
import { Handle } from "../engine/Handle.js"
import { refuse } from "../model/Fault.js"
import { assertWhole } from "../stream/partialWrites.js"
import { sending } from "./contracts.js"
import { Outbox } from "./Outbox.js"

/** What filling the outbox counts for, in syscalls. */
const callsForRefill = 16

export class Sender {
  readonly outbox: Outbox
  hasEnded = false
  /** Whether some call has failed with the outbox's failure. */
  private isReported = false
  /** Those that wait for room, in order. */
  private line: Set<Signal> | undefined = undefined

  constructor(
    private readonly handle: Handle,
    fork: Fork,
    readonly limit: number
  ) {
    this.outbox = new Outbox(handle, fork)
  }

  /** Throws the `WriteError` of a write that has failed. */
  assertSound(): void {
    const { failure } = this.outbox
    if (failure === undefined) return
    this.isReported = true
    throw sending.error(failure.fault, this.handle, { fields: { unsent: failure.unsent } })
  }

  /** {@link assertSound} for a receiver, who hears of it once, and can then read what the peer had sent. */
  assertNoNews(): void {
    if (!this.isReported) this.assertSound()
  }

  /** At the limit it asks the kernel, within the budget unless the caller `cannotWait` for another turn. */
  hasRoom(cannotWait: boolean = false): boolean {
    if (this.line !== undefined) return false
    if (this.outbox.length < this.limit) return true
    const { kernel } = Handle.descriptorOf(this.handle)
    kernel.spendCalls(callsForRefill)
    if (cannotWait || kernel.spend()) this.outbox.hurry()
    return this.outbox.length < this.limit
  }

  add(format: Format, values: ReadonlyArray<unknown>): void {
    const { endpoint } = Handle.assertLive(this.handle)
    assertWhole(endpoint)
    if (this.hasEnded || endpoint.writeShut) throw refuse("BrokenPipe", "the output has been ended")
    this.outbox.add(format, values)
  }

  /** Runs a step once there is room, and after those who waited before. */
  inTurn<A, E>(step: Effect.Effect<A, E>): Effect.Effect<A, E> {
    const { limit, outbox } = this
    const turn = new Signal()
    const first = (): Signal | undefined => this.line?.values().next().value
    const leave = (): void => {
      this.line?.delete(turn)
      if (this.line?.size === 0) this.line = undefined
      first()?.changed()
    }
    return Effect.sync(() => (this.line ??= new Set()).add(turn)).pipe(
      Effect.andThen(turn.until(() => first() === turn)),
      Effect.andThen(outbox.until(() => outbox.length < limit)),
      Effect.andThen(step),
      Effect.ensuring(Effect.sync(leave))
    )
  }

  /** Waits until the kernel has all that is in the outbox now, or that has failed. */
  get flushed(): Effect.Effect<void> {
    return Effect.suspend(() => {
      const { outbox } = this
      const goal = outbox.delivered + outbox.length
      outbox.push()
      return outbox.length === 0 ? Effect.void : outbox.until(() => outbox.delivered >= goal)
    })
  }

  /** For a scope that was interrupted or failed: the kernel gets what it takes at once. */
  abandon(): void {
    this.outbox.hurry()
    this.outbox.fail(refuse("Closed", "its scope closed first"))
    if (this.outbox.delivered > 0) closeBehindOutput(Handle.descriptorOf(this.handle).endpoint)
  }

  /** For a scope that ended well. A finalizer cannot fail, so it dies with a `WriteError` that nobody has seen. */
  finish(timeout: Duration.Duration): Effect.Effect<void> {
    const { outbox } = this
    outbox.hurry()
    const giveUp = Effect.map(Effect.sleep(timeout), () =>
      outbox.fail(refuse("Timeout", "the peer did not take the last frames within closeTimeout"))
    )
    const wait = outbox.length === 0 ? Effect.void : Effect.interruptible(firstOf(this.flushed, giveUp))
    return Effect.flatMap(
      Effect.ensuring(
        wait,
        Effect.sync(() => this.abandon())
      ),
      () => Effect.sync(() => this.assertNoNews())
    )
  }
}
