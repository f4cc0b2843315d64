// Finds keys, certificates and CRLs in whatever form a person saved or pasted them. No message here quotes the input,
// which may be a private key.
import { Buffer } from "node:buffer"
import { type Fault, refuse } from "../model/Fault.js"
import { childrenOf, type Element, elementsIn, isTime, Tag } from "./der.js"

/** One object of a file. */
export interface Block {
  /** As in PEM, such as `"CERTIFICATE"`. */
  readonly label: string
  /** The header lines of a key in OpenSSL's older encrypted form. */
  readonly headers?: string
  readonly der: Buffer
  /** Why the block cannot be read, if it cannot. */
  readonly damage?: string
}

export const badKey = (explanation: string, cure: string): Fault => refuse("BadKey", explanation, { cure })

export const locked = (what: string, hasPassphrase: boolean): Fault =>
  hasPassphrase
    ? badKey(`${what} could not be decrypted`, "Check its passphrase.")
    : badKey(`${what} is encrypted`, "Give its passphrase.")

export const toPem = ({ der, headers = "", label }: Block): string =>
  `-----BEGIN ${label}-----\n${headers}${der.toString("base64").replace(/.{1,64}/g, "$&\n")}-----END ${label}-----\n`

/** Undoes the escapes of JSON and of environment files, at any depth. */
const unescape = (text: string): string =>
  text
    .replace(/\\+u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\\+[nr]/g, "\n")
    .replace(/\\+t/g, " ")

/** Decodes base64 that may be wrapped, indented, quoted, or split into the string literals of a program. */
const fromBase64 = (text: string): Buffer | undefined => {
  const bare = text.replace(/["']\s*\+\s*["']|[\s"'`\\>,]/g, "")
  return /^[\w+/-]+={0,2}$/.test(bare) ? Buffer.from(bare, "base64") : undefined
}

const encryption = /Proc-Type:\s*4,ENCRYPTED\s*DEK-Info:\s*(DES[\w-]*,[\dA-F]{16}|[\w-]+,[\dA-F]{32})/i

const damaged = (label: string, damage: string): Block => ({ label, der: Buffer.alloc(0), damage })

const blockOf = (label: string, body: string): Block => {
  const cipher = encryption.exec(body)?.[1]
  const der = fromBase64(body.replace(encryption, ""))
  if (der === undefined) return damaged(label, "its lines are not base64")
  return { label, headers: cipher ? `Proc-Type: 4,ENCRYPTED\nDEK-Info: ${cipher}\n\n` : "", der }
}

const markers = /-----(BEGIN|END)\s+([A-Z\d][A-Z\d\s]{0,40})-----/g

/** Text outside the blocks is passed over, and so is a block that was commented out. */
const pemBlocks = (text: string): Array<Block> => {
  const blocks: Array<Block> = []
  let open: { readonly label: string; readonly start: number; readonly isComment: boolean } | undefined
  const abandon = (): void => {
    if (open?.isComment === false) blocks.push(damaged(open.label, "it has no END line"))
  }
  for (const { 0: marker, 1: word, 2: words, index } of text.matchAll(markers)) {
    const label = words!.replace(/\s+/g, " ")
    if (word === "BEGIN") {
      abandon()
      const isComment = /(#|;|\/\/)[ \t]*$/.test(text.slice(Math.max(0, index - 16), index))
      open = { label, start: index + marker.length, isComment }
      continue
    }
    if (open === undefined) blocks.push(damaged(label, "it has no BEGIN line"))
    else if (!open.isComment) blocks.push(blockOf(open.label, text.slice(open.start, index)))
    open = undefined
  }
  abandon()
  return blocks
}

/** DER has no labels, so an object is known by the tags of its fields. */
const labelOf = (object: Element): string => {
  const [first, second, third] = childrenOf(object)
  if (first!.tag === Tag.objectId) return "PKCS7"
  if (first!.tag === Tag.integer) {
    if (second!.tag === Tag.sequence) return third?.tag === Tag.octets ? "PRIVATE KEY" : "PKCS12"
    return second!.tag === Tag.octets ? "EC PRIVATE KEY" : "RSA PRIVATE KEY"
  }
  if (third === undefined) return second!.tag === Tag.octets ? "ENCRYPTED PRIVATE KEY" : "PUBLIC KEY"
  const fields = childrenOf(first)
  return fields.some(isTime) ? "X509 CRL" : fields.length < 6 ? "CERTIFICATE REQUEST" : "CERTIFICATE"
}

const derBlocks = (bytes: Buffer | undefined): Array<Block> => {
  if (bytes?.[0] !== Tag.sequence) return []
  try {
    return elementsIn(bytes).map((object) => ({ label: labelOf(object), der: object.whole }))
  } catch {
    return []
  }
}

/** PEM is ASCII, so dropping the zero bytes and the byte order mark decodes UTF-16 in either order. */
const asciiOf = (bytes: Buffer): string =>
  unescape(bytes.toString("latin1").replaceAll("\0", "")).replace(/^[^\n -~]+/, "")

const looksLikeDer = (bytes: Buffer | undefined): boolean => bytes?.[0] === Tag.sequence && bytes[1]! >= 0x80

/** The cause and the cure, for input in which nothing was found. */
const diagnose = (bytes: Buffer, text: string, decoded: Buffer | undefined): readonly [string, string] => {
  if (/^[\s"']*$/.test(text)) return ["it is empty", "Check the file or the variable that it came from."]
  if (looksLikeDer(bytes) && bytes.includes("\ufffd"))
    return ["it is binary DER that was decoded as text", "Read the file as bytes, with no encoding."]
  if (looksLikeDer(bytes) || looksLikeDer(decoded))
    return ["it is DER that is damaged or cut short", "Check that it is whole."]
  if (bytes.length < 260 && /^[^<\n]*[./\\].*$/.test(String(bytes).trim()) && !text.includes("BEGIN"))
    return ["it looks like a file name", "Give the file's contents, not its path."]
  return [
    "it is neither PEM, nor DER, nor base64 of either",
    'PEM has a line that begins with "-----BEGIN ".'
  ]
}

const blocksIn = (bytes: Buffer): Array<Block> => {
  const blocks = derBlocks(bytes)
  return blocks.length > 0 ? blocks : pemBlocks(asciiOf(bytes))
}

/** Every block of the option `what`, which should hold a `wanted`. There is at least one. */
export const readBlocks = (what: string, wanted: string, bytes: Buffer): Array<Block> => {
  const blocks = blocksIn(bytes)
  if (blocks.length > 0) return blocks
  const text = asciiOf(bytes)
  const decoded = fromBase64(text)
  const inner = decoded === undefined ? [] : blocksIn(decoded)
  if (inner.length > 0) return inner
  const [cause, cure] = diagnose(bytes, text, decoded)
  throw badKey(`${what} holds no ${wanted}: ${cause}`, cure)
}
