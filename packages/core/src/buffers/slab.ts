// Received bytes land in one reusable buffer and leave it as bytes that are the caller's for good.
// A kept result pins at most `slabSize` bytes, or twice its own length if that is more.
import { host } from "@sockstate/native"
import { Buffer } from "node:buffer"
import { markAsUntransferable } from "node:worker_threads"

/** The default for `maxBytes`: above the largest UDP datagram, and the largest Unix one by default. */
export const landingSize = 256 * 1024
export const slabSize = 32 * 1024
export const largestShared = slabSize / 4

const ballast = 30 * 1024 * 1024
let untilBallast = 4 * ballast

export const allocate = (size: number): Uint8Array => {
  // V8 frees some 32 MiB of dead buffers at a time, glibc returns them to the kernel, and the next receives fault
  // each page in again. Once it has seen one block this large freed, glibc keeps that much. It is never touched.
  if (untilBallast > 0 && (untilBallast -= size) <= 0) Buffer.allocUnsafeSlow(ballast)
  return new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size)
}

let landing: Uint8Array | undefined

/** A buffer of at least `size` bytes to receive into. It is valid until the next call. */
export const landingFor = (size: number): Uint8Array =>
  size > landingSize ? allocate(size) : (landing ??= allocate(landingSize))

/**
 * Giving a result to a worker or a web byte stream detaches its buffer, which would empty the results beside it.
 * Marking the buffer stops a worker, and from Node 24 on a byte stream as well.
 */
const markSeals = host.isNode && Number.parseInt(process.versions.node) >= 24

/**
 * The largest result that shares a slab with other sockets'. Sealing through asm.js costs some 100 µs a slab, and
 * other runtimes have no way to seal one.
 */
const largestCommon = markSeals ? largestShared : host.isNode ? 128 : -1

// V8 never detaches the heap of an asm.js module. Made from text, which a minifier leaves alone.
const asmModule = `"use asm"; var bytes = new library.Uint8Array(heap); function none() {} return none`
let linkAsm: ((library: unknown, foreign: unknown, heap: ArrayBufferLike) => unknown) | undefined

const compileAsm = (): NonNullable<typeof linkAsm> => {
  try {
    if (!markSeals) return Function("library", "foreign", "heap", asmModule) as never
  } catch {
    // Code generation is turned off.
  }
  return () => {}
}

export const allocateMarked = (size: number): Uint8Array => {
  const bytes = allocate(size)
  markAsUntransferable(bytes.buffer)
  return bytes
}

class Slab {
  private used = 0

  constructor(readonly buffer: ArrayBufferLike) {}

  /** Undefined once it is full, or was detached. */
  carve(length: number): Uint8Array | undefined {
    const { buffer, used } = this
    if (used + (length || 1) > buffer.byteLength) return undefined
    this.used += (length + 7) & ~7
    return new Uint8Array(buffer, used, length)
  }
}

let common: Slab | undefined

const carveCommon = (length: number): Uint8Array => {
  const bytes = common?.carve(length)
  if (bytes !== undefined) return bytes
  common = new Slab(allocateMarked(slabSize).buffer)
  ;(linkAsm ??= compileAsm())({ Uint8Array }, undefined, common.buffer)
  return common.carve(length)!
}

/** The slab of the messages that one socket has received in a row. Each is twice the last, so few bytes go unused. */
let series: { readonly owner: object; readonly slab: Slab } | undefined

const carveFor = (owner: object, length: number): Uint8Array => {
  const last = series?.owner === owner ? series.slab : undefined
  const bytes = last?.carve(length)
  if (bytes !== undefined) return bytes
  const size = Math.max(length, Math.min(slabSize, 2 * (last?.buffer.byteLength ?? 0)))
  series = { owner, slab: new Slab((size > length ? allocateMarked : allocate)(size).buffer) }
  return series.slab.carve(length)!
}

const placeFor = (length: number, owner: object | undefined): Uint8Array =>
  length <= largestCommon
    ? carveCommon(length)
    : owner !== undefined && length > 0 && length <= largestShared
      ? carveFor(owner, length)
      : allocate(length)

/** A copy of `length` bytes of `source`. With an `owner` it may share a buffer with that socket's last messages. */
export const copyOut = (source: Uint8Array, offset: number, length: number, owner?: object): Uint8Array => {
  const bytes = placeFor(length, owner)
  // For a few bytes, making a view of the source is slower than the loop.
  if (length <= 96) for (let index = 0; index < length; index++) bytes[index] = source[offset + index]!
  else bytes.set(source.subarray(offset, offset + length))
  return bytes
}

/** {@link copyOut} for bytes that will be cut into several results. */
export const copyOutShared = (source: Uint8Array, offset: number, length: number): Uint8Array => {
  const bytes = copyOut(source, offset, length)
  if (length > largestCommon) markAsUntransferable(bytes.buffer)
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

/** {@link keep} for a message that `owner` received. */
export const keepMessage = (buffer: Uint8Array, length: number, owner: object): Uint8Array =>
  length <= largestShared ? copyOut(buffer, 0, length, owner) : keep(buffer, length)
