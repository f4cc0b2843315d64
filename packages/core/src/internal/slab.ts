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
let slabUsed = 0

/** A buffer of at least `size` bytes to receive into. It is valid until the next call. */
export const landingFor = (size: number): Uint8Array =>
  size > landingSize ? allocate(size) : (landing ??= allocate(landingSize))

// V8 never detaches the heap of an asm.js module. Made from text, which a minifier leaves alone.
const asmModule = `"use asm"; var bytes = new library.Uint8Array(heap); function none() {} return none`
let linkAsm: ((library: unknown, foreign: unknown, heap: ArrayBufferLike) => unknown) | undefined

const compileAsm = (): NonNullable<typeof linkAsm> => {
  try {
    // From Node 24 on, marking the buffer is enough.
    if (Number.parseInt(process.versions.node) < 24)
      return Function("library", "foreign", "heap", asmModule) as never
  } catch {
    // Code generation is turned off.
  }
  return () => {}
}

/**
 * A buffer for several results. Giving one of them to a worker or a web byte stream would detach it and empty the
 * others, so it refuses that. `size` is a power of two, and at least 4 KiB.
 */
const allocateShared = (size: number): Uint8Array => {
  const bytes = allocate(size)
  markAsUntransferable(bytes.buffer)
  ;(linkAsm ??= compileAsm())({ Uint8Array }, undefined, bytes.buffer)
  return bytes
}

const carve = (length: number): Uint8Array => {
  // Its length is zero where the runtime let it be detached after all.
  if (slab === undefined || slabUsed + length > slab.byteLength || slab.byteLength === 0) {
    slab = allocateShared(slabSize).buffer
    slabUsed = 0
  }
  const bytes = new Uint8Array(slab, slabUsed, length)
  slabUsed += (length + 7) & ~7
  return bytes
}

/** {@link copyOut} for bytes that will be cut into several results. */
export const copyOutShared = (source: Uint8Array, offset: number, length: number): Uint8Array => {
  if (length <= largestShared) return copyOut(source, offset, length)
  const bytes = allocateShared(2 ** Math.ceil(Math.log2(length))).subarray(0, length)
  bytes.set(source.subarray(offset, offset + length))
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
