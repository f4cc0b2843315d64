// Keys and certificates, checked and built into node:tls's contexts. No message here quotes a value, which may be a key.
import { isBytes } from "@sockstate/addr/siblings"
import * as Redacted from "effect/Redacted"
import { Buffer } from "node:buffer"
import type { SecureContext, SecureContextOptions } from "node:tls"
import { Fault, refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import type { Options } from "./tlsTypes.js"

/** Options as node:tls takes them. */
export type NodeOptions = { readonly [name: string]: unknown }

export const reveal = (value: unknown): unknown =>
  Redacted.isRedacted(value) ? Redacted.value(value) : value

const badKey = (explanation: string, cure: string): Fault => refuse("BadKey", explanation, { cure })

const pems = (what: string, given: unknown, label: RegExp, holds: string): Array<string> | undefined => {
  if (given === undefined) return undefined
  const list = [reveal(given)].flat().map(reveal)
  if (list.length === 0) throw badKey(`${what} is an empty list`, "Leave it out, or give it a member.")
  return list.map((each) => {
    if (typeof each !== "string" && !isBytes(each))
      throw refuse("InvalidArgument", `${what} must be text or bytes`)
    const text = typeof each === "string" ? each : Buffer.from(each).toString()
    // node:tls would take such a ca without a word, and trust nobody.
    if (!label.test(text))
      throw badKey(`${what} holds no ${holds} in PEM`, "Give the file's contents, not its path.")
    // As an environment variable often has it.
    return text.includes("\n") ? text : text.replaceAll("\\n", "\n")
  })
}

const certificate = /-----BEGIN (TRUSTED |X509 )?CERTIFICATE-----/
const privateKey = /-----BEGIN [A-Z ]*PRIVATE KEY-----/

export const authoritiesOf = (ca: unknown): NodeOptions =>
  ca === undefined ? {} : { ca: pems("ca", ca, certificate, "certificate") }

export const identityOf = (identity: Pick<Options, "cert" | "key" | "passphrase">): NodeOptions => {
  const key = pems("key", identity.key, privateKey, "private key")
  const cert = pems("cert", identity.cert, certificate, "certificate")
  const passphrase = reveal(identity.passphrase)
  if (passphrase !== undefined && typeof passphrase !== "string")
    throw refuse("InvalidArgument", "passphrase must be text")
  if ((key === undefined) !== (cert === undefined))
    throw badKey(key ? "there is a key but no cert" : "there is a cert but no key", "Give both.")
  return { ...(key && { key, cert }), ...(passphrase !== undefined && { passphrase }) }
}

const mismatch = (): Fault =>
  badKey(
    "the key does not belong to the certificate",
    "Give the two as a pair, with the certificate first in its chain."
  )

/** Why node:tls refused some options, without the value that its own message may quote. */
export const refusalOf = (thrown: unknown): Fault => {
  if (thrown instanceof Fault) return thrown
  const { code, message, reason } = Object(thrown) as { code?: unknown; message?: unknown; reason?: unknown }
  const said = String(reason ?? message).split(/\.? Received/)[0]!
  if (/^ERR_(INVALID_ARG|OUT_OF_RANGE|TLS_|CRYPTO_)|NO_CIPHER_MATCH/.test(`${code} ${said}`))
    return refuse("InvalidArgument", `node:tls refused an option (${said})`)
  if (/VALUES_MISMATCH|KEY_TYPE_MISMATCH/.test(String(code))) return mismatch()
  return /decrypt|password|passphrase|interrupted or cancelled|mac verify/i.test(said)
    ? badKey("the key could not be decrypted", "Give its passphrase.")
    : badKey(`a key or a certificate could not be read (${said})`, "Check that it is whole.")
}

const build = (options: NodeOptions): SecureContext => {
  const { crypto, tls } = nodeModules()
  const { ca, cert, key, passphrase } = options as { [name: string]: Array<string> | undefined }
  const context = tls.createSecureContext({
    ...(options as SecureContextOptions),
    // A second handshake could change the peer, and makes writes wait for reads.
    secureOptions: Number(options["secureOptions"] ?? 0) | (crypto.constants.SSL_OP_NO_RENEGOTIATION ?? 0)
  })
  // OpenSSL passes over a damaged authority, and over a key of another algorithm than its certificate's.
  for (const pem of ca ?? []) void new crypto.X509Certificate(pem)
  const keys = key?.map((pem) => crypto.createPrivateKey({ key: pem, passphrase: passphrase as never })) ?? []
  for (const pem of cert ?? [])
    if (!keys.some((each) => new crypto.X509Certificate(pem).checkPrivateKey(each))) throw mismatch()
  return context
}

const digestOf = (options: NodeOptions): string => {
  const hash = nodeModules().crypto.createHash("sha256")
  const add = (value: unknown): void => {
    const isLeaf = typeof value !== "object" || value === null
    const data = isBytes(value) ? value : isLeaf && typeof value !== "function" ? String(value) : ""
    const entries = isLeaf || isBytes(value) ? [] : Object.entries(value)
    hash.update(`${typeof value} ${data.length} ${entries.length} `).update(data)
    for (const entry of entries) entry.forEach(add)
  }
  add(options)
  return hash.digest("base64")
}

const mostRecent = 32
const recent = new Map<string, SecureContext>()

/** Equal options share a context, since building one costs more than a handshake, and sessions resume only within one. */
export const contextOf = (options: NodeOptions): SecureContext => {
  if (options["secureContext"] !== undefined) return options["secureContext"] as SecureContext
  try {
    const digest = digestOf(options)
    const context = recent.get(digest) ?? build(options)
    setNewest(recent, digest, context, mostRecent)
    return context
  } catch (thrown) {
    throw refusalOf(thrown)
  }
}

/** Sets an entry, and drops the oldest if there are then too many. */
export const setNewest = <A>(map: Map<string, A>, key: string, value: A, limit: number): void => {
  map.delete(key)
  if (map.set(key, value).size > limit) map.delete(map.keys().next().value!)
}
