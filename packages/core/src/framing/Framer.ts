import * as Option from "effect/Option"
import type { Decoder } from "../codec/Decoder.js"
import { Flaw } from "../codec/Flaw.js"
import { blank, type Format } from "../codec/Format.js"
import type { CloseableScope } from "../effect/compat.js"
import { Handle } from "../engine/Handle.js"
import { awaitingRoom, more, type Operation, type Progress, untilRetried } from "../engine/operation.js"
import { usualWay } from "../fibers/shortcut.js"
import { type Fault, refuse } from "../model/Fault.js"
import { Opaque } from "../model/Opaque.js"
import { readAhead, takeFrame } from "../stream/readAhead.js"
import type { Sender } from "./Sender.js"

/** The most frames that `recvMany` decodes in one step, during which the event loop stands still. */
const mostAtOnce = 4096

/** What decoding a frame that is at hand takes from the budget. */
const frameCost = 1 / 2

/** What the successive codecs of one framed connection share. */
export interface Shared {
  readonly sender: Sender
  readonly scope: CloseableScope
  current: Framer | undefined
}

/** What a `Framed` is at run time. It is also the operation behind `recv`. */
export class Framer extends Opaque implements Operation<Option.Option<unknown>> {
  readonly sender: Sender
  private retirement: Fault | undefined = undefined

  constructor(
    readonly shared: Shared,
    readonly format: Format,
    readonly decoder: Decoder
  ) {
    super()
    this.sender = shared.sender
    shared.current = this
  }

  get isCurrent(): boolean {
    return this.retirement === undefined
  }

  assertCurrent(): void {
    if (this.retirement !== undefined) throw this.retirement
  }

  retire(why: "closed" | "detached" | "replaced"): void {
    const { reads, room } = this.sender.descriptor.endpoint
    this.retirement ??=
      why === "closed"
        ? refuse("Closed", "the scope of this Framed has closed")
        : refuse("Stale", `this Framed was ${why}`, { cure: "Use the value that that step returned." })
    reads.retryAll()
    room?.retryAll()
  }

  /** A frame that is at hand. */
  takeAtHand(): Option.Option<unknown> | typeof usualWay {
    const { endpoint, kernel } = this.sender.descriptor
    if (!this.isUsable || endpoint.reads.first !== undefined || !kernel.budget.spendIfFree(frameCost))
      return usualWay
    const value = takeFrame(endpoint, this.decoder, true)
    return value === blank || value === more ? usualWay : Option.some(value)
  }

  addAtOnce(value: unknown): void | typeof usualWay {
    const { sender } = this
    const { endpoint, kernel } = sender.descriptor
    const isFree = this.isUsable && endpoint.room?.first === undefined && sender.unsent < sender.limit
    return isFree && kernel.budget.spendIfFree(awaitingRoom.cost)
      ? sender.add(this.format, [value])
      : usualWay
  }

  /** Buffers a frame, however much is unsent. */
  add(value: unknown): void {
    this.sender.add(this.format, [value])
  }

  private get isUsable(): boolean {
    return this.retirement === undefined && !this.sender.hasFailed && Handle.isLive(this.sender.handle)
  }

  attemptSend(values: ReadonlyArray<unknown>, canWait: boolean): Progress<void> {
    const { sender } = this
    sender.throwWriteError()
    if (sender.hasRoom(canWait)) return sender.add(this.format, values)
    if (canWait) return untilRetried
    throw refuse("WouldBlock", `the peer is behind, and ${sender.unsent} bytes are unsent`)
  }

  attempt(): Progress<Option.Option<unknown>> {
    const { decoder, sender } = this
    const { descriptor } = sender
    const { endpoint } = descriptor
    this.assertCurrent()
    sender.throwUnreportedWriteError()
    let value = takeFrame(endpoint, decoder, true)
    if (value === blank) {
      // The peer may be waiting for our frames before it says more.
      endpoint.writes.flush()
      sender.throwUnreportedWriteError()
      const count = readAhead(descriptor, decoder)
      if (count <= 0) return count < 0 ? count : Option.none()
      value = takeFrame(endpoint, decoder, true)
    }
    return value === blank || value === more ? more : Option.some(value)
  }

  /** {@link attempt}, with the frames at hand behind the first. A flaw among those is left for the next call. */
  attemptMany(): Progress<Option.Option<Array<unknown>>> {
    const { endpoint, kernel } = this.sender.descriptor
    const first = this.attempt()
    if (!Option.isOption(first)) return first
    if (Option.isNone(first)) return Option.none()
    const values = [first.value]
    try {
      for (let frames = 1; frames < mostAtOnce; frames++) {
        const value = takeFrame(endpoint, this.decoder, false, 1)
        if (value === blank) break
        if (value !== more) values.push(value)
      }
    } catch (thrown) {
      if (!(thrown instanceof Flaw)) throw thrown
    }
    kernel.budget.charge(values.length / 32)
    return Option.some(values)
  }

  override toString(): string {
    return `Framed(${this.sender.handle})`
  }
}
