// The reading half of a TLS connection. Records are fetched only when a read finds no decrypted bytes left.
//
// | State  | Means                                                    | `fetch` gives                  |
// | ------ | -------------------------------------------------------- | ------------------------------ |
// | silent | Nothing has come yet                                     | What the wire gives            |
// | open   | Records are coming                                       | The same, `backlog` first      |
// | ending | The wire has ended, but the engine may still be at work  | `EAGAIN`, until the next turn  |
// | ended  | The engine has dealt with all that came                  | The wire's fault, or a verdict |
import { defer, Readiness, type Result } from "@sockstate/native"
import { dropBytes } from "../buffers/Gather.js"
import { copyOut, landingBuffer } from "../buffers/landing.js"
import { noteErrno } from "../engine/breakage.js"
import type { Endpoint } from "../engine/Endpoint.js"
import { largestFiltered, type Wire } from "../engine/Filter.js"
import { Fault, orElse } from "../model/Fault.js"
import type { Engine } from "./Engine.js"
import { beginsTls, cutShort, maybeRefused, notTls, peerAlerted } from "./failures.js"
import { isPlainAlert, RecordSplitter } from "./records.js"

/** One read can hold thousands of tiny records or key updates, and the engine cannot be stopped once it has them. */
const recordsPerFeed = 32

/** What one record takes from the budget. One of a handshake may cost a signature. */
const [recordCost, handshakeRecordCost] = [1, 8]

export class Inbound {
  /** Whether anything has come since the handshake. */
  hasHeard = false
  private state: "silent" | "open" | "ending" | "ended" = "silent"
  /** How the wire ended, unless that was cleanly. */
  private fault: Fault | undefined = undefined
  private readonly records = new RecordSplitter()
  /** Bytes from the wire that the engine has not been given yet. */
  private backlog: Uint8Array | undefined = undefined

  constructor(
    private readonly endpoint: Endpoint,
    private readonly engine: Engine,
    private readonly below: Wire,
    private readonly allowsUnexpectedEnd: boolean,
    /** Called when the engine may have made records in answer. */
    private readonly answer: () => void
  ) {}

  get hasMetEnd(): boolean {
    return this.state === "ending" || this.state === "ended"
  }

  /** Takes bytes from the wire, or bytes that were read ahead before the handshake. */
  accept(bytes: Uint8Array, wasReadAhead: boolean = false): void {
    const { engine } = this
    const isFirst = this.state === "silent"
    if (isFirst && !beginsTls(bytes[0]!)) engine.failure ??= notTls(wasReadAhead)
    // Within a handshake, node:tls reads such an alert itself.
    const isOutsideHandshake = engine.isEstablished ? !this.hasHeard : isFirst && engine.socket === undefined
    if (isOutsideHandshake && isPlainAlert(bytes)) engine.failure ??= peerAlerted()
    this.state = "open"
    const fed = this.feed(bytes)
    if (fed < bytes.length) this.backlog = copyOut(bytes, fed, bytes.length - fed)
    if (engine.output.length > 0) this.answer()
  }

  recv(into: Uint8Array, length: number, peek: boolean, waits: boolean): Result {
    const { endpoint, engine } = this
    for (let fetches = 0; engine.input.length === 0; fetches++) {
      if (engine.hasEnded) {
        endpoint.inputEnded = true
        return 0
      }
      // An engine that decrypts later must not be fed without limit meanwhile.
      if (fetches > 0 && !(engine.isImmediate && endpoint.kernel.budget.spendIfFree(1)))
        return this.wakeNextTurn()
      const result = this.fetch(waits)
      if (result <= 0) return result === endpoint.kernel.again && endpoint.readShut ? 0 : result
    }
    return this.take(into, length, peek)
  }

  /** Feeds the engine once. Zero is an end that may pass for a clean one. */
  fetch(waits: boolean, into: Uint8Array = landingBuffer()): Result {
    const { backlog, endpoint, engine } = this
    if (engine.failure !== undefined) throw engine.failure
    if (backlog !== undefined) return this.feedBacklog(backlog)
    if (this.state === "ending") return endpoint.kernel.again
    if (this.state === "ended") return this.judgeEnd()
    try {
      const count = this.below.recv(into, Math.min(into.length, largestFiltered), false, waits)
      if (count > 0) this.accept(into.subarray(0, count))
      if (count < 0 && count !== endpoint.kernel.again && noteErrno(endpoint, -count)) throw new Fault(-count)
      if (count !== 0) return count
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown
      this.fault = thrown
    }
    this.end()
    return this.fetch(waits)
  }

  /** Looks for an alert from a peer that has been silent since the handshake, and so may have refused this end. */
  lookForAlert(): void {
    if (this.hasHeard || !this.engine.isEstablished) return
    // A buffer of its own, since this runs within a write, whose bytes may lie in the shared one.
    orElse(0, () => this.fetch(false, new Uint8Array(1024)))
  }

  /** Gives the engine the first few records, and says how many bytes those are. */
  private feed(bytes: Uint8Array): number {
    const { endpoint, engine } = this
    const cost = engine.isEstablished ? recordCost : handshakeRecordCost
    let records = 0
    const length = this.records.split(bytes, () => ++records < recordsPerFeed)
    endpoint.kernel.budget.charge(cost * records)
    this.hasHeard = engine.isEstablished
    if (engine.failure === undefined) engine.feed(length === bytes.length ? bytes : bytes.subarray(0, length))
    return length
  }

  private feedBacklog(backlog: Uint8Array): number {
    const fed = this.feed(backlog)
    this.backlog = fed < backlog.length ? backlog.subarray(fed) : undefined
    this.endpoint.reads.progress++
    if (this.engine.output.length > 0) this.answer()
    return fed
  }

  private end(): void {
    this.state = this.engine.isImmediate && this.engine.isEstablished ? "ended" : "ending"
    if (this.state === "ended") return
    defer(() => {
      this.state = "ended"
      this.wakeNextTurn()
    })
  }

  /** The wire has ended with no close_notify. */
  private judgeEnd(): 0 {
    const { endpoint, engine } = this
    if (this.fault !== undefined) throw this.fault
    if (engine.isEstablished && endpoint.readShut) return 0
    if (engine.opening?.awaitsVerdict && !this.hasHeard) throw maybeRefused()
    if (engine.isEstablished && this.allowsUnexpectedEnd) return 0
    throw cutShort(engine.isEstablished)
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
