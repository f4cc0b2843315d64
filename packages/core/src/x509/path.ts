// Certification path validation (RFC 5280, section 6). It is a second opinion: the runtime verifies against whatever
// context served the connection, and this verifies against the authorities that the options name.
import type { Certificate } from "./Certificate.js"
import { allows, beyondChecks, mayIssue, permitsNames, type Purpose } from "./constraints.js"
import type { Crl } from "./Crl.js"

export type Path = ReadonlyArray<Certificate>

export interface Terms {
  readonly anchors: ReadonlyArray<Certificate>
  /** If there are any, every issuer on the path must have a current one. */
  readonly crls: ReadonlyArray<Crl>
  readonly purpose: Purpose
  readonly now: number
  /** No sound verifier has seen this chain, so whatever these checks cannot judge is refused. */
  readonly isSoleCheck: boolean
}

/** Why a chain was refused. The code is OpenSSL's for the same finding, as node:tls reports it. */
export class PathError extends Error {
  constructor(
    readonly code: string,
    message: string
  ) {
    super(message)
  }
}

export const noPath = "UNABLE_TO_GET_ISSUER_CERT_LOCALLY"

/** A peer can send certificates that all sign one another, which give more paths than could ever be tried. */
const mostSignatureChecks = 64

/** Every path from the leaf to an anchor, and on through the anchors as far as they go. Anchors are tried first. */
const pathsFrom = (leaf: Certificate, spare: Path, anchors: Path): Iterable<Path> => {
  let checks = 0
  function* extend(path: Path): Iterable<Path> {
    const last = path.at(-1)!
    const anchor = anchors.find(({ raw }) => raw.equals(last.raw))
    const candidates = anchor === undefined ? [...anchors, ...spare] : last.isSelfIssued ? [] : anchors
    let hasIssuer = false
    for (const issuer of candidates) {
      if (path.some(({ raw }) => raw.equals(issuer.raw)) || !last.names(issuer)) continue
      if (++checks > mostSignatureChecks) return
      if (!last.isSignedBy(issuer)) continue
      hasIssuer = true
      yield* extend([...path, issuer])
    }
    if (anchor !== undefined && !hasIssuer) yield path.with(-1, anchor)
  }
  return extend([leaf])
}

const errorAt = (path: Path, depth: number, { isSoleCheck, now, purpose }: Terms): PathError | undefined => {
  const [certificate, below] = [path[depth]!, path.slice(0, depth)]
  // Written so that an unreadable time, which is NaN, fails.
  if (!(now < certificate.notAfter)) return new PathError("CERT_HAS_EXPIRED", "certificate has expired")
  if (!(now >= certificate.notBefore))
    return new PathError("CERT_NOT_YET_VALID", "certificate is not yet valid")
  // OpenSSL lets trust settings overrule the purposes.
  if (!certificate.hasTrustSettings && !allows(certificate, purpose))
    return new PathError("INVALID_PURPOSE", "unsupported certificate purpose")
  const intermediates = below.slice(1).filter(({ isSelfIssued }) => !isSelfIssued).length
  if (depth > 0 && !mayIssue(certificate, intermediates, depth === path.length - 1))
    return new PathError("INVALID_CA", "an issuer is no authority, or may not have so many below it")
  if (!permitsNames(certificate, below))
    return new PathError("PERMITTED_VIOLATION", "a name is outside its authority's constraints")
  const beyond = isSoleCheck ? beyondChecks(path, depth) : undefined
  return beyond === undefined ? undefined : new PathError("BEYOND_CHECKS", beyond)
}

const revocationErrorAt = (path: Path, depth: number, { crls, now }: Terms): PathError | undefined => {
  const [certificate, issuer] = [path[depth]!, path[depth + 1]]
  if (issuer === undefined || crls.length === 0) return undefined
  const own = crls.filter((crl) => crl.isFrom(issuer))
  if (own.length === 0) return new PathError("UNABLE_TO_GET_CRL", "unable to get certificate CRL")
  const current = own.filter(({ nextUpdate, thisUpdate }) => thisUpdate <= now && now < nextUpdate)
  if (current.length === 0) return new PathError("CRL_HAS_EXPIRED", "the CRL is not current")
  if (current.some((crl) => crl.lists(certificate)))
    return new PathError("CERT_REVOKED", "certificate revoked")
  return undefined
}

/** A valid path from the first certificate to an anchor, by way of the others. Without one it throws a `PathError`. */
export const validPath = ([leaf, ...spare]: Path, terms: Terms): Path => {
  let first: PathError | undefined
  for (const path of pathsFrom(leaf!, spare, terms.anchors)) {
    const [error] = [errorAt, revocationErrorAt].flatMap((check) =>
      path.flatMap((_, depth) => check(path, depth, terms) ?? [])
    )
    if (error === undefined) return path
    first ??= error
  }
  throw first ?? new PathError(noPath, "unable to get local issuer certificate")
}

/** The first certificate and its issuers among the others, each of which signed the one before. It trusts none. */
export const signedPath = ([leaf, ...spare]: Path): Path => {
  if (leaf === undefined) return []
  const issuer = leaf.isSelfIssued
    ? undefined
    : spare.find((each) => leaf.names(each) && leaf.isSignedBy(each))
  return issuer === undefined
    ? [leaf]
    : [leaf, ...signedPath([issuer, ...spare.filter((each) => each !== issuer)])]
}
