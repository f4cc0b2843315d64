// One TLSSocket as a machine with no I/O: bytes go in at either side, and come out at the other.
//
// | State       | Known by                    | Input goes to                             |
// | ----------- | --------------------------- | ----------------------------------------- |
// | Choosing    | `socket` is undefined       | `early`, and the server's chooser sees it |
// | Handshaking | `session` is undefined      | the socket                                |
// | Established | `session` is set            | the socket, and from there to `input`     |
// | Failed      | `failure` is set, in any of | nowhere; and no more records come out     |
import { Buffer } from "node:buffer"
import type { Duplex } from "node:stream"
import type { TLSSocket } from "node:tls"
import { type Fault, refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import { alertFor, faultOf, isVerdict, refusalOf } from "./failures.js"
import { Outbound } from "./Outbound.js"
import { directPort, type Port, streamPort } from "./ports.js"
import { plainAlert } from "./records.js"
import type { Session } from "./tlsTypes.js"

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
  private port: Port | undefined = undefined
  /** Input that the socket is not ready for. Deno starts one on the next tick, and throws if earlier input fails it. */
  private early: Array<Uint8Array> | undefined = []
  private earlyLength = 0
  /** A step that ends synchronously is running, so its caller will see what changes, and `onChange` is not needed. */
  private isInStep = false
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
    return this.port?.isImmediate ?? false
  }

  /** Takes records from the peer. */
  feed(bytes: Uint8Array): void {
    if (this.early !== undefined) return this.keepEarly(Buffer.from(bytes))
    this.isInStep = this.isImmediate
    this.port!.feed(bytes)
    if (this.isInStep) this.finishSteps()
  }

  /** Takes bytes from the application. Nothing may be pending. */
  write(bytes: Uint8Array): void {
    this.pending++
    this.outbound.release()
    this.isInStep = this.isImmediate
    this.port!.write(bytes, this.onDone)
    if (this.isInStep) this.finishSteps()
  }

  /** Makes close_notify. Nothing may be pending. */
  end(): void {
    this.pending++
    this.outbound.release()
    this.isInStep = this.isImmediate
    this.port!.end(this.onDone)
    if (this.isInStep) this.finishSteps()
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
    this.port = this.takeOver(socket) ?? streamPort(socket, this.transport)
    if (this.isImmediate) this.feedEarly()
    else process.nextTick(() => this.feedEarly())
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

  private takeOver(socket: TLSSocket): Port | undefined {
    return directPort(socket, (chunks) => this.emit(chunks))
  }

  private finishSteps(): void {
    this.isInStep = true
    this.port?.finishSteps()
    if (this.socket?.destroyed) this.fail(this.socket.errored)
    this.isInStep = false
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
    if (this.isInStep || this.isChangeDue) return
    this.isChangeDue = true
    queueMicrotask(() => {
      this.finishSteps()
      this.isChangeDue = false
      this.onChange()
    })
  }
}
