// Checks the options of either side, and sorts them by where they take effect. An option that could take none is refused.
import { isBytes, quote } from "@sockstate/addr/siblings"
import * as Duration from "effect/Duration"
import { defaultCloseTimeout } from "../closing/Closer.js"
import { anyDuration, flag, invalidArgument, oneOf, positiveDuration } from "../model/arguments.js"
import { type Fault, refuse } from "../model/Fault.js"
import { asciiNameOf } from "../names/hostNames.js"
import { badOption } from "./failures.js"
import { contentsOf, isSecureContext, assertHonoured } from "./runtimes.js"
import {
  copyOf,
  identityOf,
  type NodeOptions,
  pfxOf,
  reveal,
  type Side,
  sourcesOf,
  type Terms,
  versions
} from "./terms.js"
import type { Settings } from "./TlsFilter.js"
import type { Options } from "./tlsTypes.js"

/** This library's options, and the side that has each. */
const ownOptions = new Map<string, Side | "both">([
  ...["allowUnexpectedEnd", "alpn", "ca", "cert", "closeTimeout", "handshakeTimeout", "key", "keylog"]
    .concat("node", "passphrase", "pfx", "sessionTickets")
    .map((name) => [name, "both"] as const),
  ["insecureSkipNameCheck", "client"],
  ["insecureSkipVerify", "client"],
  ["servername", "client"],
  ["sessionCache", "client"],
  ["clientCertificate", "server"],
  ["names", "server"]
])

/** What `tls.createSecureContext` takes, and checks. */
const contextOptions: ReadonlyArray<string> = [
  "allowPartialTrustChain",
  "certificateCompression",
  "ciphers",
  "clientCertEngine",
  "crl",
  "dhparam",
  "ecdhCurve",
  "honorCipherOrder",
  "maxVersion",
  "minVersion",
  "pfx",
  "privateKeyEngine",
  "privateKeyIdentifier",
  "secureOptions",
  "secureProtocol",
  "sessionIdContext",
  "sessionTimeout",
  "sigalgs",
  "ticketKeys"
]

/** What a `TLSSocket` takes. It would check these only once a peer has connected. */
const socketOptions = new Map<string, readonly [side: Side | "both", type: string]>([
  ["ALPNCallback", ["server", "function"]],
  ["checkServerIdentity", ["client", "function"]],
  ["enableTrace", ["both", "boolean"]],
  ["minDHSize", ["client", "number"]],
  ["pskCallback", ["both", "function"]],
  ["pskIdentityHint", ["server", "string"]],
  ["requestOCSP", ["client", "boolean"]],
  ["secureContext", ["both", "object"]],
  ["signal", ["both", "object"]],
  ["SNICallback", ["server", "function"]]
])

/** node:tls's names for what has another name here. Passed over in silence, some would leave a peer unchecked. */
const renamed = new Map([
  ["ALPNProtocols", "alpn"],
  ["alpnProtocols", "alpn"],
  ["credentials", "node.secureContext"],
  ["rejectUnauthorized", "insecureSkipVerify or clientCertificate"],
  ["requestCert", "clientCertificate"],
  ["session", "sessionCache"]
])

/** node:tls's options for a socket of its own making. Here it never has one. */
const transportOptions: ReadonlyArray<string> = [
  "allowHalfOpen",
  "family",
  "highWaterMark",
  "host",
  "isServer",
  "keepAlive",
  "keepAliveInitialDelay",
  "localAddress",
  "localPort",
  "lookup",
  "noDelay",
  "onread",
  "path",
  "pauseOnConnect",
  "port",
  "server",
  "socket",
  "timeout"
]

const isNodes = (name: string): boolean => contextOptions.includes(name) || socketOptions.has(name)

const misplaced = (name: string, cure: string): Fault => badOption(`${name} is not an option here`, cure)

const unknown = (name: string): string => `TLS has no option ${quote(name)}. Check its spelling.`

/** A `Map` is refused too, since its entries would go unseen. */
export const record = (what: string, value: unknown): NodeOptions => {
  if (typeof value === "object" && value !== null && !(Symbol.iterator in value) && !isBytes(value))
    return value as never
  throw refuse("InvalidArgument", `${what} must be an object`)
}

/** The names that have a value, inherited ones too. */
const namesIn = (options: NodeOptions): Array<string> => {
  const names: Array<string> = []
  for (const name in options) if ((options[name] ?? undefined) !== undefined) names.push(name)
  return names
}

const assertSide = (name: string, owner: Side | "both", side: Side): void => {
  if (owner !== "both" && owner !== side) throw misplaced(name, `Only a ${owner} has it. Leave it out.`)
}

/** Gives the warnings. `others` are the names that the caller takes for itself. */
const checkOuterNames = (options: NodeOptions, side: Side, others: ReadonlyArray<string>): Array<string> =>
  namesIn(options).flatMap((name) => {
    assertSide(name, ownOptions.get(name) ?? "both", side)
    if (ownOptions.has(name) || others.includes(name)) return []
    if (renamed.has(name)) throw misplaced(name, `Use ${renamed.get(name)}.`)
    if (isNodes(name)) throw misplaced(name, `Give it as node.${name}.`)
    return unknown(name)
  })

const checkNodeNames = (node: NodeOptions): Array<string> =>
  namesIn(node).flatMap((name) => {
    if (isNodes(name)) return []
    if (renamed.has(name)) throw misplaced(`node.${name}`, `Use ${renamed.get(name)}, beside node.`)
    if (ownOptions.has(name)) throw misplaced(`node.${name}`, `Give ${name} beside node.`)
    if (transportOptions.includes(name))
      throw misplaced(`node.${name}`, "node:tls does not make the socket. Use the options of Tcp.")
    return unknown(`node.${name}`)
  })

const memberOptions: ReadonlyArray<string> = ["ca", "cert", "clientCertificate", "key", "passphrase", "pfx"]

/** The same for a member of `names`. */
export const checkMemberNames = (what: string, member: NodeOptions): Array<string> =>
  namesIn(member).flatMap((name) => {
    if (memberOptions.includes(name)) return []
    if (ownOptions.has(name) || isNodes(name) || renamed.has(name))
      throw misplaced(`${what}.${name}`, `A name has only ${memberOptions.join(", ")}.`)
    return unknown(`${what}.${name}`)
  })

/** One side's share of options that serve both sides. */
export const optionsFor = <A extends Options>(side: Side, options: A): A => {
  const keep = (given: object, sideOf: (name: string) => Side | "both" | undefined): object =>
    Object.fromEntries(
      Object.entries(given).filter(([name]) => [side, "both"].includes(sideOf(name) ?? "both"))
    )
  const node = options.node && keep(record("node", options.node), (name) => socketOptions.get(name)?.[0])
  return { ...keep(options, (name) => ownOptions.get(name)), node } as A
}

const assertType = (name: string, value: unknown, type: string): void => {
  if (typeof value !== type) throw refuse("InvalidArgument", `${name} must be of type ${type}`)
}

/** As in node:tls, a socket's option that is `false` or empty counts as left out. */
const forSocketOf = (node: NodeOptions, side: Side): NodeOptions => {
  const given = namesIn(node).filter((name) => !contextOptions.includes(name) && reveal(node[name]))
  return Object.fromEntries(
    given.map((name) => {
      const value = reveal(node[name])
      const [owner, type] = socketOptions.get(name) ?? ["both", typeof value]
      assertSide(`node.${name}`, owner, side)
      assertType(`node.${name}`, value, type)
      return [name, value]
    })
  )
}

const protocolsOf = (alpn: unknown, node: NodeOptions): NodeOptions => {
  if (alpn === undefined) return {}
  const isName = (name: unknown): boolean => typeof name === "string" && /^[ -~]{1,255}$/.test(name)
  if (!Array.isArray(alpn) || !Array.from(alpn).every(isName))
    throw invalidArgument("alpn", "a list of names, each of 1 to 255 ASCII characters", alpn)
  if (alpn.length === 0) return {}
  if (node["ALPNCallback"]) throw misplaced("node.ALPNCallback", "Give either it or alpn.")
  return { ALPNProtocols: [...alpn] }
}

/** A finished context cannot be added to. Only the lowest version can be checked afterwards. */
const withContext = (terms: Terms, secureContext: unknown): Terms => {
  if (!isSecureContext(secureContext))
    throw refuse("InvalidArgument", "node.secureContext must be what tls.createSecureContext gave")
  const unused = [
    ...(["ca", "cert", "key", "pfx", "crl"] as const).filter((name) => terms[name].length > 0),
    ...Object.keys(terms.context).filter((name) => name !== "minVersion" && contextOptions.includes(name))
  ]
  if (unused.length > 0)
    throw badOption(
      `node.secureContext would leave ${unused.join(", ")} unused`,
      "Give that to tls.createSecureContext, or leave out the context."
    )
  const contents = contentsOf(secureContext, terms.side)
  if (contents === undefined) return { ...terms, secureContext }
  const minVersion = [contents.context["minVersion"], terms.context["minVersion"]]
    .filter(Boolean)
    .sort()
    .at(-1)
  return { ...terms, ...contents, context: { ...contents.context, minVersion } }
}

const termsOf = (options: Options, node: NodeOptions, side: Side): Terms => {
  const given = namesIn(node).filter((name) => !socketOptions.has(name) && name !== "crl" && name !== "pfx")
  const context = Object.fromEntries(given.map((name) => [name, copyOf(reveal(node[name]))]))
  for (const name of ["minVersion", "maxVersion"])
    if (name in context) oneOf(`node.${name}`, context[name], versions)
  for (const [name, type] of Object.entries({ secureOptions: "number", sessionIdContext: "string" }))
    if (name in context) assertType(`node.${name}`, context[name], type)
  const identity = identityOf("", options)
  const terms: Terms = {
    ...identity,
    side,
    pfx: [...identity.pfx, ...pfxOf("node.pfx", node["pfx"] ?? [], options.passphrase)],
    ca: sourcesOf("ca", options.ca),
    crl: sourcesOf("node.crl", node["crl"] ?? [], true),
    sessionTickets: flag("sessionTickets", options.sessionTickets ?? true),
    context
  }
  const secureContext = reveal(node["secureContext"])
  return secureContext ? withContext(terms, secureContext) : terms
}

/** Options, checked and sorted. */
export interface Common {
  readonly settings: Settings
  readonly terms: Terms
  readonly forSocket: NodeOptions
  readonly keylog: ((line: string) => void) | undefined
  readonly warnings: Array<string>
}

export const commonOf = (options: Options, side: Side, others: ReadonlyArray<string> = []): Common => {
  const outer = record("the options", options)
  const node = record("node", options.node ?? {})
  const warnings = [...checkOuterNames(outer, side, others), ...checkNodeNames(node)]
  const { keylog } = options
  if (keylog !== undefined) assertType("keylog", keylog, "function")
  const forSocket = { ...forSocketOf(node, side), ...protocolsOf(options.alpn, node) }
  const terms = termsOf(options, node, side)
  for (const name of namesIn(node).filter(isNodes)) assertHonoured(`node.${name}`, reveal(node[name]))
  assertHonoured("keylog", keylog)
  assertHonoured("sessionTickets: false", !terms.sessionTickets)
  const settings = {
    isServer: side === "server",
    handshakeTimeout: positiveDuration("handshakeTimeout", options.handshakeTimeout ?? Duration.seconds(10)),
    closeTimeout: anyDuration("closeTimeout", options.closeTimeout ?? defaultCloseTimeout),
    allowUnexpectedEnd: flag("allowUnexpectedEnd", options.allowUnexpectedEnd ?? false)
  }
  return { settings, terms, forSocket, keylog, warnings }
}

/** A host name as certificates have it: in lower-case ASCII, with no final dot. */
export const plainName = (name: string): string => asciiNameOf(name).toLowerCase().replace(/\.$/, "")
