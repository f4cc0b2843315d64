// The fields of a certificate that path validation needs. node:crypto checks the signatures.
import type { Buffer } from "node:buffer"
import type { X509Certificate } from "node:crypto"
import { nodeModules } from "../model/nodeModules.js"
import {
  childrenOf,
  type Element,
  encodedLength,
  firstElement,
  integerOf,
  objectIdOf,
  Tag,
  timeOf
} from "./der.js"

export const Extension = {
  keyUsage: "2.5.29.15",
  altNames: "2.5.29.17",
  basicConstraints: "2.5.29.19",
  nameConstraints: "2.5.29.30",
  extendedKeyUsage: "2.5.29.37"
} as const

export class Certificate {
  readonly raw: Buffer
  readonly x509: X509Certificate
  readonly version: number
  /** In hex. */
  readonly serial: string
  readonly signatureAlgorithm: string
  readonly issuer: Element
  readonly subject: Element
  readonly notBefore: number
  readonly notAfter: number
  /** The identifiers of the extensions that a verifier must understand. */
  readonly critical: Array<string> = []
  /** Whether the bytes around the signed part, which anyone can rewrite, are exactly as DER has them. */
  readonly isCanonical: boolean
  /** Whether OpenSSL's own trust settings follow it, as in a `TRUSTED CERTIFICATE`. */
  readonly hasTrustSettings: boolean
  readonly #extensions = new Map<string, Buffer>()
  readonly #signers = new WeakSet<Certificate>()

  /** It throws for bytes that are no certificate. */
  constructor(bytes: Buffer) {
    const { body, whole } = firstElement(bytes)
    const [signed, algorithm, signature] = childrenOf(firstElement(whole))
    const fields = childrenOf(signed)
    this.raw = whole
    this.x509 = new (nodeModules().crypto.X509Certificate)(whole)
    this.version = fields[0]!.tag === Tag.explicit ? integerOf(childrenOf(fields.shift())[0]) + 1 : 1
    const [serial, signedAlgorithm, issuer, validity, subject] = fields
    const [notBefore, notAfter] = childrenOf(validity)
    this.serial = serial!.body.toString("hex")
    this.signatureAlgorithm = objectIdOf(childrenOf(signedAlgorithm)[0])
    this.issuer = issuer!
    this.subject = subject!
    this.notBefore = timeOf(notBefore)
    this.notAfter = timeOf(notAfter)

    const extensions = fields.find(({ tag }) => tag === Tag.explicit + 3)
    for (const extension of extensions === undefined ? [] : childrenOf(childrenOf(extensions)[0])) {
      const [id, ...rest] = childrenOf(extension)
      this.#extensions.set(objectIdOf(id), rest.at(-1)!.body)
      if (rest[0]!.tag === Tag.boolean && rest[0]!.body[0] !== 0) this.critical.push(objectIdOf(id))
    }

    const length =
      encodedLength(signed!.body.length) +
      signedAlgorithm!.whole.length +
      encodedLength(signature!.body.length)
    this.hasTrustSettings = bytes.length > whole.length
    this.isCanonical =
      bytes.length === encodedLength(body.length) &&
      body.length === length &&
      whole[0] === Tag.sequence &&
      algorithm!.whole.equals(signedAlgorithm!.whole) &&
      signature!.tag === Tag.bits &&
      signature!.body[0] === 0
  }

  get isSelfIssued(): boolean {
    return this.issuer.whole.equals(this.subject.whole)
  }

  extension(id: string): Element | undefined {
    const value = this.#extensions.get(id)
    return value && firstElement(value)
  }

  /** Whether this names `issuer` as its issuer. That proves nothing until {@link isSignedBy} agrees. */
  names(issuer: Certificate): boolean {
    return this.x509.checkIssued(issuer.x509)
  }

  isSignedBy(issuer: Certificate): boolean {
    try {
      if (!this.#signers.has(issuer) && this.x509.verify(issuer.x509.publicKey)) this.#signers.add(issuer)
      return this.#signers.has(issuer)
    } catch {
      // The runtime does not know the algorithm.
      return false
    }
  }
}

let realNow: (() => number) | undefined

/** The time that OpenSSL goes by. It is read in a realm of its own, which a test's fake timers do not reach. */
export const clock = {
  now: (): number => (realNow ??= nodeModules().vm.runInNewContext("Date.now") as () => number)()
}

/** When a chain stops being valid. An issuer that has already expired is a spare one that no path used. */
export const expiryOf = ([leaf, ...issuers]: ReadonlyArray<Certificate>, now: number): number =>
  Math.min(leaf?.notAfter ?? Infinity, ...issuers.map(({ notAfter }) => notAfter).filter((end) => end > now))
