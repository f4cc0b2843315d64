// What goes into a policy, as a private copy of plain data, and the digest that tells one set of terms from another.
// No message here quotes a value, which may be a key.
import * as Redacted from "effect/Redacted"
import { Buffer } from "node:buffer"
import type { SecureContext } from "node:tls"
import { refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import type { Source } from "../x509/material.js"
import { badKey } from "../x509/pem.js"

export type Side = "client" | "server"

export const versions: ReadonlyArray<unknown> = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"]

/** Options as node:tls takes them. */
export type NodeOptions = { readonly [name: string]: unknown }

/** An end's keys and certificates, as yet unread. */
export interface IdentityTerms {
  readonly key: ReadonlyArray<Source>
  readonly cert: ReadonlyArray<Source>
  readonly pfx: ReadonlyArray<Source>
}

export const noIdentity: IdentityTerms = { key: [], cert: [], pfx: [] }

export interface Terms extends IdentityTerms {
  readonly side: Side
  /** With none, the authorities are the runtime's, or those of `secureContext`. */
  readonly ca: ReadonlyArray<Source>
  readonly crl: ReadonlyArray<Source>
  readonly clientCertificate?: "required" | "optional" | undefined
  readonly sessionTickets: boolean
  /** The other options of `tls.createSecureContext`. */
  readonly context: NodeOptions
  /** The user's own context, in place of one that is built from these terms. */
  readonly secureContext?: SecureContext | undefined
}

export const reveal = (value: unknown): unknown =>
  Redacted.isRedacted(value) ? Redacted.value(value) : value

/** Bytes are copied, since their owner may wipe a key or reuse a buffer. */
export const copyOf = (value: unknown): unknown => {
  if (Array.isArray(value)) return value.map(copyOf)
  if (!ArrayBuffer.isView(value)) return value
  return Buffer.from(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
}

const bytesOf = (what: string, given: unknown): Buffer => {
  const value = reveal(given)
  if (typeof value === "string") return Buffer.from(value)
  if (ArrayBuffer.isView(value)) return copyOf(value) as Buffer
  throw refuse("InvalidArgument", `${what} must be text or bytes`)
}

const passphraseOf = (given: unknown): string | undefined => {
  const value = reveal(given)
  if (value === undefined || typeof value === "string") return value
  throw refuse("InvalidArgument", "passphrase must be text")
}

/** The members of an option that takes one value or a list, each with its name for errors. */
const membersOf = (what: string, given: unknown): Array<readonly [what: string, value: unknown]> => {
  const value = reveal(given)
  if (Array.isArray(value)) return Array.from(value, (each, index) => [`${what}[${index}]`, each])
  return value === undefined ? [] : [[what, value]]
}

export const sourcesOf = (what: string, given: unknown, mayBeEmpty: boolean = false): Array<Source> => {
  const members = membersOf(what, given)
  if (members.length === 0 && given !== undefined && !mayBeEmpty)
    throw badKey(`${what} is an empty list`, "Leave it out, or give it a member.")
  return members.map(([name, value]) => ({ what: name, bytes: bytesOf(name, value) }))
}

/** As in node:tls, a member may be `{ buf, passphrase }`. */
export const pfxOf = (what: string, given: unknown, usual: unknown): Array<Source> =>
  membersOf(what, given).map(([name, member]) => {
    const { buf = member, passphrase } = Object(reveal(member)) as { buf?: unknown; passphrase?: unknown }
    return { what: name, bytes: bytesOf(name, buf), passphrase: passphraseOf(passphrase ?? usual) }
  })

/** `prefix` says where the identity stands in the options. */
export const identityOf = (
  prefix: string,
  given: { readonly [_ in "cert" | "key" | "passphrase" | "pfx"]?: unknown }
): IdentityTerms => {
  const passphrase = passphraseOf(given.passphrase)
  const key = sourcesOf(`${prefix}key`, given.key).map((source) => ({ ...source, passphrase }))
  const cert = sourcesOf(`${prefix}cert`, given.cert)
  if (key.length > 0 !== cert.length > 0)
    throw badKey(
      `there is a ${prefix}${key.length > 0 ? "key but no cert" : "cert but no key"}`,
      "Give both."
    )
  return { key, cert, pfx: pfxOf(`${prefix}pfx`, given.pfx, passphrase) }
}

export const randomId = (): string => nodeModules().crypto.randomUUID()

const ids = new WeakMap<object, string>()

/** Stands for an object that is to count by its identity, such as a long list. */
export const byIdentity = (object: object | undefined): string | undefined =>
  object && (ids.get(object) ?? ids.set(object, randomId()).get(object))

/**
 * Equal digests mean equal values. Bytes, lists and plain objects count by their contents, in any process. Whatever may
 * hide state, such as a function or an instance of a class, counts by its identity.
 */
export const digestOf = (root: unknown): string => {
  const hash = nodeModules().crypto.createHash("sha256")
  const add = (value: unknown): void => {
    if (Buffer.isBuffer(value)) return void hash.update(`bytes ${value.length} `).update(value)
    if (Object(value) !== value) return void hash.update(JSON.stringify([typeof value, String(value)]))
    if (!Array.isArray(value) && Object.getPrototypeOf(value) !== Object.prototype)
      return void hash.update(`object ${byIdentity(value as object)}`)
    const entries = Object.entries(value as object).sort(([one], [other]) => (one < other ? -1 : 1))
    hash.update(`${Array.isArray(value) ? "list" : "record"} ${entries.length} `)
    for (const entry of entries) entry.forEach(add)
  }
  add(root)
  return hash.digest("base64")
}

/** Sets an entry, and drops the oldest if there are then too many. */
export const setNewest = <A>(map: Map<string, A>, key: string, value: A, limit: number): A => {
  map.delete(key)
  if (map.set(key, value).size > limit) map.delete(map.keys().next().value!)
  return value
}
