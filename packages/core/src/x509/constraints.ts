// What a certificate may be used for, and whom an authority may certify (RFC 5280, section 4.2).
import type { Buffer } from "node:buffer"
import { isStrong } from "./algorithms.js"
import { type Certificate, Extension } from "./Certificate.js"
import { childrenOf, type Element, integerOf, objectIdOf, Tag } from "./der.js"

/** What the first certificate of a path is to prove. */
export type Purpose = "server" | "client"

const purposeIds = {
  // The last two are the old "server gated cryptography", which OpenSSL takes for the first.
  server: ["1.3.6.1.5.5.7.3.1", "1.3.6.1.4.1.311.10.3.3", "2.16.840.1.113730.4.1"],
  client: ["1.3.6.1.5.5.7.3.2"]
}

export const allows = (certificate: Certificate, purpose: Purpose): boolean => {
  const purposes = certificate.extension(Extension.extendedKeyUsage)
  return (
    purposes === undefined || childrenOf(purposes).some((id) => purposeIds[purpose].includes(objectIdOf(id)))
  )
}

const keyCertSign = 0x04

/** Whether `issuer` may sign certificates, with this many intermediates between it and the leaf. */
export const mayIssue = (issuer: Certificate, intermediates: number, isAnchor: boolean): boolean => {
  const usage = issuer.extension(Extension.keyUsage)
  if (usage !== undefined && (usage.body[1]! & keyCertSign) === 0) return false
  const constraints = issuer.extension(Extension.basicConstraints)
  // Old roots predate the extension.
  if (constraints === undefined) return isAnchor && (issuer.version === 1 || usage !== undefined)
  const [isAuthority, pathLength] = childrenOf(constraints)
  if (isAuthority?.tag !== Tag.boolean || isAuthority.body[0] === 0) return false
  return pathLength === undefined || intermediates <= integerOf(pathLength)
}

/** The tags of a GeneralName. */
const Kind = { dns: 0x82, directory: 0xa4, ip: 0x87 } as const

type Name = Pick<Element, "tag" | "body">

/** A client checks the common name when there is no DNS name, so constraints must cover it then. */
const namesOf = (certificate: Certificate, isLeaf: boolean): Array<Name> => {
  const altNames = certificate.extension(Extension.altNames)
  const names = altNames === undefined ? [] : childrenOf(altNames)
  if (!isLeaf || names.some(({ tag }) => tag === Kind.dns)) return names
  const commonNames = childrenOf(certificate.subject)
    .flatMap((part) => childrenOf(part).map(childrenOf))
    .filter(
      ([id, value]) => objectIdOf(id) === "2.5.4.3" && /^[\w*-]+(\.[\w-]+)+\.?$/.test(textOf(value!.body))
    )
  return [...names, ...commonNames.map(([, value]) => ({ tag: Kind.dns, body: value!.body }))]
}

const textOf = (bytes: Buffer): string => bytes.toString("latin1").replaceAll("\0", "").toLowerCase()

const isWithin = ({ body, tag }: Name, { body: base }: Name): boolean => {
  if (tag === Kind.ip) {
    const mask = base.subarray(body.length)
    return mask.length === body.length && body.every((byte, at) => ((byte ^ base[at]!) & mask[at]!) === 0)
  }
  const [name, suffix] = [textOf(body).replace(/\.$/, ""), textOf(base)]
  return suffix === "" || name === suffix || name.endsWith(suffix.startsWith(".") ? suffix : `.${suffix}`)
}

/** The bases of the permitted subtrees (0) or of the excluded ones (1). */
const subtreesOf = (issuer: Certificate, which: 0 | 1): Array<Element> => {
  const constraints = issuer.extension(Extension.nameConstraints)
  const list = constraints && childrenOf(constraints).find(({ tag }) => tag === Tag.explicit + which)
  return list === undefined ? [] : childrenOf(list).map((subtree) => childrenOf(subtree)[0]!)
}

const isCheckable = ({ tag }: Name): boolean => tag === Kind.dns || tag === Kind.ip

/** Whether the DNS names and IP addresses of the certificates `below` an issuer are among those it may certify. */
export const permitsNames = (issuer: Certificate, below: ReadonlyArray<Certificate>): boolean => {
  if (issuer.extension(Extension.nameConstraints) === undefined) return true
  const names = below.flatMap((each, depth) => namesOf(each, depth === 0)).filter(isCheckable)
  return names.every((name) => {
    const [permitted, excluded] = ([0, 1] as const).map((which) =>
      subtreesOf(issuer, which).filter(({ tag }) => tag === name.tag)
    )
    const covers = (base: Name): boolean => isWithin(name, base)
    return (permitted!.length === 0 || permitted!.some(covers)) && !excluded!.some(covers)
  })
}

/** Certificate policies are among these, since node:tls never asks for one. */
const understood: ReadonlyArray<string> = [...Object.values(Extension), "2.5.29.32"]

/** What the certificate at `depth` of a path has that these checks cannot judge, if anything. */
export const beyondChecks = (path: ReadonlyArray<Certificate>, depth: number): string | undefined => {
  const certificate = path[depth]!
  const unknown = certificate.critical.find((id) => !understood.includes(id))
  if (unknown !== undefined) return `the critical extension ${unknown}`
  if (certificate.hasTrustSettings) return "OpenSSL's trust settings"
  if (depth < path.length - 1 && !isStrong(certificate.signatureAlgorithm))
    return `the signature algorithm ${certificate.signatureAlgorithm}`
  if ((certificate.x509.publicKey.asymmetricKeyDetails?.modulusLength ?? Infinity) < 2048)
    return "an RSA key of under 2048 bits"
  const constrained = [...subtreesOf(certificate, 0), ...subtreesOf(certificate, 1)].filter(
    (base) => !isCheckable(base)
  )
  const applies = ({ tag }: Name): boolean =>
    tag === Kind.directory ||
    path.slice(0, depth).some((each) => namesOf(each, false).some((name) => name.tag === tag))
  return constrained.some(applies) ? "name constraints on more than DNS names and IP addresses" : undefined
}
