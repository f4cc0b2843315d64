// One TLSSocket as a machine with no I/O: bytes go in at either side, and come out at the other.
//
// | State       | Known by                    | Input goes to                             |
// | ----------- | --------------------------- | ----------------------------------------- |
// | Choosing    | `socket` is undefined       | `early`, and the server's chooser sees it |
// | Handshaking | `session` is undefined      | the socket                                |
// | Established | `session` is set            | the socket, and from there to `input`     |
// | Failed      | `failure` is set, in any of | nowhere; and no more records come out     |
import { defer } from "@sockstate/native"
import { Buffer } from "node:buffer"
import type { Duplex } from "node:stream"
import type { TLSSocket } from "node:tls"
import { type Fault, refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import { alertFor, faultOf, isVerdict, refusalOf } from "./failures.js"
import { Outbound } from "./Outbound.js"
import { plainAlert } from "./records.js"
import type { Session } from "./tlsTypes.js"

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

/** One end's part in one handshake. */
export interface Opening {
  /** Starts the handshake over a stream. */
  readonly open: (transport: Duplex) => TLSSocket
  /** Called when node:tls has finished, and before its last records leave. It throws if the peer is not to be trusted. */
  readonly verify: (socket: TLSSocket) => () => Session
  readonly keylog: ((line: string) => void) | undefined
  /** The alert for a peer that `verify` refused, where that has to be encrypted. */
  readonly sealAlert?: (socket: TLSSocket, fault: Fault) => Uint8Array | undefined
  /** Set by `verify`: this end has sent a certificate, and its handshake ended before the peer could judge that. */
  awaitsVerdict?: boolean
}

/** A server is shown each piece of its input, until it has seen enough to say how the handshake is to be made. */
export type Chooser = (bytes: Uint8Array) => Opening | Promise<Opening> | undefined

/** Above the largest hello that OpenSSL takes. */
const mostEarly = 256 * 1024

export class Engine {
  /** Decrypted bytes, for the application. */
  readonly input: Array<Uint8Array> = []
  readonly outbound = new Outbound()
  /** Records, for the peer. */
  readonly output = this.outbound.ready
  session: (() => Session) | undefined = undefined
  /** The peer sent close_notify. */
  hasEnded = false
  failure: Fault | undefined = undefined
  /** Writes and ends whose records have yet to come out. */
  pending = 0
  socket: TLSSocket | undefined = undefined
  opening: Opening | undefined = undefined
  private readonly isServer: boolean
  private chooser: Chooser | undefined = undefined
  private readonly transport: Duplex
  /** Where Node's insides are as expected, each step is over when its call returns. Elsewhere `onChange` tells of the rest. */
  private adapter: Adapter | undefined = undefined
  private writeRequest: object | undefined = undefined
  private endRequest: object | undefined = undefined
  /** Input that the socket is not ready for. Deno starts one on the next tick, and throws if earlier input fails it. */
  private early: Array<Uint8Array> | undefined = []
  private earlyLength = 0
  private isCalled = false
  private isChangeDue = false

  constructor(
    start: Opening | Chooser,
    private readonly onChange: () => void
  ) {
    this.transport = new (nodeModules().stream.Duplex)({
      // Only then does Bun go on writing after the peer's close_notify. The socket never hears of an end to act on.
      allowHalfOpen: false,
      read: () => {},
      write: (chunk: Uint8Array, _, done) => {
        this.emit([chunk])
        done()
      }
    }).on("error", () => {})
    this.isServer = typeof start === "function"
    if (typeof start === "function") this.chooser = start
    else this.open(start)
  }

  get isEstablished(): boolean {
    return this.session !== undefined
  }

  /** Whether what was fed has been dealt with by the time that `feed` returns. */
  get isImmediate(): boolean {
    return this.adapter !== undefined
  }

  /** Takes records from the peer. */
  feed(bytes: Uint8Array): void {
    if (this.early !== undefined) return this.keepEarly(Buffer.from(bytes))
    if (this.adapter === undefined) return void this.transport.push(Buffer.from(bytes))
    this.isCalled = true
    this.adapter.readBuffer(bytes)
    this.settle()
  }

  /** Takes bytes from the application. Nothing may be pending. */
  write(bytes: Uint8Array): void {
    this.pending++
    this.outbound.release()
    if (this.adapter === undefined) return void this.socket!.write(Buffer.from(bytes), this.onDone)
    this.isCalled = true
    this.socket!._write(bytes, "buffer" as BufferEncoding, this.onDone)
    this.settle()
  }

  /** Makes close_notify. Nothing may be pending. */
  end(): void {
    this.pending++
    this.outbound.release()
    // Deno calls back just before the record comes out.
    if (this.adapter === undefined)
      return void this.socket!.end((error?: unknown) => defer(() => this.onDone(error)))
    this.isCalled = true
    this.socket!._final(this.onDone)
    this.settle()
  }

  destroy(): void {
    this.failure ??= refuse("Closed", "the socket is closed")
    this.input.length = this.output.length = 0
    this.socket?.destroy()
  }

  private readonly onDone = (error?: unknown): void => {
    this.pending--
    if (error) this.fail(error)
    this.changed()
  }

  private keepEarly(bytes: Buffer): void {
    this.early!.push(bytes)
    this.earlyLength += bytes.length
    try {
      if (this.earlyLength > mostEarly) throw refuse("Malformed", "the peer's hello is too long")
      const opening = this.chooser?.(bytes)
      if (opening === undefined) return
      this.chooser = undefined
      if ("then" in opening)
        opening.then((made) => this.open(made)).catch((thrown: unknown) => this.refuse(thrown))
      else this.open(opening)
    } catch (thrown) {
      this.refuse(thrown)
    }
  }

  private feedEarly(): void {
    const early = this.early!
    this.early = undefined
    if (early.length > 0 && this.failure === undefined)
      this.feed(early.length === 1 ? early[0]! : Buffer.concat(early))
    if (this.output.length > 0 || this.failure !== undefined) this.changed()
  }

  private open(opening: Opening): void {
    if (this.failure !== undefined) return
    let socket: TLSSocket
    try {
      socket = this.socket = opening.open(this.transport)
    } catch (thrown) {
      throw refusalOf(thrown)
    }
    this.opening = opening
    socket.push = (chunk: Uint8Array | null) => {
      // Bun ends the stream after an error too, which must not pass for close_notify.
      if (this.failure !== undefined) return true
      if (chunk === null) {
        this.hasEnded = true
        // The client has nothing left to lose, and its close may be waiting for them.
        this.outbound.release()
      } else {
        this.input.push(chunk)
      }
      this.changed()
      return true
    }
    socket.once(this.isServer ? "secure" : "secureConnect", () => this.onHandshake(socket, opening))
    if (opening.keylog !== undefined) socket.on("keylog", (line) => this.log(opening, String(line)))
    // Outside a tls.Server, a server's errors come only under the second name.
    for (const event of ["error", "_tlsError", "close"])
      socket.on(event, (error: unknown) => this.fail(error))
    this.adapter = this.takeOver()
    if (this.adapter === undefined) process.nextTick(() => this.feedEarly())
    else this.feedEarly()
  }

  /** It runs inside node:tls, where whatever is thrown would end the process. */
  private onHandshake(socket: TLSSocket, { sealAlert, verify }: Opening): void {
    if (this.failure !== undefined) return
    try {
      this.session = verify(socket)
      if (socket.getProtocol() === "TLSv1.3") this.outbound.onModernHandshake(this.isServer)
      this.changed()
    } catch (thrown) {
      const fault = faultOf(thrown)
      this.refuse(fault, sealAlert?.(socket, fault))
    }
  }

  private log({ keylog }: Opening, line: string): void {
    const failed = (cause: unknown): void => this.fail(refuse("Unknown", "keylog failed", { cause }))
    try {
      const result: unknown = keylog!(line)
      if (result !== undefined) Promise.resolve(result).catch(failed)
    } catch (thrown) {
      failed(thrown)
    }
  }

  private takeOver(): Adapter | undefined {
    const { _parent: adapter, _parentWrap: wrapper } = (this.socket as Insides)._handle ?? {}
    if (!wrapper?.finishWrite || !members.every((name) => typeof adapter?.[name] === "function"))
      return undefined
    adapter!.onwrite = (request, chunks) => {
      this.writeRequest = request
      this.emit(chunks)
      return 0
    }
    adapter!.onshutdown = (request) => {
      this.endRequest = request
      this.changed()
      return 0
    }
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
      if (writeRequest !== undefined) {
        adapter!.finishWrite(writeRequest, 0)
      } else {
        this.endRequest = undefined
        adapter!.finishShutdown(endRequest!, 0)
      }
    }
    if (socket?.destroyed) this.fail(socket.errored)
    this.isCalled = false
  }

  private emit(chunks: ReadonlyArray<Uint8Array>): void {
    for (const chunk of chunks) {
      // A peer that has failed verification is sent none of the rest, least of all a client's certificate.
      if (this.failure !== undefined || this.socket?.destroyed) break
      // A second handshake could change the peer. Bun, and a context of the user's own, would go along with one.
      if (!this.outbound.add(chunk)) this.fail(refuse("Malformed", "the peer tried to renegotiate"))
    }
    this.changed()
  }

  private fail(error: unknown): void {
    if (this.failure !== undefined) return
    const fault = faultOf(error)
    // A client's runtime gives its own verdict as an error, and sends no alert.
    if (!this.isServer && !this.isEstablished && isVerdict(fault)) return this.refuse(fault)
    this.failure = fault
    // An alert may be behind the tickets.
    this.outbound.release()
    this.changed()
  }

  /**
   * Fails by this end's own decision, of which node:tls tells the peer nothing. A peer that may take the handshake for
   * finished gets an alert, so that it cannot mistake the close for the end of an empty stream.
   */
  private refuse(error: unknown, sealed?: Uint8Array): void {
    if (this.failure !== undefined) return
    this.failure = faultOf(error)
    if (this.isServer || this.outbound.hasFinished)
      this.output.push(sealed ?? plainAlert(alertFor(this.failure, this.isServer)))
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
