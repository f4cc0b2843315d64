// The options of a client, checked.
import * as Duration from "effect/Duration"
import { flag, invalidArgument, maxInt, positiveDuration, wholeNumber } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import type { Heartbeat, Options } from "./clientTypes.js"

type Given = Options<unknown, unknown>

export interface HeartbeatSettings {
  readonly message: () => unknown
  readonly interval: Duration.Duration
  readonly timeout: Duration.Duration
  readonly expectsReply: boolean
}

export interface Settings {
  readonly isPush: ((frame: unknown) => boolean) | undefined
  readonly id: Given["id"]
  readonly isLast: Given["isLast"]
  readonly heartbeat: HeartbeatSettings | undefined
  readonly maxInFlight: number
  readonly maxUnreadPushes: number
  readonly maxUnreadFrames: number
  readonly stallTimeout: Duration.Duration
}

const aFunction = <F>(what: string, value: F): F => {
  if (typeof value === "function") return value
  throw invalidArgument(what, "a function", value)
}

const heartbeatOf = (given: Heartbeat<unknown>): HeartbeatSettings => {
  const interval = positiveDuration("heartbeat.interval", given?.interval)
  const timeout = positiveDuration("heartbeat.timeout", given.timeout ?? 2 * Duration.toMillis(interval))
  if (Duration.toMillis(timeout) <= Duration.toMillis(interval))
    throw refuse(
      "InvalidArgument",
      "heartbeat.timeout must be longer than its interval, or an idle client would end"
    )
  const { message } = given
  if (message === undefined) throw invalidArgument("heartbeat.message", "a message or a function", message)
  return {
    message: typeof message === "function" ? (message as () => unknown) : () => message,
    interval,
    timeout,
    expectsReply: flag("heartbeat.expectsReply", given.expectsReply ?? true)
  }
}

export const settingsOf = (options: Given): Settings => {
  const { heartbeat, id, isLast, isPush } = options
  const limit = (name: keyof Given & `max${string}`): number =>
    wholeNumber(name, options[name] ?? 1024, 1, maxInt)
  return {
    isPush: isPush === undefined ? undefined : aFunction("isPush", isPush),
    id:
      id === undefined
        ? undefined
        : { request: aFunction("id.request", id?.request), reply: aFunction("id.reply", id.reply) },
    isLast: isLast === undefined ? undefined : aFunction("isLast", isLast),
    heartbeat: heartbeat === undefined ? undefined : heartbeatOf(heartbeat),
    maxInFlight: limit("maxInFlight"),
    maxUnreadPushes: limit("maxUnreadPushes"),
    maxUnreadFrames: limit("maxUnreadFrames"),
    stallTimeout: positiveDuration("stallTimeout", options.stallTimeout ?? Duration.seconds(10))
  }
}
