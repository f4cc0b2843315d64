// Received bytes land in one reusable buffer, and leave it as bytes that are the caller's for good. No buffer that is
// handed out holds bytes of two sockets, so detaching one connection's result cannot empty another's.
import { Buffer } from "node:buffer"
import { markAsUntransferable } from "node:worker_threads"

/** The default for `maxBytes`: above the largest UDP datagram, and the largest Unix one by default. */
export const landingSize = 256 * 1024

/** V8 keeps a typed array up to this size on its own heap, which is far cheaper than an ArrayBuffer. */
const largestOnHeap = 64

/** A buffer that is not zeroed. */
export const allocate = (size: number): Uint8Array =>
  size <= largestOnHeap ? new Uint8Array(size) : new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size)

let scratch: Array<Uint8Array> | undefined

/**
 * The same bytes, for one syscall. Native code can reach a small array only after V8 has moved it off the heap, which
 * costs a microsecond, so its bytes are copied to a buffer that lasts until the next call instead.
 */
export const offHeap = (bytes: Uint8Array): Uint8Array => {
  if (bytes.length > largestOnHeap || bytes.length === 0) return bytes
  if (scratch === undefined) {
    const buffer = new ArrayBuffer(largestOnHeap)
    scratch = Array.from({ length: largestOnHeap + 1 }, (_, length) => new Uint8Array(buffer, 0, length))
  }
  const copy = scratch[bytes.length]!
  copy.set(bytes)
  return copy
}

let landing: Uint8Array | undefined

/** The buffer to receive into. Its bytes last until the next receive on any socket. */
export const landingBuffer = (): Uint8Array => (landing ??= allocate(landingSize))

export const copyOut = (source: Uint8Array, offset: number, length: number): Uint8Array =>
  new Uint8Array(source.subarray(offset, offset + length))

/** A buffer, and a view of all of it, which is empty once the buffer has been detached. */
export interface SharedCopy {
  readonly buffer: ArrayBufferLike
  readonly bytes: Uint8Array
}

/** {@link copyOut} for bytes that will be cut into several results. Transferring one of those would empty the others. */
export const copyOutShared = (source: Uint8Array, offset: number, length: number): SharedCopy => {
  const bytes = copyOut(source, offset, length)
  const { buffer } = bytes
  markAsUntransferable(buffer)
  return { buffer, bytes }
}

/**
 * The first `length` bytes of the landing buffer, or of a view that pins `pinned` bytes. They are copied unless they
 * fill half of that, so a result that is kept pins at most twice its length.
 */
export const keep = (buffer: Uint8Array, length: number, pinned: number = buffer.length): Uint8Array => {
  if (2 * length < pinned) return copyOut(buffer, 0, length)
  if (buffer === landing) landing = undefined
  return buffer.subarray(0, length)
}
