// The attempts behind every read of a byte stream.
import * as Option from "effect/Option"
import { ByteQueue } from "../buffers/ByteQueue.js"
import { spread, totalLength } from "../buffers/Gather.js"
import { copyOut, keep, landingBuffer, landingSize } from "../buffers/landing.js"
import { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Endpoint } from "../engine/Endpoint.js"
import type { Mode, Operation, Progress } from "../engine/operation.js"
import { Slot } from "../engine/Slot.js"
import { byteStream } from "../model/allowed.js"
import { ReadError } from "../model/errors.js"

/** Bytes that have left the kernel and that no read has returned. The queue is never empty. */
export const leftover = new Slot<ByteQueue>({ isInput: true })

export const unreadLength = (endpoint: Endpoint): number => leftover.get(endpoint)?.length ?? 0

/** Up to `count` of the bytes that an unfinished read left behind, if it left any. */
export const takeUnread = (endpoint: Endpoint, count: number, peek: boolean): Uint8Array | undefined => {
  const unread = leftover.get(endpoint)
  if (unread === undefined) return undefined
  if (peek) return copyOut(unread.view(), 0, Math.min(count, unread.length))
  const bytes = unread.shift(count)
  // A large result takes the queue's buffer with it, which spares a copy.
  if (unread.length === 0 && bytes.length > landingSize / 8) {
    leftover.set(endpoint, undefined)
    return keep(bytes, bytes.length, bytes.buffer.byteLength)
  }
  const copy = copyOut(bytes, 0, bytes.length)
  settleUnread(endpoint)
  return copy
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
  endpoint.reads.first?.scheduleRetry()
}

/** Called after bytes were dropped from the queue, so that an empty one holds no buffer. */
export const settleUnread = (endpoint: Endpoint): void => {
  const queue = leftover.get(endpoint)
  if (queue?.length !== 0) return
  leftover.set(endpoint, undefined)
  queue.giveBack()
}

/** Whatever bytes have arrived, up to `maxBytes`. */
export class ReadChunk implements Operation<Option.Option<Uint8Array>> {
  constructor(
    private readonly descriptor: Descriptor,
    private readonly mode: Mode,
    private readonly maxBytes: number,
    private readonly peek: boolean
  ) {}

  attempt(): Progress<Option.Option<Uint8Array>> {
    const { descriptor, maxBytes, peek } = this
    const { endpoint } = descriptor
    if (leftover.get(endpoint) !== undefined) return Option.some(takeUnread(endpoint, maxBytes, peek)!)
    const landing = landingBuffer()
    const count = descriptor.wire.recv(landing, Math.min(maxBytes, landingSize), peek, this.mode.waits)
    return count < 0 ? count : count === 0 ? Option.none() : Option.some(keep(landing, count))
  }
}

export const readContract = new Contract({ ...byteStream, error: ReadError, syscall: "recv", action: "read" })
