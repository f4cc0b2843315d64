// One TLSSocket as a machine with no I/O: bytes go in at either side, and come out at the other.
import { Buffer } from "node:buffer"
import type { Duplex } from "node:stream"
import { setImmediate } from "node:timers"
import type { TLSSocket } from "node:tls"
import { type Fault, refuse } from "../model/Fault.js"
import { faultOf } from "./failures.js"
import { nodeModules } from "../model/nodeModules.js"

/** What Node makes of a stream that is given to a TLSSocket. Through the stream, each write takes a turn of the event loop. */
interface Adapter {
  onwrite(request: object, chunks: ReadonlyArray<Uint8Array>): number
  onshutdown(request: object): number
  readBuffer(bytes: Uint8Array): void
  finishWrite(request: object, status: number): void
  finishShutdown(request: object, status: number): void
}

interface Insides {
  readonly _handle?: {
    readonly _parent?: Adapter
    readonly _parentWrap?: { finishWrite?(adapter: Adapter, status: number): void }
  }
}

const members = ["onwrite", "onshutdown", "readBuffer", "finishWrite", "finishShutdown"] as const

/** Starts the handshake over a stream. It calls `done` at the end, with an error if the peer is not to be trusted. */
export type Opener = (transport: Duplex, done: (error?: unknown) => void) => TLSSocket

export class Engine {
  /** Decrypted bytes, for the application. */
  readonly input: Array<Uint8Array> = []
  /** Records, for the peer. */
  readonly output: Array<Uint8Array> = []
  readonly socket: TLSSocket
  isEstablished = false
  /** The peer sent close_notify. */
  hasEnded = false
  failure: Fault | undefined = undefined
  /** Writes and ends whose records have yet to come out. */
  pending = 0
  private readonly transport: Duplex
  /** Where Node's insides are as expected, each step is over when its call returns. Elsewhere `onChange` tells of the rest. */
  private readonly adapter: Adapter | undefined
  private writeRequest: object | undefined = undefined
  private endRequest: object | undefined = undefined
  /** Deno starts the socket on the next tick, and throws if what it was given by then fails it. */
  private early: Array<Uint8Array> | undefined = []
  private isCalled = false
  private isChangeDue = false

  constructor(
    open: Opener,
    private readonly onChange: () => void
  ) {
    this.transport = new (nodeModules().stream.Duplex)({
      // Only then does Bun go on writing after the peer's close_notify. The socket never hears of an end to act on.
      allowHalfOpen: false,
      read: () => {},
      write: (chunk: Uint8Array, _, done) => (this.emit([chunk]), done())
    }).on("error", () => {})
    const socket = (this.socket = open(this.transport, (error) => {
      if (error !== undefined) return this.fail(error)
      this.isEstablished = true
      this.changed()
    }))
    socket.push = (chunk: Uint8Array | null) => {
      // Bun ends the stream after an error too, which must not pass for close_notify.
      if (this.failure !== undefined) return true
      if (chunk === null) this.hasEnded = true
      else this.input.push(chunk)
      this.changed()
      return true
    }
    // Outside a tls.Server, a server's errors come only under the second name.
    for (const event of ["error", "_tlsError", "close"])
      socket.on(event, (error: unknown) => this.fail(error))
    this.adapter = this.takeOver()
    if (this.adapter === undefined) process.nextTick(() => this.feedEarly())
  }

  /** Whether what was fed has been dealt with by the time that `feed` returns. */
  get isImmediate(): boolean {
    return this.adapter !== undefined
  }

  /** Takes records from the peer. */
  feed(bytes: Uint8Array): void {
    if (this.adapter === undefined) return void (this.early ?? this.transport).push(Buffer.from(bytes))
    this.isCalled = true
    this.adapter.readBuffer(bytes)
    this.settle()
  }

  /** Takes bytes from the application. Nothing may be pending. */
  write(bytes: Uint8Array): void {
    this.pending++
    if (this.adapter === undefined) return void this.socket.write(Buffer.from(bytes), this.onDone)
    this.isCalled = true
    this.socket._write(bytes, "buffer" as BufferEncoding, this.onDone)
    this.settle()
  }

  /** Makes close_notify. Nothing may be pending. */
  end(): void {
    this.pending++
    // Deno calls back just before the record comes out.
    if (this.adapter === undefined)
      return void this.socket.end((error?: unknown) => setImmediate(this.onDone, error))
    this.isCalled = true
    this.socket._final(this.onDone)
    this.settle()
  }

  destroy(): void {
    this.failure ??= refuse("Closed", "the socket is closed")
    this.input.length = this.output.length = 0
    this.socket.destroy()
  }

  private readonly onDone = (error?: unknown): void => {
    this.pending--
    if (error) this.fail(error)
    this.changed()
  }

  private feedEarly(): void {
    const early = this.early!
    this.early = undefined
    if (early.length > 0) this.feed(Buffer.concat(early))
  }

  private takeOver(): Adapter | undefined {
    const { _parent: adapter, _parentWrap: wrapper } = (this.socket as Insides)._handle ?? {}
    if (!wrapper?.finishWrite || !members.every((name) => typeof adapter?.[name] === "function"))
      return undefined
    adapter!.onwrite = (request, chunks) => ((this.writeRequest = request), this.emit(chunks), 0)
    adapter!.onshutdown = (request) => ((this.endRequest = request), this.changed(), 0)
    // A client's hello has left by the usual way.
    wrapper.finishWrite(adapter!, 0)
    return adapter
  }

  /** Reports each write as finished, which OpenSSL could not hear of while it made it. */
  private settle(): void {
    const { adapter, socket } = this
    this.isCalled = true
    while (this.writeRequest !== undefined || this.endRequest !== undefined) {
      const { endRequest, writeRequest } = this
      this.writeRequest = undefined
      if (writeRequest !== undefined) adapter!.finishWrite(writeRequest, 0)
      else adapter!.finishShutdown(((this.endRequest = undefined), endRequest!), 0)
    }
    if (socket.destroyed) this.fail(socket.errored)
    this.isCalled = false
  }

  private emit(chunks: ReadonlyArray<Uint8Array>): void {
    // A peer that has failed verification is sent nothing more, least of all a client's certificate.
    if (this.failure === undefined && !this.socket?.destroyed)
      for (const chunk of chunks) this.output.push(chunk)
    this.changed()
  }

  private fail(error: unknown): void {
    if (this.failure !== undefined) return
    this.failure = faultOf(error)
    this.changed()
  }

  private changed(): void {
    if (this.isCalled || this.isChangeDue) return
    this.isChangeDue = true
    queueMicrotask(() => {
      this.settle()
      this.isChangeDue = false
      this.onChange()
    })
  }
}
