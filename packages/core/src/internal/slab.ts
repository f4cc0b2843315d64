// Received bytes land in one reusable buffer and leave it as bytes that are the caller's for good.
// A kept result pins at most `slabSize` bytes, or twice its own length if that is more.
import { Buffer } from "node:buffer"
import { markAsUntransferable } from "node:worker_threads"

/** The default for `maxBytes`: above the largest UDP datagram, and the largest Unix one by default. */
export const landingSize = 256 * 1024
const slabSize = 32 * 1024
const largestShared = slabSize / 4

const ballast = 30 * 1024 * 1024
let untilBallast = 4 * ballast

export const allocate = (size: number): Uint8Array => {
  // V8 frees some 32 MiB of dead buffers at a time, glibc returns them to the kernel, and the next receives fault
  // each page in again. Once it has seen one block this large freed, glibc keeps that much. It is never touched.
  if (untilBallast > 0 && (untilBallast -= size) <= 0) Buffer.allocUnsafeSlow(ballast)
  return new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size)
}

let landing: Uint8Array | undefined
let slab: ArrayBufferLike | undefined
let slabUsed = slabSize

/** A buffer of at least `size` bytes to receive into. It is valid until the next call. */
export const landingFor = (size: number): Uint8Array =>
  size > landingSize ? allocate(size) : (landing ??= allocate(landingSize))

const carve = (length: number): Uint8Array => {
  if (slab === undefined || slabUsed + length > slabSize) {
    slab = allocate(slabSize).buffer
    slabUsed = 0
    // Transferring one result to a worker must not empty its neighbours.
    markAsUntransferable(slab)
  }
  const bytes = new Uint8Array(slab, slabUsed, length)
  slabUsed += (length + 7) & ~7
  return bytes
}

/** A copy of `length` bytes of `source`. */
export const copyOut = (source: Uint8Array, offset: number, length: number): Uint8Array => {
  const bytes = length <= largestShared ? carve(length) : allocate(length)
  // For a few bytes, making a view of the source is slower than the loop.
  if (length <= 96) for (let index = 0; index < length; index++) bytes[index] = source[offset + index]!
  else bytes.set(source.subarray(offset, offset + length))
  return bytes
}

/**
 * The first `length` bytes of a buffer from {@link landingFor}, or of a view that pins `pinned` bytes. They are
 * copied unless they fill half of that.
 */
export const keep = (buffer: Uint8Array, length: number, pinned: number = buffer.length): Uint8Array => {
  if (2 * length < pinned) return copyOut(buffer, 0, length)
  if (buffer === landing) landing = undefined
  return buffer.subarray(0, length)
}
