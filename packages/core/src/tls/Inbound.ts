// The reading half of a TLS connection. Records are fetched only when a read finds no bytes left.
import { Readiness, type Result } from "@sockstate/native"
import { setImmediate } from "node:timers"
import { dropBytes } from "../buffers/Gather.js"
import { landingFor } from "../buffers/slab.js"
import { noteErrno } from "../engine/breakage.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { largestFiltered, type Wire } from "../engine/Filter.js"
import { Fault } from "../model/Fault.js"
import type { Engine } from "./Engine.js"
import { beginsTls, cutShort, maybeRefused, notTls, peerAlerted } from "./failures.js"
import { isPlainAlert } from "./records.js"

export class Inbound {
  /** Whether anything has come since the handshake. */
  hasHeard = false
  private hasBegun = false
  /** How the wire ended. It is told only once the engine has dealt with all that came before. */
  private ending: { readonly fault: Fault | undefined; isDue: boolean } | undefined = undefined

  constructor(
    private readonly endpoint: Endpoint,
    private readonly engine: Engine,
    private readonly below: Wire,
    private readonly allowsUnexpectedEnd: boolean,
    /** Called when the engine may have made records in answer. */
    private readonly answer: () => void
  ) {}

  get hasMetEnd(): boolean {
    return this.ending !== undefined
  }

  /** Feeds the engine bytes from the wire, or bytes that were read ahead. */
  feed(bytes: Uint8Array, wasReadAhead: boolean = false): void {
    const { engine } = this
    if (!this.hasBegun && !beginsTls(bytes[0]!)) engine.failure ??= notTls(wasReadAhead)
    // Within a handshake, node:tls reads such an alert itself.
    const isOutsideHandshake = engine.isEstablished
      ? !this.hasHeard
      : !this.hasBegun && engine.socket === undefined
    if (isOutsideHandshake && isPlainAlert(bytes)) engine.failure ??= peerAlerted()
    this.hasBegun = true
    this.hasHeard = engine.isEstablished
    if (engine.failure === undefined) engine.feed(bytes)
    if (engine.output.length > 0) this.answer()
  }

  recv(into: Uint8Array, length: number, peek: boolean, waits: boolean): Result {
    const { endpoint, engine } = this
    for (let fetches = 0; engine.input.length === 0; fetches++) {
      if (engine.hasEnded) return ((endpoint.inputEnded = true), 0)
      // An engine that decrypts later must not be fed without limit meanwhile.
      if (fetches > 0 && !(engine.isImmediate && endpoint.kernel.spend())) return this.wakeNextTurn()
      const result = this.fetch(waits)
      if (result <= 0) return result === endpoint.kernel.again && endpoint.readShut ? 0 : result
    }
    return this.take(into, length, peek)
  }

  /** Feeds the engine once. Zero is an end that may pass for a clean one. */
  fetch(waits: boolean, into?: Uint8Array): Result {
    const { endpoint, engine, ending } = this
    if (engine.failure !== undefined) throw engine.failure
    if (ending !== undefined) {
      if (!ending.isDue) return endpoint.kernel.again
      if (ending.fault !== undefined) throw ending.fault
      if (engine.isEstablished && endpoint.readShut) return 0
      if (engine.opening?.awaitsVerdict && !this.hasHeard) throw maybeRefused()
      if (engine.isEstablished && this.allowsUnexpectedEnd) return 0
      throw cutShort(engine.isEstablished)
    }
    const landing = into ?? landingFor(largestFiltered)
    try {
      const count = this.below.recv(landing, into?.length ?? largestFiltered, false, waits)
      if (count > 0) this.feed(landing.subarray(0, count))
      if (count < 0 && count !== endpoint.kernel.again && noteErrno(endpoint, -count)) throw new Fault(-count)
      if (count !== 0) return count
      this.end(undefined)
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown
      this.end(thrown)
    }
    return this.fetch(waits)
  }

  /** Looks for an alert from a peer that has been silent since the handshake, and so may have refused this end. */
  lookForAlert(): void {
    if (this.hasHeard || !this.engine.isEstablished) return
    try {
      // A buffer of its own, since this runs within a write, whose bytes may lie in the shared one.
      this.fetch(false, new Uint8Array(1024))
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown
    }
  }

  private end(fault: Fault | undefined): void {
    const ending = (this.ending = { fault, isDue: this.engine.isImmediate && this.engine.isEstablished })
    if (ending.isDue) return
    setImmediate(() => {
      ending.isDue = true
      this.wakeNextTurn()
    })
  }

  private wakeNextTurn(): Result {
    const { endpoint } = this
    endpoint.kernel.driver.defer(() => endpoint.onReady(Readiness.readable))
    return endpoint.kernel.again
  }

  private take(into: Uint8Array, length: number, peek: boolean): number {
    const { input } = this.engine
    let count = 0
    for (const chunk of input) {
      const room = length - count
      into.set(chunk.length <= room ? chunk : chunk.subarray(0, room), count)
      count += Math.min(chunk.length, room)
      if (count === length) break
    }
    if (!peek) dropBytes(input, count)
    return count
  }
}
