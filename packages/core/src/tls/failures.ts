// What node:tls reports, as a reason with its cure.
import { escape } from "@sockstate/addr/siblings"
import type { Reason } from "../model/errors.js"
import { Fault, refuse } from "../model/Fault.js"

type Meaning = readonly [code: RegExp, reason: Reason, explanation: string, cure?: string]

const meanings: ReadonlyArray<Meaning> = [
  [
    /^CERT_HAS_EXPIRED$/,
    "Expired",
    "the peer's certificate has expired",
    "Renew it, or check this host's clock."
  ],
  [
    /^CERT_NOT_YET_VALID$/,
    "Expired",
    "the peer's certificate is not valid yet",
    "Check the clocks of both hosts."
  ],
  [
    /^ERR_TLS_CERT_ALTNAME_|^HOSTNAME_MISMATCH$/,
    "WrongName",
    "the peer's certificate is for another name",
    "Dial a name that it has, or give that as servername."
  ],
  [/^CERT_REVOKED$/, "Untrusted", "the peer's certificate has been revoked", "Replace it."],
  [
    /PEER_DID_NOT_RETURN_A_CERTIFICATE/,
    "Untrusted",
    "the client sent no certificate",
    'Give the client a key and a cert, or make clientCertificate "optional".'
  ],
  [
    /NO_APPLICATION_PROTOCOL/,
    "NoSharedProtocol",
    "the two ends share no application protocol",
    "Compare their alpn lists."
  ],
  [
    /UNSUPPORTED_PROTOCOL|PROTOCOL_VERSION|NO_PROTOCOLS_AVAILABLE|VERSION_TOO_|INAPPROPRIATE_FALLBACK/,
    "NoSharedProtocol",
    "the two ends share no version of TLS",
    "Compare their minVersion and maxVersion."
  ],
  [
    /NO_SHARED_|NO_SUITABLE_|NO_CIPHERS|INSUFFICIENT_SECURITY|ALERT_HANDSHAKE_FAILURE|DH_PARAM_SIZE/,
    "NoSharedProtocol",
    "the two ends could not agree on a cipher",
    "Compare their ciphers and kinds of key. A TLS 1.2 server also says this when it wants a client certificate."
  ],
  [
    /ALERT_.*(CERTIFICATE|UNKNOWN_CA|ACCESS_DENIED)/,
    "Rejected",
    "the peer did not accept this end's certificate, or wants one",
    "Give a key and a cert that it trusts."
  ],
  [/ALERT_/, "Rejected", "the peer ended the connection with an alert"],
  [/^ERR_SSL_/, "Malformed", "the peer's records are damaged, or break the rules of TLS"],
  // What is left with no prefix comes from checking the chain.
  [
    /^(?!ERR_)[A-Z]+_[A-Z_]+$|^UNSPECIFIED$/,
    "Untrusted",
    "the peer's certificate does not lead to a trusted authority",
    "Give its authority as ca, and have the peer send its intermediates."
  ]
]

export const faultOf = (error: unknown): Fault => {
  if (error instanceof Fault) return error
  if (!(error instanceof Error)) return refuse("ConnectionAborted", "node:tls ended the connection")
  const { code, reason: detail } = error as { code?: unknown; reason?: unknown }
  // An error that ends a write has its reason only in its message.
  const name =
    code === "EPROTO" ? `ERR_SSL_${error.message.toUpperCase().replaceAll(" ", "_")}` : String(code)
  // Deno's code for this is that of a failed handshake.
  const key = error.message.startsWith("cannot decrypt") ? "ERR_SSL_DECRYPTION_FAILED" : name
  const [, reason = "Unknown", explanation = "node:tls failed", cure] =
    meanings.find(([pattern]) => pattern.test(key)) ?? []
  const said = escape((typeof detail === "string" ? detail : error.message).trim().slice(0, 200))
  return refuse(reason, `${explanation} (${said})`, { cause: error, ...(cure && { cure }) })
}

/** Whether a byte can begin a handshake: as a handshake record, or an alert. */
export const beginsTls = (byte: number): boolean => byte === 22 || byte === 21

export const notTls = (wasReadAhead: boolean): Fault =>
  refuse(
    "NotTls",
    wasReadAhead ? "plain text had arrived ahead of the handshake" : "the peer does not speak TLS",
    {
      cure: wasReadAhead
        ? "After STARTTLS that is an attack, unless part of the last reply was left unread."
        : "Check the port, and whether the protocol begins in plain text."
    }
  )

export const cutShort = (isEstablished: boolean): Fault =>
  isEstablished
    ? refuse("UnexpectedEnd", "the stream ended with no close_notify, so it may have been cut short", {
        cure: "If the protocol marks its own ends, set allowUnexpectedEnd."
      })
    : refuse("UnexpectedEnd", "the peer hung up during the handshake", {
        cure: "It may not trust this end, or not speak TLS. Its log should say."
      })
