// A certificate revocation list (RFC 5280, section 5), which node:crypto cannot read.
import type { Buffer } from "node:buffer"
import { nodeModules } from "../model/nodeModules.js"
import type { Certificate } from "./Certificate.js"
import { childrenOf, type Element, firstElement, isTime, objectIdOf, Tag, timeOf } from "./der.js"
import { digests, rsaPss, signatureDigests } from "./algorithms.js"

export class Crl {
  readonly thisUpdate: number
  readonly nextUpdate: number
  readonly #serials: ReadonlySet<string>
  readonly #parts: ReadonlyArray<Element>
  readonly #issuer: Element
  /** A list may run to megabytes, so its signature is checked once, and the key that made it is remembered. */
  #signer: Certificate | undefined = undefined

  /** It throws for bytes that are no CRL. */
  constructor(bytes: Buffer) {
    this.#parts = childrenOf(firstElement(bytes))
    const fields = childrenOf(this.#parts[0])
    const at = fields.findIndex(isTime)
    const [thisUpdate, nextUpdate] = fields.filter(isTime)
    const entries = fields.slice(at).find(({ tag }) => tag === Tag.sequence)
    this.#issuer = fields[at - 1]!
    this.thisUpdate = timeOf(thisUpdate)
    this.nextUpdate = nextUpdate === undefined ? Infinity : timeOf(nextUpdate)
    this.#serials = new Set(
      entries && childrenOf(entries).map((entry) => firstElement(entry.body).body.toString("hex"))
    )
  }

  lists({ serial }: Certificate): boolean {
    return this.#serials.has(serial)
  }

  isFrom(issuer: Certificate): boolean {
    if (this.#signer?.raw.equals(issuer.raw)) return true
    if (!sameName(this.#issuer, issuer.subject) || !this.#isSignedBy(issuer)) return false
    this.#signer = issuer
    return true
  }

  #isSignedBy(issuer: Certificate): boolean {
    const { constants, verify } = nodeModules().crypto
    try {
      const [signed, algorithm, signature] = this.#parts
      const [id, parameters] = childrenOf(algorithm)
      const isPss = objectIdOf(id) === rsaPss
      const digest = isPss ? pssDigestOf(parameters) : signatureDigests[objectIdOf(id)]
      const key = { key: issuer.x509.publicKey, ...(isPss && { padding: constants.RSA_PKCS1_PSS_PADDING }) }
      return verify(digest ?? null, signed!.whole, key, signature!.body.subarray(1))
    } catch {
      // The key is of another algorithm than the signature.
      return false
    }
  }
}

const pssDigestOf = (parameters: Element | undefined): string | undefined => {
  const hash = childrenOf(parameters).find(({ tag }) => tag === Tag.explicit)
  return hash === undefined ? "sha1" : digests[objectIdOf(childrenOf(childrenOf(hash)[0])[0])]
}

/** Names are equal whatever their string types, case and spacing. */
const sameName = (one: Element, other: Element): boolean => {
  const textOf = (name: Element): string =>
    childrenOf(name)
      .flatMap((part) => childrenOf(part).flatMap(childrenOf))
      .map(({ body }) => body.toString("latin1").replace(/\s/g, "").replaceAll("\0", "").toLowerCase())
      .join()
  return textOf(one) === textOf(other)
}
