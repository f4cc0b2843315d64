import type { Pipeable } from "effect/Pipeable"
import type { DurationInput } from "../effect/compat.js"
import type { TypeId } from "../model/phantom.js"

/**
 * One connection that any number of fibers share. It sends messages of type `Send`, and receives replies of type `Reply`
 * and frames of type `Push`, which answer nothing.
 */
export interface Client<in Send, out Reply = Send, out Push = Reply> extends Pipeable {
  readonly [TypeId]: TypeId
  /** For the compiler only. */
  readonly "~client": (sent: Send) => readonly [reply: Reply, push: Push]
}

/** The frames that are replies. They are all of `Recv`, unless `isPush` is a type guard that picks out part of it. */
export type ReplyOf<Recv, Push> = [Recv] extends [Push] ? Recv : Exclude<Recv, Push>

/** How a client finds out that its peer has fallen silent. */
export interface Heartbeat<Send> {
  /** What to send, or a function that makes it each time, as with a fresh id. Its reply is thrown away. */
  readonly message: Send | (() => Send)
  /** How often to send it. None is sent while the last is unanswered, or while `maxInFlight` requests are. */
  readonly interval: DurationInput
  /** The client ends with reason `"Timeout"` once no byte has arrived for this long. Default twice the interval. */
  readonly timeout?: DurationInput | undefined
  /** Set this to false if the peer does not answer heartbeats but sends its own, as in AMQP and STOMP. Default true. */
  readonly expectsReply?: boolean | undefined
}

/** Options of `Client.make`. */
export interface Options<Send, Recv, Push extends Recv = Recv> {
  /** Picks out the frames that answer no request. They go to `Client.pushes`. By default there are none. */
  readonly isPush?: ((frame: Recv) => frame is Push) | ((frame: Recv) => boolean) | undefined
  /** Matches replies to requests by an id, such as a number or a string, in any order. By default they match in order. */
  readonly id?:
    | {
        readonly request: (message: Send) => string | number | bigint
        readonly reply: (reply: NoInfer<ReplyOf<Recv, Push>>) => string | number | bigint
      }
    | undefined
  /** Says whether a reply ends the answer to its request. By default every reply does. */
  readonly isLast?: ((reply: NoInfer<ReplyOf<Recv, Push>>, request: Send) => boolean) | undefined
  /** Sends a message at intervals, and ends the client when the peer falls silent. By default there is none. */
  readonly heartbeat?: Heartbeat<Send> | undefined
  /** With this many requests unanswered, further ones wait in order. One turns pipelining off. Default 1,024. */
  readonly maxInFlight?: number | undefined
  /** With this many pushes unread, the client stops reading. Default 1,024. */
  readonly maxUnreadPushes?: number | undefined
  /** With this many frames of one `Client.stream` unread, the client stops reading. Default 1,024. */
  readonly maxUnreadFrames?: number | undefined
  /**
   * How long unread frames may hold up other requests. Then the stream that is not being read fails with reason
   * `"LimitExceeded"`; for pushes, the whole client does. Default 10 seconds.
   */
  readonly stallTimeout?: DurationInput | undefined
}
