// What a server logs when nobody gave it an `onError`.
import type { Addr } from "@sockstate/addr"
import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { errorsOf } from "../effect/compat.js"
import type { ErrorFields, Reason } from "../model/errors.js"

const transferErrors = /^(Codec|Read|Recv|Relay|Send|Shutdown|Tls|Write)Error$/
const peersDoing: ReadonlySet<Reason> = new Set([
  "BrokenPipe",
  "ConnectionAborted",
  "ConnectionReset",
  "NotConnected",
  "Timeout"
])
/** Any open port meets these all day. */
const failedHandshakes: ReadonlySet<Reason> = new Set([
  "Expired",
  "Malformed",
  "NoSharedProtocol",
  "NotTls",
  "Rejected",
  "UnexpectedEnd",
  "Untrusted",
  "WrongName"
])
const deepestCause = 4

/** The message of an error, or of one that it wraps, which says only that this very peer left, fell silent or failed its handshake. */
const routineMessage = (error: unknown, peer: string, depth: number = 0): string | undefined => {
  if (typeof error !== "object" || error === null || depth > deepestCause) return undefined
  const { _tag, address, cause, message, reason } = error as ErrorFields & { readonly _tag: string }
  if (!transferErrors.test(_tag)) return routineMessage(cause, peer, depth + 1)
  const isRoutine =
    peersDoing.has(reason) ||
    (_tag === "TlsError" && failedHandshakes.has(reason)) ||
    ((reason === "UnexpectedEnd" || reason === "Rejected") && (_tag === "ReadError" || _tag === "CodecError"))
  return isRoutine && address === peer ? message : undefined
}

export const logFailure = (cause: Cause.Cause<unknown>, peer: Addr.Addr | undefined): Effect.Effect<void> => {
  if (peer === undefined) return Effect.logError("The server could not accept a connection", cause)
  const messages = errorsOf(cause).map((error) => routineMessage(error, String(peer)))
  return messages.includes(undefined)
    ? Effect.logError(`The handler of a connection from ${peer} failed`, cause)
    : Effect.logDebug(messages.join(" "))
}
