// Matches replies to requests. A request's frame is buffered and its place among those in flight is taken in one
// synchronous step, and only its answer frees that place. So no interruption can shift a reply to another request.
import * as Effect from "effect/Effect"
import { codecError, Flaw } from "../codec/Flaw.js"
import { Signal } from "../effect/Signal.js"
import { Contract } from "../engine/Contract.js"
import { Handle } from "../engine/Handle.js"
import { awaitingRoom, type Progress, untilRetried } from "../engine/operation.js"
import { fromOperation } from "../fibers/fromOperation.js"
import { sending } from "../framing/contracts.js"
import type { Framer } from "../framing/Framer.js"
import { ClientError, type ErrorFields, WriteError } from "../model/errors.js"
import { Fault, refuse } from "../model/Fault.js"
import { Opaque } from "../model/Opaque.js"
import { phantom } from "../model/phantom.js"
import type { Call, Failure } from "./calls.js"
import { Inbox } from "./Inbox.js"
import { type InFlight, inFlightFor } from "./inFlight.js"
import type { Settings } from "./settings.js"

/** Why a client ended or refused a request: a fault of its own, or the error of a call on its connection. */
export type Why = Fault | Pick<ErrorFields, "reason" | "message">

const contract = new Contract<ClientError>({
  error: phantom(ClientError),
  syscall: "recv",
  action: "get a reply"
})

const threw = (reason: "InvalidArgument" | "Malformed", what: string, cause: unknown): Fault =>
  cause instanceof Fault ? cause : refuse(reason, `${what} threw`, { cause })

/** What a `Client` is at run time. */
export class Dispatcher extends Opaque {
  /** Wakes the writer, the reader that has stopped, and whoever waits for the end. */
  readonly changes = new Signal()
  readonly pushes: Inbox<ClientError>
  readonly inFlight: InFlight
  /** The requests that wait for a place in flight or for room in the output buffer, in order. */
  readonly waiting = new Set<Call>()
  /** Why it ended. */
  why: Why | undefined = undefined
  /** The inbox whose reader has to take a frame before the client reads on. */
  stalledOn: Inbox<Failure> | undefined = undefined

  constructor(
    readonly framer: Framer,
    readonly settings: Settings
  ) {
    super()
    this.pushes = new Inbox(settings.maxUnreadPushes, this.changes)
    this.inFlight = inFlightFor(settings)
  }

  get hasPlace(): boolean {
    return this.inFlight.size < this.settings.maxInFlight
  }

  errorOf(why: Why, mayHaveBeenSent: boolean): ClientError {
    const { handle } = this.framer.sender
    if (why instanceof Fault) return contract.error(why, handle, { fields: { mayHaveBeenSent } })
    const { address, code, errno, message, reason, syscall = "recv" } = why as ErrorFields
    const fields = { code, errno, message, reason, syscall, cause: why, mayHaveBeenSent }
    return new ClientError(address === undefined ? fields : { ...fields, address })
  }

  submit(call: Call): void {
    const { sender } = this.framer
    if (this.why !== undefined) return call.fail(this.errorOf(this.why, false))
    const hasRoom = sender.unsent < sender.limit && sender.descriptor.endpoint.room?.first === undefined
    if (this.waiting.size === 0 && this.hasPlace && hasRoom) this.#send(call)
    else this.waiting.add(call)
    if (this.waiting.size === 1 || this.stalledOn !== undefined) this.changes.changed()
  }

  /** A request that is still waiting is never sent. One in flight keeps its place, and its answer is thrown away. */
  giveUp(call: Call): void {
    this.waiting.delete(call)
    call.isAwaited = false
    call.inbox?.end()
  }

  #send(call: Call): void {
    const { framer, inFlight } = this
    const { sender } = framer
    try {
      const key = inFlight.keyOfRequest(call.message)
      sending.admit(framer)
      call.offset = sender.written + sender.unsent
      framer.add(call.message)
      inFlight.add(key, call)
    } catch (thrown) {
      const failure =
        thrown instanceof Flaw
          ? codecError(thrown, "encode", Handle.peerText(sender.handle))
          : this.errorOf(
              thrown instanceof WriteError ? thrown : threw("InvalidArgument", "id.request", thrown),
              false
            )
      // Later, since a caller that goes on at once could run within the writer's attempt.
      queueMicrotask(() => call.fail(failure))
    }
  }

  /** Sends the requests that had to wait, until the client ends. */
  get writer(): Effect.Effect<never> {
    const isDue = (): boolean => this.waiting.size > 0 && this.hasPlace
    const attempt = (): Progress<void> => {
      for (const call of this.waiting) {
        if (!this.hasPlace) break
        if (!this.framer.sender.hasRoom(true)) return untilRetried
        this.waiting.delete(call)
        this.#send(call)
      }
      return undefined
    }
    const sendWaiting = Effect.match(
      fromOperation<void, Why>(sending, awaitingRoom, this.framer, () => ({ attempt })),
      { onSuccess: () => {}, onFailure: (why) => this.#failWaiting(why) }
    )
    return Effect.forever(Effect.andThen(this.changes.until(isDue), sendWaiting))
  }

  #failWaiting(why: Why): void {
    const [calls, error] = [[...this.waiting], this.errorOf(why, false)]
    this.waiting.clear()
    for (const call of calls) call.fail(error)
  }

  /** Passes a frame on, and notes an inbox that it has filled. It gives the fault if the frame breaks the protocol. */
  dispatch(frame: unknown): Fault | undefined {
    const { inFlight, pushes, settings } = this
    let call: Call | undefined
    let isLast = true
    try {
      if (settings.isPush?.(frame)) {
        pushes.add(frame)
        if (pushes.isFull) this.stalledOn = pushes
        return undefined
      }
      const key = inFlight.keyOfReply(frame)
      call = inFlight.get(key)
      if (call === undefined)
        return refuse("Malformed", "the peer sent a frame that answers no request", {
          cure: "If it may do so, have isPush pick such frames out."
        })
      if (settings.isLast !== undefined) isLast = settings.isLast(frame, call.message)
      if (isLast) inFlight.delete(key)
    } catch (thrown) {
      return threw("Malformed", "isPush, id.reply or isLast", thrown)
    }
    if (isLast && this.waiting.size > 0) this.changes.changed()
    call.receive(frame, isLast)
    if (call.inbox?.isFull) this.stalledOn = call.inbox
    return undefined
  }

  /** Refuses requests from now on, and fails those that were never sent. It says whether this is the first end. */
  stop(why: Why): boolean {
    if (this.why !== undefined) return false
    this.why = why
    this.#failWaiting(why)
    this.changes.changed()
    return true
  }

  /** Fails the requests in flight. No byte of the output from the offset `unsentFrom` on will ever leave. */
  failInFlight(unsentFrom: number, pushesFail: boolean): void {
    const [sent, unsent] = [this.errorOf(this.why!, true), this.errorOf(this.why!, false)]
    this.pushes.end(pushesFail ? unsent : undefined)
    for (const call of this.inFlight.values()) call.fail(call.offset < unsentFrom ? sent : unsent)
  }

  override toString(): string {
    return `Client(${this.framer.sender.handle})`
  }
}
