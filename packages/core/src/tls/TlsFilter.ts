// TLS between a connection's calls and its wire. Records that the kernel has no room for wait here, and leave with no
// fiber's help; until they have, no more bytes are taken.
import { Readiness, type Result } from "@sockstate/native"
import type * as Duration from "effect/Duration"
import type * as Effect from "effect/Effect"
import { Buffer } from "node:buffer"
import { dropBytes, totalLength } from "../buffers/Gather.js"
import { emptyInput, resetsOnClose } from "../closing/gracefulClose.js"
import type { Fork } from "../effect/compat.js"
import { noteErrno } from "../engine/breakage.js"
import type { Descriptor } from "../engine/Descriptor.js"
import type { Filter } from "../engine/Filter.js"
import { Fault, refuse } from "../model/Fault.js"
import { hasPartialWrite } from "../stream/partialWrites.js"
import { type Chooser, Engine, type Opening } from "./Engine.js"
import { isRejection } from "./failures.js"
import { Inbound } from "./Inbound.js"
import { KernelWire } from "./KernelWire.js"
import { lingerUntilSent } from "./linger.js"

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
  closeFault: Fault | undefined = undefined
  private readonly below: Filter
  /** The negated errno with which the wire refused a record. Nothing can follow that. */
  private refusal = 0
  private output: "open" | "ending" | "notified" | "ended" = "open"
  private isBlocked = false
  private isAbandoned = false
  private hasWritten = false
  /** How many bytes of the next `send` the engine already has. */
  private staged = 0
  /** Hears of each change once the connection's calls no longer do. */
  private whileClosing: (() => void) | undefined = undefined

  constructor(
    private readonly descriptor: Descriptor,
    start: Opening | Chooser,
    private readonly settings: Settings,
    private readonly fork: Fork
  ) {
    const { endpoint } = descriptor
    this.below = descriptor.filter ?? new KernelWire(descriptor)
    this.engine = new Engine(start, () => {
      this.flush()
      if (this.whileClosing !== undefined) this.whileClosing()
      else endpoint.onReady(Readiness.readable | Readiness.writable)
    })
    this.inbound = new Inbound(endpoint, this.engine, this.below, settings.allowUnexpectedEnd, () => {
      if (this.flush() !== 0 && totalLength(this.engine.output) > largestBacklog)
        this.engine.failure ??= refuse("LimitExceeded", "the peer asks for answers and reads none")
    })
  }

  recv(into: Uint8Array, length: number, peek: boolean, waits: boolean): Result {
    return this.inbound.recv(into, length, peek, waits)
  }

  send(parts: ReadonlyArray<Uint8Array>): Result {
    const { engine, staged } = this
    const { driver } = this.descriptor.kernel
    this.staged = 0
    if (staged > 0) return this.flushTaken(staged)
    if (engine.failure !== undefined) throw engine.failure
    if (this.output !== "open") return -driver.constants["EPIPE"]!
    const before = this.isBlocked ? this.flush() : this.refusal
    if (before < 0) return before
    const bytes = parts.length === 1 ? parts[0]! : Buffer.concat(parts)
    if (bytes.length === 0) return 0
    this.hasWritten = true
    engine.write(bytes)
    return this.flushTaken(bytes.length)
  }

  absorb(bytes: Uint8Array): void {
    if (this.below instanceof KernelWire) this.inbound.feed(bytes)
    else this.below.absorb(bytes)
  }

  stage(bytes: Uint8Array): void {
    const { engine } = this
    const isClear =
      this.output === "open" && !this.isBlocked && this.refusal === 0 && engine.failure === undefined
    if (!isClear || !(this.below instanceof KernelWire)) return
    this.hasWritten = true
    this.staged = bytes.length
    engine.write(bytes)
    // A batch takes one piece, and a server's first write has its tickets ahead of it.
    if (engine.output.length > 1) engine.output.push(Buffer.concat(engine.output.splice(0)))
    if (engine.output.length > 0) this.below.stage(engine.output[0]!)
  }

  flush(): Result {
    const { endpoint, kernel } = this.descriptor
    const result = this.refusal || this.push()
    if (result < 0 && result !== kernel.again) {
      noteErrno(endpoint, -(this.refusal = result))
      this.engine.output.length = 0
      this.inbound.lookForAlert()
    }
    this.block(result === kernel.again)
    return result
  }

  end(): Result {
    const { endpoint } = this.descriptor
    // close_notify would pass off as whole a write that has stopped part-way, or that this is about to stop.
    if (hasPartialWrite(endpoint) || endpoint.writes.hasUnfinishedWrite) this.abandon()
    if (this.output === "open") this.output = "ending"
    const result = this.flush()
    return result === this.descriptor.kernel.again ? 0 : result
  }

  onReady(readiness: number): number {
    readiness = this.below.onReady(readiness)
    const isFreed = this.isBlocked && this.flush() !== this.descriptor.kernel.again
    return isFreed ? readiness | Readiness.readable | Readiness.writable : readiness
  }

  abandon(): void {
    this.isAbandoned = true
    this.below.abandon()
  }

  close(release: (result: Result) => Effect.Effect<void>): Effect.Effect<void> {
    const { descriptor, engine, settings } = this
    const { endpoint, kernel } = descriptor
    const finish = (result: Result): Effect.Effect<void> => {
      if (result < 0) this.abandon()
      this.whileClosing = () => {}
      this.refusal = -kernel.driver.constants["EPIPE"]!
      this.block(false)
      engine.destroy()
      return this.below.close((beneath) => release(result || beneath))
    }
    const isCutShort = hasPartialWrite(endpoint) || endpoint.writes.first?.isPartWay
    const resets = resetsOnClose(descriptor)
    if (isCutShort || resets || !engine.isEstablished || engine.failure !== undefined) this.abandon()
    if (this.isAbandoned) {
      // They tell a client that its certificate was not the cause.
      engine.outbound.release()
      this.flush()
      // An alert is of use only if no reset overtakes it.
      if (!resets) emptyInput(descriptor)
      return finish(0)
    }
    this.end()
    // Tickets that reach a closed socket draw a reset, which drops what the kernel had yet to deliver.
    const expectsTickets =
      !settings.isServer &&
      this.hasWritten &&
      !this.inbound.hasHeard &&
      engine.socket!.getProtocol() === "TLSv1.3"
    const discardInput = (): boolean => {
      if (expectsTickets) this.inbound.lookForAlert()
      if (isRejection(engine.failure)) this.closeFault = engine.failure
      return emptyInput(descriptor) || this.inbound.hasHeard
    }
    return lingerUntilSent(descriptor, this, expectsTickets, {
      discardInput,
      timeout: settings.closeTimeout,
      fork: this.fork,
      subscribe: (step) => (this.whileClosing = step),
      finish
    })
  }

  private flushTaken(count: number): Result {
    const result = this.flush()
    if (this.engine.failure !== undefined) throw this.engine.failure
    return result < 0 && result !== this.descriptor.kernel.again ? result : count
  }

  private push(): Result {
    const { below, engine } = this
    try {
      for (;;) {
        while (engine.output.length > 0) {
          const count = below.send(engine.output)
          if (count < 0) return count
          dropBytes(engine.output, count)
        }
        if (engine.pending > 0 && engine.failure === undefined) return this.descriptor.kernel.again
        if (this.output !== "ending") break
        this.output = "notified"
        if (!this.isAbandoned && engine.failure === undefined) engine.end()
      }
      if (this.output !== "notified") return below.flush()
      this.output = "ended"
      return below.end() || below.flush()
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown
      engine.failure ??= thrown
      return -this.descriptor.kernel.driver.constants["EPIPE"]!
    }
  }

  private block(isBlocked: boolean): void {
    if (isBlocked === this.isBlocked) return
    this.isBlocked = isBlocked
    if (isBlocked) this.descriptor.kernel.hold()
    else this.descriptor.kernel.letGo()
  }
}
