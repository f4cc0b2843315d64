// The kinds of request that wait for an answer.
import * as Effect from "effect/Effect"
import { throwLater } from "../effect/AsyncContext.js"
import { Failed, type Outcome, type Parking, waiting } from "../engine/Waiter.js"
import type { ClientError, CodecError } from "../model/errors.js"
import type { Inbox } from "./Inbox.js"

export type Failure = ClientError | CodecError

/** A request, from the time when it is made until its answer is complete. It outlives a caller who gives up. */
export abstract class Call {
  /** Where its frame begins in the output. */
  offset = 0
  /** The next request in flight, where replies match in order. */
  next: Call | undefined = undefined
  /** False for a heartbeat, and once its caller has given up. */
  isAwaited = true
  /** Where the frames of its answer wait, if they are read as a Stream. */
  inbox: Inbox<Failure> | undefined = undefined

  constructor(readonly message: unknown) {}

  abstract receive(frame: unknown, isLast: boolean): void
  abstract fail(error: Failure): void
}

/** A request whose answer is read as a Stream. */
export class StreamCall extends Call {
  constructor(
    message: unknown,
    override readonly inbox: Inbox<Failure>
  ) {
    super(message)
  }

  receive(frame: unknown, isLast: boolean): void {
    this.inbox.add(frame)
    if (isLast) this.inbox.end()
  }

  fail(error: Failure): void {
    this.inbox.end(error)
  }
}

/** A request whose fiber is parked until the last frame of the answer. */
export class ReplyCall extends Call {
  parking: Parking | undefined = undefined
  private outcome: Outcome<unknown, Failure> = waiting

  constructor(
    message: unknown,
    private readonly client: { submit(call: Call): void; giveUp(call: Call): void }
  ) {
    super(message)
  }

  advance(): Outcome<unknown, Failure> {
    this.client.submit(this)
    return this.outcome
  }

  retry(): Outcome<unknown, Failure> {
    return this.outcome
  }

  interrupted(): void {
    this.parking = undefined
    this.client.giveUp(this)
  }

  receive(frame: unknown, isLast: boolean): void {
    if (isLast) this.settle(frame)
  }

  fail(error: Failure): void {
    this.settle(new Failed(Effect.fail(error)))
  }

  private settle(outcome: unknown): void {
    this.outcome = outcome
    try {
      this.parking?.wake()
    } catch (thrown) {
      // It comes from an observer of the fiber. The other replies must still be passed on.
      throwLater(thrown)
    }
  }
}

/** A request whose answer only has to come. */
export class HeartbeatCall extends Call {
  override isAwaited = false
  isAnswered = false

  constructor(
    message: unknown,
    readonly fail: (error: Failure) => void
  ) {
    super(message)
  }

  receive(_: unknown, isLast: boolean): void {
    this.isAnswered = isLast
  }
}
