// Certificates, CRLs and PKCS #12 files of any shape, also those that no authority should make.
import { createPrivateKey, generateKeyPairSync, type KeyObject, randomBytes, sign } from "node:crypto"
import { bits, objectId, octets, sequence, tagged, time, yes } from "../../packages/testkit/src/model/der.js"

export const day = 86_400_000
export const inDays = (days: number) => new Date(Date.now() + days * day)

export const pem = (label: string, der: Uint8Array) =>
  `-----BEGIN ${label}-----\n${Buffer.from(der)
    .toString("base64")
    .replace(/.{1,64}/g, "$&\n")}-----END ${label}-----\n`

export const integer = (value: number) => tagged(0x02, Uint8Array.of(value))
export const dnsName = (name: string) => tagged(0x82, Buffer.from(name))
export const ipName = (...bytes: Array<number>) => tagged(0x87, Uint8Array.from(bytes))
export const extension = (id: string, value: Buffer, isCritical = false) =>
  sequence(objectId(id), ...(isCritical ? [yes] : []), octets(value))

export const purposes = (...which: Array<"server" | "client">) =>
  extension(
    "2.5.29.37",
    sequence(...which.map((each) => objectId(`1.3.6.1.5.5.7.3.${each === "server" ? 1 : 2}`)))
  )

export const nameConstraints = (permitted: Array<Buffer>, excluded: Array<Buffer> = []) => {
  const subtrees = [permitted, excluded].flatMap((bases, index) =>
    bases.length === 0 ? [] : tagged(0xa0 + index, ...bases.map((base) => sequence(base)))
  )
  return extension("2.5.29.30", sequence(...subtrees), true)
}

export const nameOf = (commonName: string) =>
  sequence(tagged(0x31, sequence(objectId("2.5.4.3"), tagged(0x0c, Buffer.from(commonName)))))

export interface Holder {
  readonly name: string
  readonly serial: Buffer
  readonly privateKey: KeyObject
  readonly publicKey: KeyObject
  readonly der: Buffer
  /** Its own certificate alone. */
  readonly pem: string
  /** With its intermediates. */
  readonly identity: { readonly key: string; readonly cert: string }
  readonly isRoot: boolean
}

interface Shape {
  readonly version?: 1 | 3
  readonly from?: Date
  readonly to?: Date
  readonly extensions?: Array<Buffer>
  readonly keys?: { privateKey: KeyObject; publicKey: KeyObject }
  readonly digest?: "sha1" | "sha256"
}

const algorithmOf = ({ asymmetricKeyType }: KeyObject, digest = "sha256") =>
  asymmetricKeyType === "rsa"
    ? sequence(objectId("1.2.840.113549.1.1.11"), tagged(0x05))
    : sequence(objectId(digest === "sha1" ? "1.2.840.10045.4.1" : "1.2.840.10045.4.3.2"))

const signed = (body: Buffer, key: KeyObject, digest = "sha256") =>
  sequence(body, algorithmOf(key, digest), bits(sign(digest, body, key)))

/** With no issuer it signs itself. */
export const certify = (name: string, issuer: Holder | undefined, shape: Shape = {}): Holder => {
  const { digest, extensions = [], from = inDays(-3), to = inDays(30), version = 3 } = shape
  const { privateKey, publicKey } = shape.keys ?? generateKeyPairSync("ec", { namedCurve: "P-256" })
  const [serial, signer] = [tagged(0x02, Uint8Array.of(1), randomBytes(8)), issuer?.privateKey ?? privateKey]
  const body = sequence(
    ...(version === 3 ? [tagged(0xa0, integer(2))] : []),
    serial,
    algorithmOf(signer, digest),
    nameOf(issuer?.name ?? name),
    sequence(time(from), time(to)),
    nameOf(name),
    publicKey.export({ type: "spki", format: "der" }),
    ...(version === 3 && extensions.length > 0 ? [tagged(0xa3, sequence(...extensions))] : [])
  )
  const der = signed(body, signer, digest)
  const own = pem("CERTIFICATE", der)
  const key = String(privateKey.export({ type: "pkcs8", format: "pem" }))
  const identity = { key, cert: own + (issuer?.isRoot === false ? issuer.identity.cert : "") }
  return { name, serial, privateKey, publicKey, der, pem: own, identity, isRoot: issuer === undefined }
}

export const authorityOf = (name: string, issuer?: Holder, shape: Shape & { pathLength?: number } = {}) => {
  const limit = shape.pathLength === undefined ? [] : [integer(shape.pathLength)]
  const extensions = [extension("2.5.29.19", sequence(yes, ...limit), true), ...(shape.extensions ?? [])]
  return certify(name, issuer, { ...shape, extensions })
}

/** By default for server.test and 127.0.0.1. */
export const leafOf = (issuer: Holder | undefined, shape: Shape & { names?: Array<Buffer> } = {}) => {
  const { names = [dnsName("server.test"), ipName(127, 0, 0, 1)] } = shape
  const altNames = names.length === 0 ? [] : [extension("2.5.29.17", sequence(...names))]
  return certify("server.test", issuer, { ...shape, extensions: [...altNames, ...(shape.extensions ?? [])] })
}

export const crlOf = (issuer: Holder, revoked: Array<Holder> = [], from = inDays(-2), to = inDays(30)) => {
  const entries = revoked.map(({ serial }) => sequence(serial, time(from)))
  const body = sequence(
    integer(1),
    algorithmOf(issuer.privateKey),
    nameOf(issuer.name),
    time(from),
    time(to),
    ...(entries.length > 0 ? [sequence(...entries)] : [])
  )
  return pem("X509 CRL", signed(body, issuer.privateKey))
}

export const dersIn = (text: string) =>
  Array.from(text.matchAll(/-----\n([^-]+)-----END/g), ([, body]) => Buffer.from(body!, "base64"))

/** With no encryption and no MAC. `wrap` makes each constructed element, so that it may be BER. */
export const pfxOf = ({ cert, key }: { key?: string; cert: string }, wrap = tagged) => {
  const typed = (id: string, content: Buffer) => wrap(0x30, objectId(id), wrap(0xa0, content))
  const data = (content: Buffer) =>
    typed(
      "1.2.840.113549.1.7.1",
      wrap === tagged
        ? octets(content)
        : wrap(0x24, octets(content.subarray(0, 9)), octets(content.subarray(9)))
    )
  const bags = dersIn(cert).map((der) =>
    typed("1.2.840.113549.1.12.10.1.3", typed("1.2.840.113549.1.9.22.1", octets(der)))
  )
  if (key)
    bags.push(
      typed("1.2.840.113549.1.12.10.1.1", createPrivateKey(key).export({ type: "pkcs8", format: "der" }))
    )
  return wrap(0x30, integer(3), data(wrap(0x30, data(wrap(0x30, ...bags)))))
}

let rsa: Shape["keys"]

/** One pair for all tests, since it is slow to make. */
export const rsaKeys = () => (rsa ??= generateKeyPairSync("rsa", { modulusLength: 2048 }))
