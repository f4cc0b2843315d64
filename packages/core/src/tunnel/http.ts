// The client's side of HTTP's CONNECT (RFC 9110), with Basic authentication (RFC 7617).
import { escape } from "@sockstate/addr/siblings"
import type * as Effect from "effect/Effect"
import { Buffer } from "node:buffer"
import type { Reason } from "../model/errors.js"
import { type Fault, refuse } from "../model/Fault.js"
import type { ByteStream } from "../model/types.js"
import {
  checkCredentials,
  checkScheme,
  exchange,
  type ExchangeFailure,
  type Parser,
  Refusal
} from "./exchange.js"
import type { Credentials } from "./proxyUrl.js"
import { authorityOf, type Target } from "./target.js"

const reasons: { readonly [status: number]: Reason } = {
  401: "Rejected",
  403: "PermissionDenied",
  405: "Unsupported",
  407: "Rejected",
  501: "Unsupported",
  502: "HostUnreachable",
  503: "HostUnreachable",
  504: "Timeout"
}

const longestStatusText = 200
const prefix = "HTTP/1."
const statusLine = /^HTTP\/1\.\d ([1-9]\d\d)(?: (.*?))?\r?$/s

const notHttp = (): Fault => refuse("Malformed", "the proxy's answer is not HTTP/1", checkScheme)

const tokenOf = ({ password, user }: Credentials): string =>
  Buffer.concat([user, Buffer.from(":"), password]).toString("base64")

/** A proxy may repeat what it was sent. Then all of its text is withheld, since the rest would hint at the part. */
const repeats = (text: Buffer, credentials: Credentials): boolean =>
  [credentials.user, credentials.password, tokenOf(credentials).replace(/=+$/, "")].some(
    (secret) => secret.length > 0 && text.includes(secret)
  )

const refusal = (status: number, text: Buffer, credentials: Credentials | undefined): Refusal => {
  const isSecret = credentials !== undefined && repeats(text, credentials)
  const statusText = isSecret ? "***" : escape(text.toString().slice(0, longestStatusText))
  const reason = reasons[status] ?? "Unknown"
  return new Refusal(
    [reason, `the proxy answered ${status} "${statusText.replaceAll('"', '\\"')}"`],
    { status, statusText },
    reason === "Rejected" ? checkCredentials(credentials !== undefined) : {}
  )
}

/**
 * The response to CONNECT, and any interim (1xx) ones before it. A success has no body, whatever its headers say, so
 * they are passed over. A line may end in LF alone.
 */
export const parseResponse =
  (credentials: Credentials | undefined): Parser =>
  (bytes) => {
    const text = bytes.toString("latin1")
    for (let start = 0; ;) {
      if (!prefix.startsWith(text.slice(start, start + prefix.length))) throw notHttp()
      const lineEnd = text.indexOf("\n", start)
      if (lineEnd < 0) return undefined
      const [, digits, phrase = ""] = statusLine.exec(text.slice(start, lineEnd)) ?? []
      if (digits === undefined) throw notHttp()
      const status = Number(digits)
      if (status >= 300 || status === 101) throw refusal(status, Buffer.from(phrase, "latin1"), credentials)
      const blankLine = /\n\r?\n/.exec(text.slice(lineEnd))
      if (blankLine === null) return undefined
      start = lineEnd + blankLine.index + blankLine[0].length
      if (status >= 200) return start
    }
  }

export const httpHandshake = (
  connection: ByteStream,
  target: Target,
  credentials: Credentials | undefined
): Effect.Effect<unknown, ExchangeFailure> => {
  const authority = authorityOf(target)
  const login = credentials === undefined ? "" : `Proxy-Authorization: Basic ${tokenOf(credentials)}\r\n`
  const request = `CONNECT ${authority} HTTP/1.1\r\nHost: ${authority}\r\n${login}\r\n`
  return exchange(connection, Buffer.from(request), parseResponse(credentials))
}
