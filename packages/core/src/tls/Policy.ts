// Who one end is and whom it trusts, for one server name. Every finished handshake is checked against its policy,
// whichever context served it.
import type { Buffer } from "node:buffer"
import type { SecureContext, SecureContextOptions, TLSSocket } from "node:tls"
import { refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import { Certificate, clock, expiryOf } from "../x509/Certificate.js"
import type { Crl } from "../x509/Crl.js"
import {
  type KeyPair,
  type Loaded,
  readCertificates,
  readCrls,
  readKeyPairs,
  readPfx
} from "../x509/material.js"
import { noPath, type Path, PathError, signedPath, validPath } from "../x509/path.js"
import { badKey } from "../x509/pem.js"
import { badOption, refusalOf, refusalOfKeys } from "./failures.js"
import {
  assertHonoured,
  copiesContextAtOnce,
  defaultAuthorities,
  hasSoundVerifier,
  restoreExtraAuthorities,
  setSessionId,
  unsupported
} from "./runtimes.js"
import { byIdentity, digestOf, type NodeOptions, randomId, setNewest, type Terms, versions } from "./terms.js"

const mostPolicies = 32
const mostContextsOfOne = 16

const defaultNames = ["CIPHERS", "ECDH_CURVE", "MAX_VERSION", "MIN_VERSION"] as const

/** A policy's context, under the defaults that node:tls has at present. */
interface Built {
  readonly defaults: string
  /** Stands for the terms and the defaults together. */
  readonly id: string
  readonly options: NodeOptions
  readonly context: SecureContext
  /** Copies of the context for runtimes that need one for each session id. */
  readonly copies: Map<string, SecureContext>
}

let processSecret: string | undefined

/** Derived, so that a context that is built again still opens the tickets of the last. */
const ticketKeysFor = (id: string): Buffer =>
  nodeModules()
    .crypto.createHmac("sha384", (processSecret ??= randomId() + randomId()))
    .update(id)
    .digest()

const parsedDefaults = new WeakMap<object, Path>()

const defaultAnchors = (): Path => {
  const list = defaultAuthorities() ?? nodeModules().tls.rootCertificates
  const parse = (pem: string): Certificate =>
    new Certificate(new (nodeModules().crypto.X509Certificate)(pem).raw)
  return parsedDefaults.get(list) ?? parsedDefaults.set(list, list.map(parse)).get(list)!
}

const recent = new Map<string, Policy>()

export class Policy {
  readonly identities: ReadonlyArray<KeyPair>
  private readonly authorities: ReadonlyArray<Loaded<Certificate>>
  private readonly crls: ReadonlyArray<Loaded<Crl>>
  private built: Built | undefined = undefined

  private constructor(
    readonly terms: Terms,
    private readonly digest: string
  ) {
    this.identities = [...readKeyPairs(terms.key, terms.cert), ...terms.pfx.map(readPfx)]
    this.authorities = terms.ca.flatMap(readCertificates)
    this.crls = terms.crl.flatMap(readCrls)
    const algorithms = new Set(this.identities.map(({ key }) => key.asymmetricKeyType))
    if (algorithms.size < this.identities.length)
      throw badKey(
        "two keys are of the same algorithm, and only one could be used",
        "For several hosts, use names."
      )
    assertHonoured("a second key", this.identities.length > 1)
    assertHonoured(
      "trust settings in ca",
      this.authorities.some(({ value }) => value.hasTrustSettings)
    )
  }

  /** Equal terms share a policy, since making one costs more than a handshake. It throws for terms that cannot work. */
  static of(terms: Terms): Policy {
    const digest = digestOf(terms)
    const policy = recent.get(digest) ?? new Policy(terms, digest)
    policy.current()
    return setNewest(recent, digest, policy, mostPolicies)
  }

  /** The context for one server socket, which must be made at once. It resumes only sessions that began under `id`. */
  contextFor(id: string): SecureContext {
    const { context, copies, options } = this.current()
    if (!copiesContextAtOnce && this.terms.secureContext === undefined) {
      const copy = copies.get(id) ?? createContext({ ...options, sessionIdContext: id })
      return setNewest(copies, id, copy, mostContextsOfOne)
    }
    // A context that can be neither copied nor changed in time resumes nothing.
    setSessionId(context, copiesContextAtOnce ? id : randomId().slice(-32))
    return context
  }

  /** When a session between these certificates stops being good: at the first expiry among them and the CRLs. */
  expiryWith(...chains: ReadonlyArray<Path>): number {
    const now = clock.now()
    const own = this.identities.map(({ chain }) => chain.map(({ value }) => value))
    const updates = this.crls.map(({ value }) => value.nextUpdate).filter((time) => time > now)
    return Math.min(...[...own, ...chains].map((chain) => expiryOf(chain, now)), ...updates)
  }

  assertVersion(socket: TLSSocket): void {
    const [version, lowest] = [socket.getProtocol(), this.current().options["minVersion"]]
    if (versions.indexOf(version) < versions.indexOf(lowest)) {
      throw refuse("NoSharedProtocol", `the peer's ${version} is below ${lowest}`, {
        cure: "Compare their minVersion and maxVersion."
      })
    }
  }

  /**
   * Checks the peer's chain, and gives its path to an authority. It gives none where only the runtime knows the
   * authorities, whose verdict then stands alone. `isVouchedFor` says that the runtime has passed this chain.
   */
  verify(presented: () => Path, isVouchedFor: boolean): Path | undefined {
    const usesDefaults = this.authorities.length === 0
    if (usesDefaults && hasSoundVerifier) return undefined
    const chain = presented()
    if (!hasSoundVerifier) assertKeyWasProved(chain[0]!)
    const anchors = usesDefaults ? defaultAnchors() : this.authorities.map(({ value }) => value)
    try {
      return validPath(chain, {
        anchors,
        crls: this.crls.map(({ value }) => value),
        purpose: this.terms.side === "client" ? "server" : "client",
        now: clock.now(),
        isSoleCheck: !(isVouchedFor && hasSoundVerifier)
      })
    } catch (thrown) {
      const hasNoPath = thrown instanceof PathError && thrown.code === noPath
      if (hasNoPath && usesDefaults && this.crls.length === 0 && isUnlisted(chain, anchors)) return undefined
      throw thrown
    }
  }

  /** The context, which is built again whenever a default of node:tls has changed. */
  current(): Built {
    const { tls } = nodeModules()
    const trustsDefaults = this.terms.side === "client" && this.authorities.length === 0
    const authorities = trustsDefaults ? byIdentity(defaultAuthorities()) : undefined
    const defaults = [...defaultNames.map((name) => tls[`DEFAULT_${name}`]), authorities].join(" ")
    if (this.built?.defaults !== defaults) this.built = this.build(defaults)
    return this.built
  }

  private build(defaults: string): Built {
    const { crypto, tls } = nodeModules()
    const { context: given, secureContext, sessionTickets, side } = this.terms
    const id = digestOf([this.digest, defaults])
    const hasVersions = secureContext !== undefined || given["secureProtocol"] !== undefined
    const { SSL_OP_NO_RENEGOTIATION = 0, SSL_OP_NO_TICKET } = crypto.constants
    const options: NodeOptions = {
      ...(side === "server" && { honorCipherOrder: true, ticketKeys: ticketKeysFor(id) }),
      ...(!hasVersions && { minVersion: tls.DEFAULT_MIN_VERSION, maxVersion: tls.DEFAULT_MAX_VERSION }),
      ...given,
      secureOptions:
        Number(given["secureOptions"] ?? 0) |
        SSL_OP_NO_RENEGOTIATION |
        (sessionTickets ? 0 : SSL_OP_NO_TICKET),
      sessionIdContext: undefined,
      ...this.material()
    }
    const { maxVersion = "TLSv1.3", minVersion = "TLSv1" } = options
    if (versions.indexOf(minVersion) > versions.indexOf(maxVersion))
      throw badOption(
        `no version of TLS is from ${minVersion} to ${maxVersion}`,
        "Give both node.minVersion and node.maxVersion, the lower first."
      )
    const context = secureContext ?? createContext(options)
    return { defaults, id, options, context, copies: new Map() }
  }

  /** The keys and certificates, as node:tls takes them. */
  private material(): NodeOptions {
    const lists = {
      key: this.identities.map(({ key }) => key.export({ type: "pkcs8", format: "pem" })),
      cert: this.identities.map(({ chain }) => chain.map(({ pem }) => pem).join("")),
      ca: this.authorities.map(({ pem }) => pem),
      crl: this.crls.map(({ pem }) => pem)
    }
    return Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0))
  }
}

const createContext = (options: NodeOptions): SecureContext => {
  try {
    const context = nodeModules().tls.createSecureContext(options as SecureContextOptions)
    if ("crl" in options && !("ca" in options)) restoreExtraAuthorities(context)
    return context
  } catch (thrown) {
    const { ca, cert, crl, key, ...rest } = options
    if ((ca ?? cert ?? crl ?? key) === undefined) throw refusalOf(thrown)
    // This throws if the cause is among the rest.
    createContext(rest)
    throw refusalOfKeys(thrown)
  }
}

/** Deno does not check the handshake's signature for a certificate that it cannot parse, so a copy of one would pass. */
const assertKeyWasProved = ({ isCanonical, version }: Certificate): void => {
  if (!isCanonical) throw new PathError("CERT_SIGNATURE_FAILURE", "the certificate is not in DER")
  if (version !== 3)
    throw unsupported(
      `cannot check that the peer holds the key of a version ${version} certificate`,
      "Issue one of version 3."
    )
}

/**
 * Deno does not list the authorities of DENO_CERT. Its lax way of verifying reaches only those that it lists, so its
 * verdict is sound for a chain that names none of them. That verdict may date from a session that it has resumed.
 */
const isUnlisted = (chain: Path, listed: Path): boolean =>
  !chain.some(({ issuer }) => listed.some(({ subject }) => subject.body.equals(issuer.body))) &&
  signedPath(chain).every(({ notAfter }) => clock.now() < notAfter)
