import { describe, parseIp } from "@sockstate/addr/siblings"
import { Addr } from "@sockstate/core"
import { host } from "@sockstate/native"
import * as Effect from "effect/Effect"
import { Buffer } from "node:buffer"
import {
  createHash,
  generateKeyPairSync,
  type KeyObject,
  randomBytes,
  sign,
  X509Certificate
} from "node:crypto"
import { domainToASCII } from "node:url"
import { currentProcess } from "./driver/processes.js"
import { bits, objectId, octets, sequence, tagged, time, yes } from "./model/der.js"
import { VirtualTimeline } from "./world/VirtualTimeline.js"

/** When a certificate is valid, by the real clock, which is the one that TLS asks. */
export interface Validity {
  /** Default: a day before now or before `validTo`, whichever is earlier. */
  readonly validFrom?: Date | undefined
  /** Default: 30 days after now or after `validFrom`, whichever is later. */
  readonly validTo?: Date | undefined
}

/** A key and its certificate, in PEM. It serves as the options of `Tls.server`, or as part of a client's. */
export interface Identity {
  readonly key: string
  readonly cert: string
}

/** An authority whose key exists only in memory. */
export interface Authority {
  /** Its certificate, in PEM. */
  readonly ca: string
  /**
   * A new key, and a certificate for servers and clients. Names may be wildcards or IP addresses; the first is also the
   * subject. The key is on P-256. Under `clock: "auto"` it is Ed25519, whose signatures all have the same length.
   */
  readonly issue: (names: string | ReadonlyArray<string>, validity?: Validity) => Effect.Effect<Identity>
}

interface Party {
  readonly name: Buffer
  readonly privateKey: KeyObject
  readonly publicKey: Buffer
  readonly keyId: Buffer
}

const partyOf = (commonName: string, isEd25519: boolean = false): Party => {
  const pair = isEd25519 ? generateKeyPairSync("ed25519") : generateKeyPairSync("ec", { namedCurve: "P-256" })
  const publicKey = pair.publicKey.export({ type: "spki", format: "der" })
  const attribute = sequence(objectId("2.5.4.3"), tagged(0x0c, Buffer.from(commonName.slice(0, 64))))
  return {
    name: sequence(tagged(0x31, attribute)),
    privateKey: pair.privateKey,
    publicKey,
    keyId: createHash("sha256").update(publicKey).digest().subarray(0, 20)
  }
}

const day = 86_400_000
const ecdsaWithSha256 = sequence(objectId("1.2.840.10045.4.3.2"))

const extension = (id: number, value: Buffer, isCritical: boolean = false): Buffer =>
  sequence(objectId(`2.5.29.${id}`), ...(isCritical ? [yes] : []), octets(value))

const ids = { subjectKey: 14, keyUsage: 15, altNames: 17, constraints: 19, authorityKey: 35, purposes: 37 }

const certify = (
  subject: Party,
  issuer: Party,
  validity: Validity,
  extensions: ReadonlyArray<Buffer>
): string => {
  const now = Date.now()
  const { validFrom = new Date(Math.min(now, Number(validity.validTo ?? now)) - day) } = validity
  const { validTo = new Date(Math.max(now, Number(validFrom)) + 30 * day) } = validity
  const fields = [
    ecdsaWithSha256,
    issuer.name,
    sequence(time(validFrom), time(validTo)),
    subject.name,
    subject.publicKey,
    tagged(
      0xa3,
      sequence(
        extension(ids.subjectKey, octets(subject.keyId)),
        extension(ids.authorityKey, sequence(tagged(0x80, issuer.keyId))),
        ...extensions
      )
    )
  ]
  const version = tagged(0xa0, tagged(0x02, Uint8Array.of(2)))
  // A signature's length varies by chance, which would make a seeded run of the in-memory network differ.
  for (;;) {
    const body = sequence(version, tagged(0x02, Uint8Array.of(1), randomBytes(15)), ...fields)
    const signature = sign("sha256", body, issuer.privateKey)
    if (signature.length === 71)
      return new X509Certificate(sequence(body, ecdsaWithSha256, bits(signature))).toString()
  }
}

const altNameOf = (name: string): Buffer => {
  const ip = parseIp(name)
  if (Addr.isIp(ip)) {
    const bytes = ip.family === "ipv4" ? ip.octets : ip.segments.flatMap((each) => [each >> 8, each & 0xff])
    return tagged(0x87, Uint8Array.from(bytes))
  }
  const ascii = /^[ -~]+$/.test(name) ? name : domainToASCII(name)
  if (ascii === "") throw new TypeError(`${describe(name)} is no name for a certificate.`)
  return tagged(0x82, Buffer.from(ascii))
}

/** A new authority, which nothing trusts until it is given `ca`. */
export const authority = (validity: Validity = {}): Effect.Effect<Authority> =>
  Effect.sync(() => {
    const self = partyOf(`sockstate test authority ${randomBytes(4).toString("hex")}`)
    const signsCertificates = bits(Uint8Array.of(0x06), 1)
    const ca = certify(self, self, validity, [
      extension(ids.constraints, sequence(yes), true),
      extension(ids.keyUsage, signsCertificates, true)
    ])
    const issue: Authority["issue"] = (given, own = {}) =>
      Effect.map(currentProcess, (simulated) => {
        const names = [given].flat()
        if (names.length === 0) throw new TypeError("A certificate needs a name.")
        const altNames = sequence(...names.map(altNameOf))
        // Bun's TLS does not take Ed25519.
        const subject = partyOf(
          names[0]!,
          host.isNode && simulated?.world.timeline instanceof VirtualTimeline
        )
        const cert = certify(subject, self, own, [
          extension(ids.altNames, altNames),
          extension(ids.keyUsage, bits(Uint8Array.of(0x80), 7), true),
          extension(ids.purposes, sequence(objectId("1.3.6.1.5.5.7.3.1"), objectId("1.3.6.1.5.5.7.3.2")))
        ])
        return { key: String(subject.privateKey.export({ type: "pkcs8", format: "pem" })), cert }
      })
    return { ca, issue }
  })
