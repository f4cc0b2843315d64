// A resumed handshake shows no certificates and checks nothing. So a session is resumed only under the name and the
// policy that it began with, and only until the first of its certificates expires. Otherwise the handshake is a full one.
import type { Buffer } from "node:buffer"
import type { DetailedPeerCertificate, SecureContext } from "node:tls"
import { Opaque } from "../model/Opaque.js"
import { type Certificate, clock } from "../x509/Certificate.js"
import type { Path } from "../x509/path.js"
import type { Policy } from "./Policy.js"
import { certificateIn } from "./runtimes.js"
import { parseCertificate, type Peer } from "./sessions.js"
import { digestOf, randomId, setNewest } from "./terms.js"

/** A session that a client may offer, and the server that it was verified with. */
export interface Ticket {
  readonly bytes: Buffer
  readonly expiry: number
  readonly peer: Peer
  /** As `checkServerIdentity` takes it. */
  readonly certificate: DetailedPeerCertificate
}

const mostTickets = 256

/** What a `SessionCache` is at run time. */
export class Tickets extends Opaque {
  readonly #tickets = new Map<string, Ticket>()

  get(key: string): Ticket | undefined {
    const ticket = this.#tickets.get(key)
    return ticket !== undefined && clock.now() < ticket.expiry ? ticket : undefined
  }

  set(key: string, ticket: Ticket): void {
    setNewest(this.#tickets, key, ticket, mostTickets)
  }

  delete(key: string): void {
    this.#tickets.delete(key)
  }

  override toString(): string {
    return "Tls.SessionCache"
  }
}

const mostIssuers = 64

/**
 * A stretch of time within which a server's sessions may be resumed. A server cannot look into a ticket before it
 * accepts it, so when any certificate behind one of them expires, the epoch ends for all.
 */
export class Epoch {
  /** The issuers of the clients so far. A ticket holds only the client's own certificate. */
  readonly issuers: Array<Certificate> = []

  private constructor(
    private readonly salt: string,
    private expiry: number
  ) {}

  static readonly #current = new WeakMap<Policy, WeakMap<object, Epoch>>()

  /** `foreign` is the user's own context, if one is to serve the handshake. */
  static of(policy: Policy, foreign: SecureContext | undefined): Epoch {
    const epochs = Epoch.#current.get(policy) ?? Epoch.#current.set(policy, new WeakMap()).get(policy)!
    const last = epochs.get(foreign ?? policy)
    if (last !== undefined && clock.now() < last.expiry && last.issuers.length <= mostIssuers) return last
    const raw = foreign && certificateIn(foreign)
    const expiry = policy.expiryWith(raw === undefined ? [] : [parseCertificate(raw)])
    // Another process with the same ticket keys may share an epoch, if there is nothing that only this one has seen.
    const isShared =
      policy.terms.clientCertificate === undefined &&
      (foreign === undefined || raw !== undefined) &&
      clock.now() < expiry
    const epoch = new Epoch(isShared ? digestOf([raw, expiry]) : randomId(), expiry)
    epochs.set(foreign ?? policy, epoch)
    return epoch
  }

  /** The session id context, at most 32 characters, for a handshake that all of `facts` are true of. */
  idFor(...facts: ReadonlyArray<unknown>): string {
    return digestOf([this.salt, ...facts]).slice(0, 32)
  }

  /** Takes note of a handshake that has passed. */
  admit(expiry: number, client: Path): void {
    this.expiry = Math.min(this.expiry, expiry)
    for (const issuer of client.slice(1))
      if (!this.issuers.some(({ raw }) => raw.equals(issuer.raw))) this.issuers.push(issuer)
  }
}
