// What node:tls and the checks of a chain report, as a reason with its cure and as an alert for the peer.
import { escape } from "@sockstate/addr/siblings"
import type { Reason } from "../model/errors.js"
import { Fault, refuse } from "../model/Fault.js"
import { badKey } from "../x509/pem.js"
import { ContentType } from "./records.js"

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
  [
    /UNRECOGNI[SZ]ED_NAME/,
    "WrongName",
    "the server has no certificate for this name",
    "Dial a name that it has, or give that as servername."
  ],
  [
    /^UNABLE_TO_GET_CRL$|^CRL_(HAS_EXPIRED|NOT_YET_VALID)$/,
    "Untrusted",
    "an authority of the peer's certificate has no current CRL",
    "Give node.crl a current one from the root and from each intermediate."
  ],
  [
    /^INVALID_PURPOSE$/,
    "Untrusted",
    "the peer's certificate, or one of its issuers, is not meant for this use",
    "Check their key usage and extended key usage."
  ],
  [
    /^BEYOND_CHECKS$/,
    "Unsupported",
    "the runtime cannot be relied on to verify this chain, and it has what this library cannot check",
    "Run on Node or Bun, and give any context of your own its ca."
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

/** What node:tls said of some options, without the value that its own message may quote. */
const complaintOf = (thrown: unknown): string =>
  String(Object(thrown).reason ?? Object(thrown).message).split(/\.? Received/)[0]!

export const badOption = (explanation: string, cure: string): Fault =>
  refuse("InvalidArgument", explanation, { cure })

export const refusalOf = (thrown: unknown): Fault =>
  thrown instanceof Fault
    ? thrown
    : refuse("InvalidArgument", `node:tls refused an option (${complaintOf(thrown)})`)

export const refusalOfKeys = (thrown: unknown): Fault =>
  badKey(
    `node:tls refused a key or a certificate (${complaintOf(thrown)})`,
    "It may be too weak, or damaged."
  )

const required = "PEER_DID_NOT_RETURN_A_CERTIFICATE"

export const noClientCertificate = (): Fault => faultOf(Object.assign(new Error("none"), { code: required }))

/** For an alert in the clear where node:tls expects none, and would call the record damaged. */
export const peerAlerted = (): Fault =>
  refuse("Rejected", "the peer ended the connection with an alert", {
    cure: "It may not accept this end's certificate. Its log should say."
  })

const reasonOf = (fault: Fault | undefined): Reason | undefined =>
  typeof fault?.why === "object" ? fault.why[0] : undefined

/** Whether a fault is this end's verdict on the peer's certificate. */
export const isVerdict = (fault: Fault): boolean =>
  ["Expired", "Untrusted", "WrongName"].includes(reasonOf(fault)!)

export const isRejection = (fault: Fault | undefined): boolean => reasonOf(fault) === "Rejected"

/** The alert descriptions of RFC 8446, section 6. */
const Alert = {
  badCertificate: 42,
  certificateRevoked: 44,
  certificateExpired: 45,
  decodeError: 50,
  protocolVersion: 70,
  internalError: 80,
  unrecognizedName: 112,
  certificateRequired: 116
} as const

/** What to tell a peer that is refused. `isModern` says that it speaks TLS 1.3, which has one more alert. */
export const alertFor = (fault: Fault, isServer: boolean, isModern: boolean = false): number => {
  const { code } = Object(fault.particulars.cause) as { code?: unknown }
  if (code === "CERT_REVOKED") return Alert.certificateRevoked
  if (code === required && isModern) return Alert.certificateRequired
  const byReason: { readonly [_ in Reason]?: number } = {
    Expired: Alert.certificateExpired,
    Malformed: Alert.decodeError,
    NoSharedProtocol: Alert.protocolVersion,
    Unsupported: Alert.badCertificate,
    Untrusted: Alert.badCertificate,
    WrongName: isServer ? Alert.unrecognizedName : Alert.badCertificate
  }
  return byReason[reasonOf(fault)!] ?? Alert.internalError
}

/** Whether a byte can begin a handshake: as a handshake record, or an alert. */
export const beginsTls = (byte: number): boolean =>
  byte === ContentType.handshake || byte === ContentType.alert

export const notTls = (wasReadAhead: boolean): Fault =>
  wasReadAhead
    ? refuse("NotTls", "plain text had arrived ahead of the handshake", {
        cure: "After STARTTLS that is an attack, unless part of the last reply was left unread."
      })
    : refuse("NotTls", "the peer does not speak TLS", {
        cure: "Check the port, and whether the protocol begins in plain text."
      })

export const hungUpCure = "It may not trust this end, or not speak TLS. Its log should say."

export const cutShort = (isEstablished: boolean): Fault =>
  isEstablished
    ? refuse("UnexpectedEnd", "the stream ended with no close_notify, so it may have been cut short", {
        cure: "If the protocol marks its own ends, set allowUnexpectedEnd."
      })
    : refuse("UnexpectedEnd", "the peer hung up during the handshake", { cure: hungUpCure })

/** Servers on node:tls, among others, refuse a client's certificate by hanging up with no alert. */
export const maybeRefused = (): Fault =>
  refuse(
    "UnexpectedEnd",
    "the server hung up right after the handshake, as some do when they refuse a certificate",
    {
      cure: "Check that it trusts this end's certificate. Its log should say."
    }
  )
