// Where Node, Bun and Deno differ in TLS, and every use of a context's or a socket's undocumented parts, apart from the
// stream adapter in Engine.ts. Each fails closed if the part is missing.
import { host } from "@sockstate/native"
import { Buffer } from "node:buffer"
import { readFileSync } from "node:fs"
import type { DetailedPeerCertificate, SecureContext, TLSSocket } from "node:tls"
import { type Fault, refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import { identityOf, type Side, sourcesOf, type Terms } from "./terms.js"

const isDeno = host.runtime.startsWith("Deno")
const isBun = host.runtime.startsWith("Bun")

/**
 * Deno accepts a chain that it cannot parse, such as one of version 1, if its names line up. It then checks neither the
 * chain's signatures nor that the peer holds the key. It also resumes a session whatever authorities are now trusted.
 */
export const hasSoundVerifier = !isDeno

/** Node's socket takes its settings from the context as it is made. Bun's takes them later, so they must not change. */
export const copiesContextAtOnce = host.isNode

export const unsupported = (what: string, cure?: string): Fault =>
  refuse("Unsupported", `${host.runtime} ${what}`, cure === undefined ? {} : { cure })

/** What this library does itself, and what Deno acts on. */
const honouredByDeno = /^node\.(checkServerIdentity|crl|m..Version|pfx|secureContext|SNICallback)$/

const ignoredByBun = /^(node\.enableTrace|trust settings)/

/** Bun and Deno take some options that they then pass over, which could leave a peer unchecked. */
export const assertHonoured = (option: string, value: unknown): void => {
  if (!value) return
  if ((isDeno && !honouredByDeno.test(option)) || (isBun && ignoredByBun.test(option)))
    throw unsupported(`does not act on ${option}`)
  if (isBun && option === "node.ciphers" && /\bTLS_(AES|CHACHA)/.test(String(value)))
    throw unsupported("does not act on a choice of TLS 1.3 ciphers")
}

interface NativeContext {
  addCACert(pem: Buffer): void
  setSessionIdContext(id: string): void
  getCertificate?(): Buffer | null
}

const nativeOf = ({ context }: SecureContext): NativeContext => context as NativeContext

export const isSecureContext = (value: unknown): value is SecureContext =>
  typeof (value as SecureContext | null)?.context?.[isDeno ? "addCACert" : "setSessionIdContext"] ===
  "function"

/** OpenSSL resumes a session only under the id that it began with. */
export const setSessionId = (context: SecureContext, id: string): void =>
  nativeOf(context).setSessionIdContext(id)

/** In DER. Only Node tells. */
export const certificateIn = (context: SecureContext): Buffer | undefined =>
  nativeOf(context).getCertificate?.() ?? undefined

/** Deno's contexts are plain data, so one of the user's can be read back into terms. Other runtimes' are opaque. */
export const contentsOf = (
  { context }: SecureContext,
  side: Side
): Pick<Terms, "ca" | "cert" | "context" | "key" | "pfx"> | undefined => {
  if (!isDeno) return undefined
  const { ca, cert, key, maxVersion, minVersion, useDefaultCA } = context as { [name: string]: unknown }
  const defaults = ca !== undefined && useDefaultCA && side === "client" ? defaultAuthorities()! : []
  return {
    ...identityOf("the context's ", { key, cert }),
    ca: sourcesOf("the context's ca", ca === undefined ? undefined : [defaults, ca].flat()),
    context: { minVersion, maxVersion }
  }
}

let lastDefaults: ReadonlyArray<string> | undefined

/** The same array for as long as the list is the same, which Bun's own is not. Node 20 can neither tell nor change it. */
export const defaultAuthorities = (): ReadonlyArray<string> | undefined => {
  const list = (nodeModules().tls as { getCACertificates?(): ReadonlyArray<string> }).getCACertificates?.()
  const isSame = list?.length === lastDefaults?.length && list?.every((pem, at) => pem === lastDefaults![at])
  return isSame ? lastDefaults : (lastDefaults = list)
}

/** A context that is given CRLs gets a new copy of Node's list, from which Node 20 leaves NODE_EXTRA_CA_CERTS out. */
export const restoreExtraAuthorities = (context: SecureContext): void => {
  const path = process.env["NODE_EXTRA_CA_CERTS"]
  if (!path || defaultAuthorities() !== undefined) return
  try {
    nativeOf(context).addCACert(readFileSync(path))
  } catch {
    // Node has warned of the file at its start.
  }
}

interface Insides {
  readonly _handle?: {
    verifyError?(): Error | string | null
    getPeerCertificateChain?(): { readonly certificates: ReadonlyArray<Uint8Array> } | null
  }
}

/** What the runtime found wrong with a client's chain. Only a `tls.Server` is told so through public API. */
export const verifyErrorOf = (socket: TLSSocket): unknown => {
  const handle = (socket as Insides)._handle
  // Bun gives its verdict where a tls.Server would have put it. Deno gives a code, which is empty if all is well.
  const verdict =
    handle?.verifyError === undefined
      ? !socket.authorized && String(socket.authorizationError ?? "UNSPECIFIED")
      : handle.verifyError()
  return typeof verdict === "string" && verdict !== ""
    ? Object.assign(new Error(verdict), { code: verdict })
    : verdict || undefined
}

/** The peer's certificate and the issuers that the runtime linked to it by name, in DER. */
export const presentedBy = (socket: TLSSocket, linked: () => DetailedPeerCertificate): Array<Buffer> => {
  if (isDeno) {
    // Its public API tidies the bytes, and hides a certificate that it cannot parse.
    const chain = (socket as Insides)._handle!.getPeerCertificateChain!()
    return chain?.certificates.map((bytes) => Buffer.from(bytes)) ?? []
  }
  const seen = new Set<DetailedPeerCertificate>()
  for (let each = linked(); each?.raw !== undefined && !seen.has(each); each = each.issuerCertificate)
    seen.add(each)
  return [...seen].map(({ raw }) => raw)
}
