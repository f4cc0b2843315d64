import { Addr } from "@sockstate/addr"
import { parseIp } from "@sockstate/addr/siblings"
import type { PeerCertificate, SecureContext, TLSSocket } from "node:tls"
import { Opaque } from "../model/Opaque.js"
import { setNewest } from "./material.js"
import type { Certificate, Session } from "./tlsTypes.js"

/** A session to resume. node:tls checks nothing again, so it is offered only where it would have passed the same checks. */
export interface Ticket {
  readonly bytes: Uint8Array
  /** A resumed handshake has none. */
  readonly certificate: Certificate | undefined
  /** The user's own check, which it passed. */
  readonly check: unknown
}

const mostTickets = 256

/** What a `SessionCache` is at run time. */
export class Tickets extends Opaque {
  readonly #byContext = new WeakMap<SecureContext, Map<string, Ticket>>()

  get(context: SecureContext, peer: string): Ticket | undefined {
    return this.#byContext.get(context)?.get(peer)
  }

  set(context: SecureContext, peer: string, ticket: Ticket): void {
    if (!this.#byContext.has(context)) this.#byContext.set(context, new Map())
    setNewest(this.#byContext.get(context)!, peer, ticket, mostTickets)
  }

  override toString(): string {
    return "Tls.SessionCache"
  }
}

/** Each runtime has its own way to write an IPv6 address. */
const spelledAlike = (name: string): string =>
  name.replace(/(?<=^IP Address:).*/, (text) => (Addr.isIp(parseIp(text)) ? String(parseIp(text)) : text))

export const peerCertificateOf = (socket: TLSSocket): Certificate | undefined => {
  const found: PeerCertificate | null = socket.getPeerCertificate()
  return found?.raw === undefined
    ? undefined
    : {
        subject: { ...found.subject },
        issuer: { ...found.issuer },
        // Node escapes any comma within a name.
        altNames: found.subjectaltname?.split(", ").map(spelledAlike) ?? [],
        validFrom: new Date(found.valid_from),
        validTo: new Date(found.valid_to),
        fingerprint256: found.fingerprint256,
        raw: new Uint8Array(found.raw)
      }
}

export const sessionOf = (
  socket: TLSSocket,
  servername: string | undefined,
  peerCertificate: Certificate | undefined
): Session => ({
  version: socket.getProtocol()!,
  cipher: socket.getCipher().standardName,
  alpn: socket.alpnProtocol || undefined,
  servername,
  resumed: socket.isSessionReused(),
  peerCertificate
})
