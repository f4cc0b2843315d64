// The two ways to move bytes through a TLSSocket that has no socket beneath it.
import { defer } from "@sockstate/native"
import { Buffer } from "node:buffer"
import type { Duplex } from "node:stream"
import type { TLSSocket } from "node:tls"

type Done = (error?: unknown) => void

export interface Port {
  /** Whether each step is over by the time that it has returned and `finishSteps` has been called. */
  readonly isImmediate: boolean
  /** Takes records from the peer. */
  feed(bytes: Uint8Array): void
  /** Takes bytes from the application. */
  write(bytes: Uint8Array, done: Done): void
  /** Makes close_notify. */
  end(done: Done): void
  finishSteps(): void
}

/** Node's public streams, on which each step takes a turn of the event loop. Bun and Deno have only this. */
export const streamPort = (socket: TLSSocket, transport: Duplex): Port => ({
  isImmediate: false,
  feed: (bytes) => void transport.push(Buffer.from(bytes)),
  write: (bytes, done) => void socket.write(Buffer.from(bytes), done),
  // Deno calls back just before the record comes out.
  end: (done) => void socket.end((error?: unknown) => defer(() => done(error))),
  finishSteps: () => {}
})

/** Node's private JSStream, the native handle that it puts around a stream that is given to a TLSSocket. */
interface JsStream {
  onwrite(request: object, chunks: ReadonlyArray<Uint8Array>): number
  onshutdown(request: object): number
  readBuffer(bytes: Uint8Array): void
  finishWrite(request: object, status: number): void
  finishShutdown(request: object, status: number): void
}

interface Internals {
  readonly _handle?: {
    readonly _parent?: JsStream
    readonly _parentWrap?: { finishWrite?(handle: JsStream, status: number): void }
  }
}

const members = ["onwrite", "onshutdown", "readBuffer", "finishWrite", "finishShutdown"] as const

/** Calls the JSStream directly, and takes its place as the receiver of records. Undefined if the socket has none. */
export const directPort = (
  socket: TLSSocket,
  onRecords: (chunks: ReadonlyArray<Uint8Array>) => void
): Port | undefined => {
  const { _parent: handle, _parentWrap: wrapper } = (socket as Internals)._handle ?? {}
  if (!handle || !wrapper?.finishWrite || !members.every((name) => typeof handle[name] === "function"))
    return undefined
  let writeRequest: object | undefined
  let endRequest: object | undefined
  handle.onwrite = (request, chunks) => {
    writeRequest = request
    onRecords(chunks)
    return 0
  }
  handle.onshutdown = (request) => {
    endRequest = request
    onRecords([])
    return 0
  }
  // A client's hello has already left through the stream.
  wrapper.finishWrite(handle, 0)
  return {
    isImmediate: true,
    feed: (bytes) => handle.readBuffer(bytes),
    write: (bytes, done) => socket._write(bytes, "buffer" as BufferEncoding, done),
    end: (done) => socket._final(done),
    // A request cannot be reported as finished from within the call that made it. Finishing one may start the next.
    finishSteps: () => {
      while (writeRequest !== undefined || endRequest !== undefined) {
        const request = (writeRequest ?? endRequest)!
        if (request === writeRequest) {
          writeRequest = undefined
          handle.finishWrite(request, 0)
        } else {
          endRequest = undefined
          handle.finishShutdown(request, 0)
        }
      }
    }
  }
}
