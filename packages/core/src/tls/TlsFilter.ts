// TLS between a connection's calls and its wire. Records that the kernel has no room for wait here, and leave with no
// fiber's help; until they have, no more bytes are taken. The output is in one of these states:
//
// | State    | Means                                                                      |
// | -------- | -------------------------------------------------------------------------- |
// | open     | `send` takes bytes                                                         |
// | ending   | `end` was called, and the records before it have yet to leave              |
// | notified | close_notify has been made, or left out because the output was cut short   |
// | ended    | The wire's own output is ended too                                         |
import { Readiness, type Result } from "@sockstate/native"
import type * as Duration from "effect/Duration"
import { Buffer } from "node:buffer"
import { dropBytes, totalLength } from "../buffers/Gather.js"
import { noteErrno } from "../engine/breakage.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Filter, Wire } from "../engine/Filter.js"
import { Fault, refuse } from "../model/Fault.js"
import { hasPartialWrite } from "../stream/partialWrites.js"
import { type Chooser, Engine, type Opening } from "./Engine.js"
import { isRejection } from "./failures.js"
import { Inbound } from "./Inbound.js"

/** Far above the records of one write, so only a peer that asks for answers and reads none gets here. */
const largestBacklog = 1024 * 1024

export interface Settings {
  readonly isServer: boolean
  readonly handshakeTimeout: Duration.Duration
  readonly closeTimeout: Duration.Duration
  readonly allowUnexpectedEnd: boolean
}

export class TlsFilter implements Filter {
  readonly engine: Engine
  readonly inbound: Inbound
  private readonly below: Wire
  /** The same, if this is TLS within TLS. */
  private readonly inner: Filter | undefined
  /** The negated errno with which the wire refused a record. Nothing can follow that. */
  private wireError = 0
  private output: "open" | "ending" | "notified" | "ended" = "open"
  private isBlocked = false
  private isAbandoned = false
  private hasWritten = false

  constructor(
    private readonly descriptor: Descriptor,
    start: Opening | Chooser,
    readonly settings: Settings
  ) {
    const { endpoint } = descriptor
    this.below = descriptor.wire
    this.inner = descriptor.filter
    this.engine = new Engine(start, () => {
      this.flush()
      endpoint.onReady(Readiness.readable | Readiness.writable)
    })
    this.inbound = new Inbound(endpoint, this.engine, this.below, settings.allowUnexpectedEnd, () => {
      if (this.flush() !== 0 && totalLength(this.engine.output) > largestBacklog)
        this.engine.failure ??= refuse("LimitExceeded", "the peer asks for answers and reads none")
    })
  }

  get isEstablished(): boolean {
    return this.engine.isEstablished
  }

  get isBusy(): boolean {
    return (
      this.isBlocked &&
      ((this.engine.output.length === 0 && this.engine.pending > 0) || this.inner?.isBusy === true)
    )
  }

  get isCutShort(): boolean {
    return this.isAbandoned || !this.engine.isEstablished || this.engine.failure !== undefined
  }

  /** A TLS 1.3 server sends its session tickets after the handshake. */
  get expectsInput(): boolean {
    const isUnanswered = !this.settings.isServer && this.hasWritten && !this.inbound.hasHeard
    return isUnanswered && !this.isCutShort && this.engine.socket!.getProtocol() === "TLSv1.3"
  }

  recv(into: Uint8Array, length: number, peek: boolean, waits: boolean): Result {
    const { filter, reads } = this.descriptor.endpoint
    const count = this.inbound.recv(into, length, peek, waits)
    if (count > 0 && !peek && filter === this) reads.bytes += count
    return count
  }

  send(parts: ReadonlyArray<Uint8Array>): Result {
    const { engine } = this
    const { again, driver } = this.descriptor.kernel
    if (engine.failure !== undefined) throw engine.failure
    if (this.output !== "open") return -driver.constants["EPIPE"]!
    const before = this.isBlocked ? this.flush() : this.wireError
    if (before < 0) return before
    const bytes = parts.length === 1 ? parts[0]! : Buffer.concat(parts)
    if (bytes.length === 0) return 0
    this.hasWritten = true
    engine.write(bytes)
    const after = this.flush()
    if (engine.failure !== undefined) throw engine.failure
    if (after < 0 && after !== again) return after
    const { filter, writes } = this.descriptor.endpoint
    if (filter === this) writes.bytes += bytes.length
    return bytes.length
  }

  flush(): Result {
    const { endpoint, kernel } = this.descriptor
    const result = this.wireError || this.push()
    if (result < 0 && result !== kernel.again) {
      noteErrno(endpoint, -(this.wireError = result))
      this.engine.output.length = 0
      this.inbound.lookForAlert()
    }
    this.setBlocked(result === kernel.again)
    return result
  }

  end(): Result {
    const { endpoint, kernel } = this.descriptor
    // close_notify would pass off as whole a write that has stopped part-way, or that this is about to stop.
    if (hasPartialWrite(endpoint) || endpoint.writes.first?.isPartWay) this.abandon()
    if (this.output === "open") this.output = "ending"
    const result = this.flush()
    return result === kernel.again ? 0 : result
  }

  onReady(readiness: number): number {
    readiness = this.inner?.onReady(readiness) ?? readiness
    const isFreed = this.isBlocked && this.flush() !== this.descriptor.kernel.again
    return isFreed ? readiness | Readiness.readable | Readiness.writable : readiness
  }

  abandon(): void {
    this.isAbandoned = true
    // The tickets tell a client that its certificate was not the cause.
    this.engine.outbound.release()
    this.inner?.abandon()
  }

  findRefusal(): Fault | undefined {
    if (this.expectsInput) this.inbound.lookForAlert()
    return isRejection(this.engine.failure) ? this.engine.failure : undefined
  }

  destroy(): void {
    this.wireError = -this.descriptor.kernel.driver.constants["EPIPE"]!
    this.setBlocked(false)
    this.engine.destroy()
    this.inner?.destroy()
  }

  /** Passes the engine's records on, and takes the output through its states. */
  private push(): Result {
    const { below, descriptor, engine } = this
    const { again, driver } = descriptor.kernel
    try {
      for (;;) {
        while (engine.output.length > 0) {
          const count = below.send(engine.output)
          if (count === again) descriptor.watch(Readiness.writable)
          if (count < 0) return count
          dropBytes(engine.output, count)
        }
        if (engine.pending > 0 && engine.failure === undefined) return again
        if (this.output !== "ending") break
        this.output = "notified"
        if (this.isCutShort) this.abandon()
        else engine.end()
      }
      if (this.output !== "notified") return below.flush()
      this.output = "ended"
      return below.end() || below.flush()
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown
      engine.failure ??= thrown
      return -driver.constants["EPIPE"]!
    }
  }

  /** Records that wait keep the process alive, as a waiting write does. */
  private setBlocked(isBlocked: boolean): void {
    if (isBlocked === this.isBlocked) return
    this.isBlocked = isBlocked
    if (isBlocked) this.descriptor.kernel.hold()
    else this.descriptor.kernel.letGo()
  }
}
