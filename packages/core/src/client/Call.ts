import * as Effect from "effect/Effect"
import type { ClientError, CodecError } from "../model/errors.js"
import type { Inbox } from "./Inbox.js"

export type Failure = ClientError | CodecError

/** A request, from the time when it is made until its answer is complete. It outlives a caller who gives up. */
export class Call {
  /** Where its frame begins in the output. */
  offset = 0
  /** The next request in flight, where replies match in order. */
  next: Call | undefined = undefined
  /** False for a heartbeat, and once its caller has given up. */
  isAwaited = true

  constructor(
    readonly message: unknown,
    /** Given the last frame of the answer, or the failure. */
    private readonly resume: ((outcome: Effect.Effect<unknown, Failure>) => void) | undefined,
    /** Given every frame of the answer, and then its end. */
    readonly inbox: Inbox<Failure> | undefined
  ) {}

  receive(frame: unknown, isLast: boolean): void {
    this.inbox?.add(frame)
    if (!isLast) return
    this.inbox?.end()
    this.resume?.(Effect.succeed(frame))
  }

  fail(error: Failure): void {
    this.inbox?.end(error)
    this.resume?.(Effect.fail(error))
  }
}
