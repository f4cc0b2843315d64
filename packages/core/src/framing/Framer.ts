import * as Option from "effect/Option"
import { pipeArguments } from "effect/Pipeable"
import { landingSize } from "../buffers/slab.js"
import { Decoder } from "../codec/Decoder.js"
import { Flaw } from "../codec/Flaw.js"
import { blank, type Format } from "../codec/Format.js"
import type { CloseableScope } from "../effect/compat.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { more, type Operation, type Progress } from "../engine/operation.js"
import { usualWay } from "../fibers/shortcut.js"
import { type Fault, refuse } from "../model/Fault.js"
import { Opaque } from "../model/Opaque.js"
import { readAhead, takeFrame } from "../stream/readAhead.js"
import { leftover, readEarly } from "../stream/readAttempt.js"
import type { Sender } from "./Sender.js"

/** What the successive codecs of one framed connection share. */
export interface Shared {
  readonly handle: Handle
  readonly sender: Sender
  readonly scope: CloseableScope
  current: Framer | undefined
}

/** What a `Framed` is at run time. It is also the operation behind `recv`. */
export class Framer extends Opaque implements Operation<Option.Option<unknown>> {
  readonly decoder: Decoder
  private readonly descriptor: Descriptor
  private retirement: Fault | undefined = undefined

  constructor(
    readonly shared: Shared,
    readonly format: Format,
    offset: number
  ) {
    super()
    this.decoder = new Decoder(format, offset)
    this.descriptor = Handle.descriptorOf(shared.handle)
    shared.current = this
  }

  assertCurrent(): void {
    if (this.retirement !== undefined) throw this.retirement
  }

  retire(why: "closed" | "detached" | "replaced"): void {
    this.retirement ??=
      why === "closed"
        ? refuse("Closed", "the scope of this Framed has closed")
        : refuse("Stale", `this Framed was ${why}`, { cure: "Use the value that that step returned." })
    this.descriptor.endpoint.reads.nudgeAll()
  }

  /** A frame that is already at hand, if nothing speaks against taking it. Any flaw is left for {@link attempt} to find. */
  takeAtHand(): Option.Option<unknown> | typeof usualWay {
    const { endpoint, kernel } = this.descriptor
    if (
      !this.isSound ||
      endpoint.reads.first !== undefined ||
      leftover.get(endpoint) === undefined ||
      !kernel.spend()
    )
      return usualWay
    try {
      const value = takeFrame(endpoint, this.decoder, false)
      return value === blank ? usualWay : Option.some(value)
    } catch {
      return usualWay
    }
  }

  /** Adds a frame to an outbox that has room. Any refusal is left for the usual way to meet again. */
  addAtOnce(value: unknown): undefined | typeof usualWay {
    const { sender } = this.shared
    try {
      return this.isSound && sender.hasRoom() ? void sender.add(this.format, [value]) : usualWay
    } catch {
      return usualWay
    }
  }

  private get isSound(): boolean {
    const { shared } = this
    return (
      this.retirement === undefined &&
      shared.sender.outbox.failure === undefined &&
      Handle.isLive(shared.handle)
    )
  }

  readEarly(): void {
    readEarly(this.descriptor, landingSize)
  }

  attempt(): Progress<Option.Option<unknown>> {
    const { decoder, descriptor } = this
    const { sender } = this.shared
    this.assertCurrent()
    sender.assertNoNews()
    let value = takeFrame(descriptor.endpoint, decoder, true)
    if (value !== blank) return Option.some(value)
    // The peer may be waiting for these before it says more.
    sender.outbox.pushSoon()
    sender.assertNoNews()
    const count = readAhead(descriptor, decoder)
    if (count <= 0) return count < 0 ? count : Option.none()
    value = takeFrame(descriptor.endpoint, decoder, true)
    return value === blank ? more : Option.some(value)
  }

  /** {@link attempt}, with every frame at hand. A flaw behind the first frame is left for the next call. */
  attemptMany(): Progress<Option.Option<Array<unknown>>> {
    const first = this.attempt()
    if (!Option.isOption(first)) return first
    if (Option.isNone(first)) return Option.none()
    const values = [first.value]
    try {
      for (let value; (value = takeFrame(this.descriptor.endpoint, this.decoder, false)) !== blank;)
        values.push(value)
    } catch (thrown) {
      if (!(thrown instanceof Flaw)) throw thrown
    }
    return Option.some(values)
  }

  pipe(): unknown {
    return pipeArguments(this, arguments)
  }

  override toString(): string {
    return `Framed(${this.shared.handle})`
  }
}
