// Between the chunks of Node's streams and the engine's bytes, with few allocations.
import { Buffer } from "node:buffer"
import { keep, landingBuffer, landingSize } from "../../buffers/landing.js"
import type { Descriptor } from "../../engine/Descriptor.js"
import type { Operation, Progress } from "../../engine/operation.js"
import { takeUnread } from "../../stream/readAttempt.js"

/** What a Writable that does not decode its strings is given. */
export interface Written {
  readonly chunk: Uint8Array | string
  readonly encoding: BufferEncoding
}

/** Up to this size, Node takes a Buffer from its pool. */
const largestPooled = 4000

/** The bytes of a write. Small pieces are joined, since one send(2) is cheaper than a sendmsg(2). */
export const bytesOf = (pieces: ReadonlyArray<Written>): Array<Uint8Array> => {
  const parts: Array<Uint8Array> = []
  let size = 0
  for (const { chunk, encoding } of pieces) {
    if (chunk.length === 0) continue
    const bytes = typeof chunk === "string" ? Buffer.from(chunk, encoding) : chunk
    size += bytes.length
    parts.push(bytes)
  }
  return parts.length > 1 && size <= largestPooled ? [Buffer.concat(parts, size)] : parts
}

/** Whatever bytes have arrived, or null at the end. */
export class ReadBuffer implements Operation<Uint8Array | null> {
  constructor(private readonly descriptor: Descriptor) {}

  attempt(): Progress<Uint8Array | null> {
    const { descriptor } = this
    const unread = takeUnread(descriptor.endpoint, landingSize, false)
    if (unread !== undefined) return unread
    const landing = landingBuffer()
    const count = descriptor.wire.recv(landing, landingSize, false, true)
    if (count <= 0) return count || null
    if (count > largestPooled) return keep(landing, count)
    const bytes = Buffer.allocUnsafe(count)
    if (count > 96) bytes.set(landing.subarray(0, count))
    else for (let index = 0; index < count; index++) bytes[index] = landing[index]!
    return bytes
  }
}
