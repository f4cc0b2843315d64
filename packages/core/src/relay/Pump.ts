// One direction of a relay. Bytes that the far socket has no room for stay with the near one, as unread.
import { Readiness, type Result } from "@sockstate/native"
import * as Effect from "effect/Effect"
import { report } from "../abi/address.js"
import { landingBuffer, landingSize } from "../buffers/landing.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { more, type Progress, reading, writing } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { RelayError } from "../model/errors.js"
import { hasPartialWrite } from "../stream/partialWrites.js"
import { leftover, settleUnread, stash } from "../stream/readAttempt.js"
import { sendBytes } from "../stream/sendAttempt.js"
import type { SharedPipe } from "./SharedPipe.js"

const terms = {
  error: RelayError,
  action: "relay",
  takesTls: true,
  allowed: [{ states: ["Connected"], kinds: ["stream"] }]
} as const

export const relayIn = new Contract({ ...terms, syscall: "recv" })
const relayOut = new Contract({ ...terms, syscall: "send" })

/** splice(2) takes several syscalls, so it begins only after a large read, and ends after a small one. */
const [largeRead, smallRead] = [64 * 1024, 4 * 1024]

export class Pump {
  count = 0
  private readonly source: Descriptor
  private readonly sink: Descriptor
  private isBulk = false
  /** The negated errno of a write that was made in passing. The kernel tells it only once. */
  private refusal = 0

  constructor(
    private readonly from: Handle,
    private readonly to: Handle,
    private readonly pipe: SharedPipe,
    private readonly onMove: () => void
  ) {
    this.source = Handle.descriptorOf(from)
    this.sink = Handle.descriptorOf(to)
  }

  /** Whether it is waiting to read, and the kernel has something for it. */
  get hasInput(): boolean {
    const { closed, endpoint, fd, kernel } = this.source
    const { driver } = kernel
    return !closed && endpoint.reads.first !== undefined && driver.poll(fd, driver.constants.POLLIN) > 0
  }

  /** Copies up to the end of the stream, and passes that on. An error names the side that it came from. */
  run(near: "a" | "b", far: "a" | "b"): Effect.Effect<void, RelayError> {
    const on = <A>(side: "a" | "b", call: Effect.Effect<A, RelayError>): Effect.Effect<A, RelayError> =>
      Effect.mapError(call, (error) => new RelayError({ ...error, message: error.message, side }))
    const forward = on(
      near,
      fromOperation(relayIn, reading, this.from, () => ({ attempt: () => this.forward() }))
    )
    const drain = on(
      far,
      fromOperation(relayOut, writing, this.to, () => ({ attempt: () => this.drain() }))
    )
    const finish = on(
      far,
      fromOperation(relayOut, writing, this.to, () => ({ attempt: () => this.finish() }))
    )
    const loop: Effect.Effect<void, RelayError> = Effect.flatMap(forward, (isBehind) =>
      isBehind ? Effect.flatMap(drain, () => loop) : finish
    )
    return loop
  }

  /** Reads, and writes at once while nothing stands in the way. It ends with true at a backlog, and false at the end. */
  private forward(): Progress<boolean> {
    const { sink, source } = this
    if (leftover.get(source.endpoint) !== undefined) return true
    const isClear =
      !sink.closed &&
      sink.handle === this.to &&
      sink.endpoint.writes.first === undefined &&
      !hasPartialWrite(sink.endpoint)
    const landing = landingBuffer()
    let count = isClear && this.isBulk ? this.pipe.splice(source, sink, landing) : 0
    let written: Result = report[0]!
    let rest = 0
    // Only recv(2) is believed about the end. splice(2) also finds the queue empty at an urgent mark, which an edge tells of.
    const isTrusted = source.endpoint.shortReadDrains && (source.interest & Readiness.readable) !== 0
    if (count === 0 || (count === source.kernel.again && !isTrusted)) {
      count = source.wire.recv(landing, landingSize, false, true)
      written = isClear && count > 0 ? sendBytes(sink, landing, 0, count) : 0
      rest = Math.max(written, 0)
    }
    if (count <= 0) return count < 0 ? count : false
    this.isBulk = count >= (this.isBulk ? smallRead : largeRead)
    if (written < 0 && written !== sink.kernel.again) this.refusal = written
    this.moved(Math.max(written, 0))
    if (written === count) return sink.wire.flush() === 0 ? more : true
    stash(source.endpoint, landing.subarray(rest, rest + count - Math.max(written, 0)))
    return true
  }

  private drain(): Progress<void> {
    const queue = leftover.get(this.source.endpoint)
    if (queue === undefined) return this.sink.wire.flush() || undefined
    const written = this.refusal || sendBytes(this.sink, queue.view(), 0, queue.length)
    if (written < 0) return written
    queue.drop(written)
    settleUnread(this.source.endpoint)
    this.moved(written)
    return more
  }

  /** A socket that cannot be shut down is broken, which the other direction reports if anything is lost by it. */
  private finish(): void {
    this.sink.endOutput()
    this.onMove()
  }

  private moved(count: number): void {
    this.count += count
    this.onMove()
  }
}
