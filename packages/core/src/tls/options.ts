// The options that clients and servers share.
import { isBytes } from "@sockstate/addr/siblings"
import * as Duration from "effect/Duration"
import type { TLSSocket } from "node:tls"
import { defaultCloseTimeout } from "../closing/gracefulClose.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { anyDuration, flag, invalidArgument, positiveDuration } from "../model/arguments.js"
import { type Fault, refuse } from "../model/Fault.js"
import { asciiNameOf } from "../names/hostNames.js"
import type { Opener } from "./Engine.js"
import { authoritiesOf, type NodeOptions, reveal } from "./material.js"
import { assertHonoured } from "./runtimes.js"
import type { Policy } from "./TlsFilter.js"
import type { Options, Session } from "./tlsTypes.js"

/** node:tls's names for what has an option of its own here. Passed over in silence, some would leave a peer unchecked. */
const ownOptions: { readonly [name: string]: string } = {
  ALPNProtocols: "alpn",
  alpnProtocols: "alpn",
  rejectUnauthorized: "insecureSkipVerify or clientCertificate",
  requestCert: "clientCertificate",
  session: "sessionCache"
}
const onlyOutside = ["ca", "cert", "handshakeTimeout", "key", "passphrase", "servername"]
const onlyInside = [
  "checkServerIdentity",
  "ciphers",
  "crl",
  "maxVersion",
  "minVersion",
  "pfx",
  "secureContext",
  "SNICallback"
]

const misplaced = (name: string, cure: string): Fault =>
  refuse("InvalidArgument", `${name} is not an option here`, { cure })

export const record = (what: string, value: unknown): NodeOptions => {
  if (typeof value === "object" && value !== null && !Array.isArray(value) && !isBytes(value))
    return value as never
  throw refuse("InvalidArgument", `${what} must be an object`)
}

const nodeOptionsOf = (options: Options): NodeOptions => {
  const outside = record("the options", options)
  const inside = record("node", options.node ?? {})
  for (const [name, own] of Object.entries(ownOptions))
    if ((outside[name] ?? inside[name]) !== undefined) throw misplaced(name, `Use ${own}.`)
  for (const name of onlyOutside)
    if (inside[name] !== undefined) throw misplaced(`node.${name}`, `Give ${name} beside node.`)
  for (const name of onlyInside)
    if (outside[name] !== undefined) throw misplaced(name, `Give it as node.${name}.`)
  if (inside["secureContext"] !== undefined && (options.ca ?? options.key) !== undefined)
    throw refuse("InvalidArgument", "node.secureContext would leave ca, key and cert unused")
  const given = Object.entries(inside).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, reveal(value)] as const]
  )
  for (const [name, value] of given) assertHonoured(name, value)
  return Object.fromEntries(given)
}

const protocolsOf = (alpn: unknown): NodeOptions => {
  if (alpn === undefined) return {}
  const isName = (name: unknown): boolean => typeof name === "string" && /^[ -~]{1,255}$/.test(name)
  if (!Array.isArray(alpn) || !Array.from(alpn).every(isName))
    throw invalidArgument("alpn", "a list of names, each of 1 to 255 ASCII characters", alpn)
  return alpn.length === 0 ? {} : { ALPNProtocols: [...alpn] }
}

export interface Common {
  readonly policy: Policy
  /** For each context, beside its identity. */
  readonly forContext: NodeOptions
  readonly forSocket: NodeOptions
}

export const commonOf = (options: Options, isServer: boolean): Common => {
  const node = nodeOptionsOf(options)
  return {
    policy: {
      isServer,
      handshakeTimeout: positiveDuration(
        "handshakeTimeout",
        options.handshakeTimeout ?? Duration.seconds(10)
      ),
      closeTimeout: anyDuration("closeTimeout", options.closeTimeout ?? defaultCloseTimeout),
      allowUnexpectedEnd: flag("allowUnexpectedEnd", options.allowUnexpectedEnd ?? false)
    },
    forContext: { ...node, ...authoritiesOf(options.ca) },
    forSocket: { ...node, ...protocolsOf(options.alpn) }
  }
}

/** A host name as certificates have it: in lower-case ASCII, with no final dot. */
export const plainName = (name: string): string => asciiNameOf(name).toLowerCase().replace(/\.$/, "")

/** One end's part in a handshake. */
export interface Role {
  readonly policy: Policy
  /** For one connection. It may throw a fault. */
  readonly begin: (descriptor: Descriptor) => {
    readonly open: Opener
    readonly describe: (socket: TLSSocket) => Session
  }
}
