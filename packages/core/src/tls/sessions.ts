// What a finished handshake leaves behind for `Tls.session` and `Tls.exportKeyingMaterial`.
import { Addr } from "@sockstate/addr"
import { parseIp } from "@sockstate/addr/siblings"
import { Buffer } from "node:buffer"
import type { TLSSocket } from "node:tls"
import { byteArray, invalidArgument, wholeNumber } from "../model/arguments.js"
import { refuse } from "../model/Fault.js"
import { Certificate } from "../x509/Certificate.js"
import { type Path, signedPath } from "../x509/path.js"
import { refusalOf } from "./failures.js"
import { record } from "./options.js"
import type { Policy } from "./Policy.js"
import { unsupported } from "./runtimes.js"
import { setNewest } from "./terms.js"
import type { Certificate as Description, Session } from "./tlsTypes.js"

/** Anything that the peer sent may be unreadable. */
const reading = <A>(step: () => A): A => {
  try {
    return step()
  } catch (cause) {
    throw refuse("Malformed", "the peer's certificate could not be read", { cause })
  }
}

const recent = new Map<string, Certificate>()
const [mostRecent, largestKept] = [128, 8192]

/** The same few come again and again, and parsing one costs as much as checking its signature. */
export const parseCertificate = (raw: Buffer): Certificate => {
  const key = raw.toString("latin1")
  const certificate = recent.get(key) ?? reading(() => new Certificate(Buffer.from(raw)))
  return raw.length > largestKept ? certificate : setNewest(recent, key, certificate, mostRecent)
}

/** The certificates of the other end. They are parsed only when needed. */
export class Peer {
  #presented: Path | undefined = undefined
  #verified: Path | undefined = undefined

  constructor(
    private readonly raws: ReadonlyArray<Buffer>,
    /** Issuers that are known from the handshake which this one resumes. */
    private readonly known: Path = []
  ) {}

  get hasCertificate(): boolean {
    return this.raws.length > 0
  }

  /** The path that was verified, or else all that the peer sent. */
  get certificates(): Path {
    return (
      this.#verified ??
      (this.#presented ??= [...this.raws.map(parseCertificate), ...(this.hasCertificate ? this.known : [])])
    )
  }

  get chain(): Path {
    return this.#verified ?? signedPath(this.certificates)
  }

  /** Throws unless the chain satisfies the policy. */
  verify(policy: Policy, socket: TLSSocket, isVouchedFor: boolean): void {
    try {
      this.#verified = policy.verify(() => this.certificates, isVouchedFor)
    } catch {
      // Node links one issuer to each certificate, and that may be an expired twin of the one that it verified.
      this.#verified = policy.verify(() => [...this.certificates, ...everyIssuerOn(socket)], isVouchedFor)
    }
  }
}

const mostIssuers = 16

const everyIssuerOn = (socket: TLSSocket): Path => {
  const issuers: Array<Certificate> = []
  let issuer = socket.getPeerX509Certificate()?.issuerCertificate
  for (; issuer !== undefined && issuers.length < mostIssuers; issuer = issuer.issuerCertificate)
    issuers.push(parseCertificate(issuer.raw))
  return issuers
}

/** Each runtime has its own way to write an IPv6 address. */
const spelledAlike = (name: string): string =>
  name.replace(/(?<=^IP Address:).*/, (text) => (Addr.isIp(parseIp(text)) ? String(parseIp(text)) : text))

const describe = ({ notAfter, notBefore, raw, x509 }: Certificate): Description => {
  const { fingerprint256, issuer, subject, subjectaltname } = x509.toLegacyObject()
  return {
    subject: { ...subject },
    issuer: { ...issuer },
    // Node escapes any comma within a name.
    altNames: subjectaltname?.split(", ").map(spelledAlike) ?? [],
    validFrom: new Date(notBefore),
    validTo: new Date(notAfter),
    fingerprint256,
    raw: new Uint8Array(raw)
  }
}

/** It asks the socket at once, since a socket that has failed since tells nothing. */
export const sessionOf = (socket: TLSSocket, servername: string | undefined, peer: Peer): (() => Session) => {
  const agreed = {
    version: socket.getProtocol()!,
    cipher: socket.getCipher().standardName,
    alpn: socket.alpnProtocol || undefined,
    servername,
    resumed: socket.isSessionReused()
  }
  let session: Session | undefined
  return () => {
    if (session !== undefined) return session
    const peerChain = reading(() => peer.chain.map(describe))
    return (session = { ...agreed, peerCertificate: peerChain[0], peerChain })
  }
}

/** This end's own certificate, for a context whose contents are not known. */
export const ownCertificateOn = (socket: TLSSocket): Path => {
  const { raw } = (socket.getCertificate() ?? {}) as { readonly raw?: Buffer }
  return raw === undefined ? [] : [parseCertificate(raw)]
}

/** The limits are those of TLS 1.3 with SHA-256, and hold for every connection, so that none depends on the peer. */
export const keyingMaterialOf = (socket: TLSSocket, options: unknown): Uint8Array => {
  const { context, label, length } = record("the options", options)
  if (typeof label !== "string" || !/^[ -~]{1,249}$/.test(label))
    throw invalidArgument("label", "1 to 249 ASCII characters", label)
  const size = wholeNumber("length", length, 1, 8160)
  const bytes = context === undefined ? undefined : byteArray("context", context)
  wholeNumber("the length of context", bytes?.length ?? 0, 0, 65_535)
  if (socket.exportKeyingMaterial === undefined) throw unsupported("exports no keying material")
  try {
    return new Uint8Array(socket.exportKeyingMaterial(size, label, bytes as Buffer))
  } catch (thrown) {
    // TLS 1.2 keeps a few labels for itself.
    throw refusalOf(thrown)
  }
}
