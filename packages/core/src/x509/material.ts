// Reads the options that hold keys, certificates and CRLs. Whatever cannot be read is a "BadKey" that names its place.
import type { Buffer } from "node:buffer"
import type { KeyObject } from "node:crypto"
import { Fault } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import { Certificate } from "./Certificate.js"
import { Crl } from "./Crl.js"
import { childrenOf, firstElement, Tag } from "./der.js"
import { badKey, type Block, locked, readBlocks, toPem } from "./pem.js"
import { unpackPkcs12 } from "./pkcs12.js"

/** The contents of one file, and how to name it in an error, such as `"ca[2]"`. */
export interface Source {
  readonly what: string
  readonly bytes: Buffer
  readonly passphrase?: string | undefined
}

/** An object that was read, and the tidy PEM in which node:tls gets it. */
export interface Loaded<A> {
  readonly value: A
  readonly pem: string
}

/** A private key, and its certificate followed by the intermediates. */
export interface KeyPair {
  readonly key: KeyObject
  readonly chain: ReadonlyArray<Loaded<Certificate>>
}

const cures: { readonly [label: string]: string } = {
  PKCS12: "Give a PKCS #12 file as pfx.",
  "CERTIFICATE REQUEST": "Give the certificate that the authority made from this request.",
  "OPENSSH PRIVATE KEY": 'Convert it with "ssh-keygen -p -m PKCS8".'
}

/** Reads each block whose label fits. There must be one, and none may be damaged. */
const readEach = <A>(
  what: string,
  wanted: string,
  label: RegExp,
  blocks: ReadonlyArray<Block>,
  read: (block: Block) => A
): Array<Loaded<A>> => {
  const fitting = blocks.filter((block) => label.test(block.label))
  if (fitting.length === 0) {
    const found = [...new Set(blocks.map((block) => block.label))]
    throw badKey(
      `${what} holds no ${wanted}${found.length === 0 ? "" : `, only ${found.join(" and ")}`}`,
      cures[found[0]!] ?? "Check that each file goes to the right option."
    )
  }
  return fitting.map((block, index) => {
    const value = block.damage === undefined ? attempt(() => read(block)) : undefined
    if (value !== undefined) return { value, pem: toPem(block) }
    const which = fitting.length === 1 ? `the ${wanted}` : `${wanted} ${index + 1} of ${fitting.length}`
    throw badKey(
      `${which} in ${what} could not be read: ${block.damage ?? "its bytes are damaged"}`,
      "Check that it is whole."
    )
  })
}

/** An error of the parser means damage, and its message is dropped. A fault already says more than that. */
const attempt = <A>(read: () => A): A | undefined => {
  try {
    return read()
  } catch (thrown) {
    if (thrown instanceof Fault) throw thrown
    return undefined
  }
}

/** A PKCS #7 bundle (.p7b) stands for the certificates in it. */
const expand = (block: Block): Array<Block> => {
  if (block.label !== "PKCS7") return [block]
  const certificates = attempt(() => {
    const fields = childrenOf(childrenOf(childrenOf(firstElement(block.der))[1])[0])
    return childrenOf(fields.find(({ tag }) => tag === Tag.explicit))
  })
  const label = "CERTIFICATE"
  return certificates?.map(({ whole }) => ({ label, der: whole })) ?? [{ ...block, label }]
}

const certificatesIn = (what: string, blocks: ReadonlyArray<Block>): Array<Loaded<Certificate>> =>
  readEach(
    what,
    "certificate",
    /^(TRUSTED |X509 )?CERTIFICATE$/,
    blocks.flatMap(expand),
    ({ der }) => new Certificate(der)
  ).map(({ pem, value }) => ({
    value,
    pem: value.hasTrustSettings ? pem : pem.replace(/(TRUSTED|X509) /g, "")
  }))

const keysIn = ({ passphrase, what }: Source, blocks: ReadonlyArray<Block>): Array<KeyObject> =>
  readEach(what, "private key", /^(ENCRYPTED |RSA |EC |DSA )?PRIVATE KEY$/, blocks, (block) => {
    const isEncrypted = Boolean(block.headers) || block.label.startsWith("ENCRYPTED")
    if (isEncrypted && passphrase === undefined) throw locked(what, false)
    // A key that is cut short fails here, and is not blamed on the passphrase.
    if (!block.headers) firstElement(block.der)
    const key = attempt(() =>
      nodeModules().crypto.createPrivateKey({ key: toPem(block), ...(isEncrypted && { passphrase }) })
    )
    if (key === undefined && isEncrypted) throw locked(what, true)
    return key!
  }).map(({ value }) => value)

export const readCertificates = ({ bytes, what }: Source): Array<Loaded<Certificate>> =>
  certificatesIn(what, readBlocks(what, "certificate", bytes))

export const readCrls = ({ bytes, what }: Source): Array<Loaded<Crl>> =>
  readEach(what, "CRL", /^X509 CRL$/, readBlocks(what, "CRL", bytes), (block) => {
    // The runtime is stricter than `Crl`, and would not say which one it refuses. The `ca` spares loading its own list.
    const { createSecureContext, rootCertificates } = nodeModules().tls
    createSecureContext({ ca: rootCertificates[0], crl: toPem(block) })
    return new Crl(block.der)
  })

const belongs = (key: KeyObject, { value }: Loaded<Certificate>): boolean =>
  attempt(() => value.x509.checkPrivateKey(key)) === true

/** Pairs each chain with its key. OpenSSL would pass over a key of another algorithm than its certificate's. */
export const readKeyPairs = (keys: ReadonlyArray<Source>, certs: ReadonlyArray<Source>): Array<KeyPair> => {
  const candidates = keys.map((source) =>
    keysIn(source, readBlocks(source.what, "private key", source.bytes))
  )
  const pairs = certs.map((source) => {
    const chain = readCertificates(source)
    const key = candidates.flat().find((each) => belongs(each, chain[0]!))
    if (key !== undefined) return { key, chain }
    throw badKey(
      `the key does not belong to the certificate in ${source.what}`,
      "Give the two as a pair, with the certificate first in its chain."
    )
  })
  const spare = candidates.findIndex((each) => !pairs.some(({ key }) => each.some((one) => one.equals(key))))
  if (spare >= 0)
    throw badKey(
      `${keys[spare]!.what} belongs to no certificate`,
      "Give cert as a list, with a chain for each key."
    )
  return pairs
}

export const readPfx = (source: Source): KeyPair => {
  const { bytes, passphrase = "", what } = source
  const file = readBlocks(what, "PKCS #12 file", bytes).find(({ label }) => label === "PKCS12")
  if (file === undefined) throw badKey(`${what} is no PKCS #12 file`, "Give it as key or cert.")
  const blocks = unpackPkcs12(what, file.der, passphrase)
  const [key] = keysIn(source, blocks)
  const certificates = certificatesIn(what, blocks)
  const leaf = certificates.find((each) => belongs(key!, each))
  if (leaf === undefined) throw badKey(`${what} holds no certificate for its key`, "Export the two together.")
  return { key: key!, chain: [leaf, ...certificates.filter((each) => each !== leaf)] }
}
