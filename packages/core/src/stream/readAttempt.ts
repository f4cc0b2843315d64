// The attempts behind every read of a byte stream.
import { Readiness, type Result } from "@sockstate/native"
import * as Option from "effect/Option"
import { ByteQueue } from "../buffers/ByteQueue.js"
import { spread, totalLength } from "../buffers/Gather.js"
import { copyOut, keep, landingFor, landingSize, largestShared } from "../buffers/slab.js"
import type { Early } from "../engine/Batch.js"
import { noteEnd, noteErrno } from "../engine/breakage.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { largestFiltered } from "../engine/Filter.js"
import type { Mode, Operation, Progress } from "../engine/operation.js"
import { Slot } from "../engine/Slot.js"
import { ReadError } from "../model/errors.js"

/** One recv(2). After a short read of TCP the next would only say `EAGAIN`, so it is skipped until an edge. */
export const receiveFromKernel = (
  { endpoint, fd, kernel, interest }: Descriptor,
  waits: boolean,
  into: Uint8Array,
  length: number,
  flags: number
): Result => {
  if (endpoint.drained && waits) return kernel.again
  const count = kernel.driver.recv(fd, into, 0, length, flags)
  if (count > 0) kernel.spendBytes(count)
  else if (count === 0) noteEnd(endpoint)
  endpoint.drained =
    count > 0 &&
    count < length &&
    flags === 0 &&
    endpoint.shortReadDrains &&
    (interest & Readiness.readable) !== 0
  return count
}

/** One transfer, through the connection's filter if it has one. The only flag that a filter knows is `MSG_PEEK`. */
export const receiveBytes = (
  descriptor: Descriptor,
  { waits }: Mode,
  into: Uint8Array,
  length: number,
  flags: number
): Result =>
  descriptor.filter === undefined
    ? receiveFromKernel(descriptor, waits, into, length, flags)
    : descriptor.filter.recv(into, length, flags !== 0, waits)

/** Bytes that have left the kernel and that no read has returned. The queue is never empty. */
export const leftover = new Slot<ByteQueue>({ isInput: true })

export const unreadLength = (endpoint: Endpoint): number => leftover.get(endpoint)?.length ?? 0

/** Up to `count` of the bytes that an unfinished read left behind, if it left any. */
export const takeUnread = (endpoint: Endpoint, count: number, peek: boolean): Uint8Array | undefined => {
  const unread = leftover.get(endpoint)
  if (unread === undefined) return undefined
  if (peek) return copyOut(unread.view(), 0, Math.min(count, unread.length))
  if (unread.length <= Math.min(count, largestShared)) {
    const all = unread.copy(0, unread.length)
    unread.clear()
    settleUnread(endpoint)
    return all
  }
  const bytes = unread.shift(count)
  // A copy while the queue lives, since the caller may detach what it is given.
  if (unread.length > 0) return copyOut(bytes, 0, bytes.length)
  leftover.set(endpoint, undefined)
  return keep(bytes, bytes.length, bytes.buffer.byteLength)
}

/** {@link takeUnread} into buffers; it gives the count. */
export const scatterUnread = (
  endpoint: Endpoint,
  parts: ReadonlyArray<Uint8Array>,
  peek: boolean
): number | undefined => {
  if (leftover.get(endpoint) === undefined) return undefined
  return spread(takeUnread(endpoint, totalLength(parts), peek)!, parts)
}

/** Keeps bytes for the next read, behind those already kept. */
export const stash = (endpoint: Endpoint, bytes: Uint8Array): void =>
  (leftover.get(endpoint) ?? leftover.set(endpoint, ByteQueue.borrow())).push(bytes)

/** Keeps bytes for the next read, ahead of those already kept. */
export const putBack = (endpoint: Endpoint, bytes: Uint8Array): void => {
  if (bytes.length === 0) return
  ;(leftover.get(endpoint) ?? leftover.set(endpoint, ByteQueue.borrow())).unshift(bytes)
  endpoint.reads.first?.nudge()
}

/** Called after bytes were dropped from the queue, so that an empty one holds no buffer. */
export const settleUnread = (endpoint: Endpoint): void => {
  const queue = leftover.get(endpoint)
  if (queue?.length !== 0) return
  leftover.set(endpoint, undefined)
  queue.giveBack()
}

/** A read that a batch makes for a waiting call. An end or an error is left for that call to meet. */
class EarlyRead implements Early {
  constructor(
    private readonly descriptor: Descriptor,
    private readonly length: number
  ) {}

  onRead(count: Result, source: Uint8Array, start: number): void {
    const { endpoint, filter } = this.descriptor
    if (count <= 0) return void noteErrno(endpoint, -count)
    endpoint.wasReadEarly = true
    endpoint.drained = count < this.length
    const bytes = source.subarray(start, start + count)
    if (filter === undefined) stash(endpoint, bytes)
    else filter.absorb(bytes)
  }
}

export const readEarly = (descriptor: Descriptor, wanted: number): void => {
  const length = descriptor.filter === undefined ? wanted : largestFiltered
  descriptor.kernel.batch.planRead(descriptor.fd, length, new EarlyRead(descriptor, length))
}

/** Whatever bytes have arrived, up to `maxBytes`. */
export class ReadChunk implements Operation<Option.Option<Uint8Array>> {
  constructor(
    private readonly descriptor: Descriptor,
    private readonly mode: Mode,
    private readonly maxBytes: number,
    private readonly peek: boolean
  ) {}

  readEarly(): void {
    if (!this.peek) readEarly(this.descriptor, Math.min(this.maxBytes, landingSize))
  }

  attempt(): Progress<Option.Option<Uint8Array>> {
    const { descriptor, maxBytes, peek } = this
    const { endpoint, kernel } = descriptor
    if (leftover.get(endpoint) !== undefined) return Option.some(takeUnread(endpoint, maxBytes, peek)!)
    const length = Math.min(maxBytes, landingSize)
    const landing = landingFor(length)
    const count = receiveBytes(
      descriptor,
      this.mode,
      landing,
      length,
      peek ? kernel.driver.constants.MSG_PEEK : 0
    )
    return count < 0 ? count : count === 0 ? Option.none() : Option.some(keep(landing, count))
  }
}

export const readContract = new Contract({
  error: ReadError,
  syscall: "recv",
  action: "read",
  takesTls: true,
  allowed: [{ states: ["Connected"], kinds: ["stream"] }]
})
