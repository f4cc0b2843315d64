// What a server logs when nobody gave it an `onError`.
import type { Addr } from "@sockstate/addr"
import type * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import { errorsOf } from "../effect/compat.js"
import type { Reason } from "../model/errors.js"
import { isDeparture, type PeerError, peerErrorIn } from "./departures.js"

/** Any open port meets these all day. */
const failedHandshakes: ReadonlySet<Reason> = new Set([
  "Expired",
  "Malformed",
  "NoSharedProtocol",
  "NotTls",
  "Untrusted",
  "WrongName"
])

/** Whether an error says only that this very peer left, fell silent, or failed or refused its handshake. */
const isRoutine = (error: PeerError | undefined, peer: string): boolean =>
  error?.address === peer &&
  (isDeparture(error, peer) ||
    error.reason === "Rejected" ||
    (error._tag === "TlsError" && failedHandshakes.has(error.reason)))

export const logFailure = (cause: Cause.Cause<unknown>, peer: Addr.Addr | undefined): Effect.Effect<void> => {
  if (peer === undefined) return Effect.logError("The server could not accept a connection", cause)
  const errors = errorsOf(cause).map((error) => peerErrorIn(error))
  return errors.every((error) => isRoutine(error, String(peer)))
    ? Effect.logDebug(errors.map((error) => error!.message).join(" "))
    : Effect.logError(`The handler of a connection from ${peer} failed`, cause)
}
