// One connection of the storm, and what is known about it.
import { Effect, Exit, type Fiber, Option } from "effect"
import assert from "node:assert/strict"
import { Framed, Socket } from "sockstate"
import { interruptNow, upTo } from "../../../../../test/support/effect.js"
import { errorsOf } from "../../../src/effect/compat.js"
import { Ledger, prefixSize, recordOf } from "./Ledger.js"
import { Peer } from "./Peer.js"
import type { Storm } from "./Storm.js"

export type Step = Effect.Effect<any, any, any>

/** For a limit that must not be reached, however slow the machine is. */
export const never = "1 hour"

/** The reasons with which a call may fail while its connection is intact. */
const mildReasons = ["Timeout", "PartialWrite", "BrokenPipe", "Closed", "Stale", "WouldBlock", "UnreadData"]

export class Link {
  readonly ledger: Ledger
  readonly peer: Peer
  readonly isTls: boolean
  readonly isFramed: boolean
  readonly isRelayed: boolean
  /** Its writes may be interrupted and may time out. Otherwise no frame has an excuse for being lost. */
  readonly isHarsh: boolean
  /** The fibers that are using it, and whether each may be interrupted. */
  readonly fibers = new Map<Fiber.Fiber<unknown, unknown>, boolean>()
  /** The latest events, for the report of a failure. */
  readonly history: Array<string> = []
  scope: any
  socket: any
  framed: any
  /** The relay's two sockets, and the fiber that copies between them now. */
  legs: Array<any> = []
  relaying: Fiber.Fiber<unknown, unknown> | undefined
  isMoving = false
  isEnding = false
  isShut = false
  isClosed = false
  /** It was ended in a way that may reset it, so its output may stop anywhere. */
  isBroken = false
  private taken = 0
  hasInputEnded = false

  constructor(
    readonly storm: Storm,
    readonly id: number
  ) {
    this.isFramed = (id & 1) !== 0
    this.isTls = (id & 2) !== 0
    this.isRelayed = id % 3 === 0
    this.isHarsh = storm.chance(0.5)
    this.ledger = new Ledger(id)
    const input = upTo(30).map((number) => recordOf(id, 1_000_000 + number, storm.size(0.02)))
    this.peer = new Peer(Buffer.concat(input))
  }

  get kind(): string {
    return `${this.isFramed ? "framed" : "bytes"}${this.isTls ? " over TLS" : ""}${this.isRelayed ? ", relayed" : ""}`
  }

  note(event: string): void {
    this.storm.count(event)
    if (this.history.push(event) > 50) this.history.shift()
  }

  /** Makes a call and notes how it ended. `onExit` runs in the same step, so that no interruption drops a result. */
  call(name: string, effect: Step, onExit: (exit: any, error: any) => void = () => {}): Step {
    const record = (exit: Exit.Exit<unknown, any>) => {
      const [error]: Array<any> = Exit.isSuccess(exit) ? [] : errorsOf(exit.cause)
      this.note(
        `${name}: ${Exit.isSuccess(exit) ? "ok" : error === undefined ? "interrupted" : error.reason}`
      )
      const isExpected = mildReasons.includes(error?.reason) || (this.isBroken && error?.reason !== undefined)
      if (error !== undefined && !isExpected) throw error
      onExit(exit, error)
    }
    const recorded = Effect.onExit(effect, (exit) => Effect.sync(() => this.guard(() => record(exit))))
    return Effect.ignore(recorded)
  }

  /** Checks that these are the next bytes of the input, or with `undefined` that the input may end here. */
  take(bytes: Uint8Array | undefined): void {
    const { input } = this.peer
    if (bytes === undefined) {
      this.hasInputEnded = true
      assert.ok(
        this.isBroken || this.taken === input.length,
        `the input ended at ${this.taken} of ${input.length}`
      )
    } else {
      assert.ok(
        input.subarray(this.taken, this.taken + bytes.length).equals(bytes),
        `wrong input at ${this.taken}`
      )
      this.taken += bytes.length
    }
  }

  get unread(): number {
    return this.peer.input.length - this.taken
  }

  /** Reads the next frame, or whatever bytes there are. */
  read(maxBytes?: number, onError: (error: any) => void = () => {}): Step {
    const { framed, socket } = this
    const reading = framed ? Framed.recv(framed) : Socket.read(socket, { maxBytes })
    return this.call(framed ? "recv" : "read", reading, (exit, error) => {
      if (error !== undefined) onError(error)
      if (!Exit.isSuccess(exit)) return
      const bytes: any = Option.getOrUndefined(exit.value as any)
      if (framed && bytes !== undefined) this.taken += prefixSize
      this.take(bytes)
    })
  }

  /** Makes a call whose success says that the kernel has every frame that was accepted before. */
  flushBy(name: string, effect: Step, onSuccess: () => void = () => {}): Step {
    const { accepted } = this.ledger
    return this.call(name, effect, (exit) => {
      if (!Exit.isSuccess(exit)) return
      for (const entry of accepted) entry.status = "written"
      onSuccess()
    })
  }

  /** A second shutdown(2) would fail if the peer had ended its stream too. */
  shutdown(name: string): Step {
    if (this.isShut) return Effect.void
    return this.call(name, Socket.shutdown(this.socket, "write"), (exit) => {
      this.isShut ||= Exit.isSuccess(exit)
    })
  }

  fork(step: () => Step, mayInterrupt: boolean): Step {
    return Effect.map(Effect.forkIn(Effect.suspend(step), this.scope), (fiber) => {
      this.fibers.set(fiber, mayInterrupt)
      fiber.addObserver((exit: any) => {
        this.fibers.delete(fiber)
        if (Exit.isFailure(exit)) for (const error of errorsOf(exit.cause)) this.storm.fail(this, error)
      })
    })
  }

  interruptRelay(): void {
    if (this.relaying !== undefined) interruptNow(this.relaying)
  }

  private guard(check: () => void): void {
    try {
      check()
    } catch (thrown) {
      this.storm.fail(this, thrown)
    }
  }
}
