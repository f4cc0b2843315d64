// Tells a peer that left from a failure of the program's own.
import type { Addr } from "@sockstate/addr"
import * as Cause from "effect/Cause"
import { errorsOf } from "../effect/compat.js"
import type { ErrorFields, Reason } from "../model/errors.js"

export type PeerError = ErrorFields & { readonly _tag: string }

const transferErrors = /^(Accept|Client|Close|Codec|Read|Recv|Relay|Send|Shutdown|Tls|Write)Error$/
const departures: ReadonlySet<Reason> = new Set([
  "BrokenPipe",
  "ConnectionAborted",
  "ConnectionReset",
  "NotConnected",
  "Timeout",
  "UnexpectedEnd"
])
const deepestCause = 4

/** The error of a call on a connection: this one, or one that it wraps, as the bridges' errors do. */
export const peerErrorIn = (error: unknown, depth: number = 0): PeerError | undefined => {
  if (typeof error !== "object" || error === null || depth > deepestCause) return undefined
  const { _tag, cause, reason } = error as PeerError
  return transferErrors.test(_tag) && typeof reason === "string"
    ? (error as PeerError)
    : // Effect 4's SocketError has the cause inside its reason.
      peerErrorIn(cause ?? reason, depth + 1)
}

/** An end that a write met is that of a file. */
export const isDeparture = (error: PeerError | undefined, peer: string | undefined): boolean =>
  error !== undefined &&
  departures.has(error.reason) &&
  !(error.reason === "UnexpectedEnd" && error._tag === "WriteError") &&
  (peer === undefined || error.address === peer)

/**
 * Whether an error, or every failure in a Cause, says only that a peer reset its connection, hung up or fell silent. It sees
 * through TLS, codecs, relays and the bridges. With `peer`, as `onError` gets it, only that peer counts: a handler's
 * upstream that goes away is then a real failure.
 *
 * @category servers
 */
export const peerWentAway = (failure: unknown, peer?: Addr.Addr): boolean => {
  const errors = Cause.isCause(failure) ? errorsOf(failure) : [failure]
  return errors.length > 0 && errors.every((error) => isDeparture(peerErrorIn(error), peer && String(peer)))
}
