// The little that this library reads and writes of TLS itself: the framing of records, the first messages of a
// handshake, which are in the clear, and the alerts that node:tls has no call for.
import { Buffer } from "node:buffer"
import type { CipherGCM } from "node:crypto"
import { type Fault, refuse } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"

export const ContentType = { changeCipherSpec: 20, alert: 21, handshake: 22, applicationData: 23 } as const

const headerLength = 5

/** Follows the record boundaries of one direction, however the bytes are divided. */
export class RecordSplitter {
  private readonly header = Buffer.alloc(headerLength)
  private headerFilled = 0
  private bodyLeft = 0

  /**
   * Gives each piece of a record's body, with the record's type. The first piece of each record `isFirst`. It stops behind
   * a piece for which `take` gives false, and says how many bytes it went through.
   */
  split(
    bytes: Uint8Array,
    take: (type: number, piece: Uint8Array, isFirst: boolean) => boolean | void
  ): number {
    let at = 0
    while (at < bytes.length) {
      const isFirst = this.bodyLeft === 0
      if (isFirst) {
        this.header[this.headerFilled++] = bytes[at++]!
        if (this.headerFilled < headerLength) continue
        this.headerFilled = 0
        this.bodyLeft = this.header.readUInt16BE(3)
      }
      const piece = bytes.subarray(at, at + this.bodyLeft)
      at += piece.length
      this.bodyLeft -= piece.length
      if (take(this.header[0]!, piece, isFirst) === false) break
    }
    return at
  }
}

export const MessageType = { clientHello: 1, certificateRequest: 13 } as const

/** A handshake message. */
export interface Message {
  readonly type: number
  readonly body: Buffer
}

const malformed = (what: string): Fault => refuse("Malformed", `the peer's ${what}`)

/** Gathers the unencrypted handshake messages of one direction, which records may split or join. */
export class MessageReader {
  /** The type of the first record that is no part of them, such as an alert. */
  otherRecord: number | undefined = undefined
  private readonly records = new RecordSplitter()
  private pieces: Array<Uint8Array> = []
  private length = 0
  private wanted = 4

  /** The type of the message that is not yet whole, once its header is. */
  get nextType(): number | undefined {
    return this.wanted > 4 ? this.pieces[0]![0] : undefined
  }

  /** Gives the messages that these bytes complete. */
  read(bytes: Uint8Array): Array<Message> {
    this.records.split(bytes, (type, piece) => {
      if (type !== ContentType.handshake) this.otherRecord ??= type
      if (this.otherRecord !== undefined) return
      this.pieces.push(piece)
      this.length += piece.length
    })
    const messages: Array<Message> = []
    while (this.length >= this.wanted) {
      const joined = this.pieces.length === 1 ? asBuffer(this.pieces[0]!) : Buffer.concat(this.pieces)
      const end = 4 + joined.readUIntBE(1, 3)
      const isWhole = joined.length >= end
      if (isWhole) messages.push({ type: joined[0]!, body: joined.subarray(4, end) })
      this.pieces = [isWhole ? joined.subarray(end) : joined]
      this.length = this.pieces[0]!.length
      this.wanted = isWhole ? 4 : end
    }
    return messages
  }
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)

/** Reads a message's fields in order. */
class Fields {
  private at = 0

  constructor(private readonly bytes: Buffer) {}

  get isEmpty(): boolean {
    return this.at === this.bytes.length
  }

  take(length: number): Buffer {
    if (this.at + length > this.bytes.length) throw malformed("hello is damaged")
    return this.bytes.subarray(this.at, (this.at += length))
  }

  /** A field behind its own length, which has `size` bytes. */
  vector(size: number): Buffer {
    return this.take(this.take(size).readUIntBE(0, size))
  }
}

const serverNameIn = ({ body }: Message): string | undefined => {
  const hello = new Fields(body)
  // The version and the random bytes; then the session id, the ciphers and the compression methods.
  hello.take(34)
  for (const size of [1, 2, 1]) hello.vector(size)
  const extensions = new Fields(hello.isEmpty ? Buffer.alloc(0) : hello.vector(2))
  while (!extensions.isEmpty) {
    const [id, value] = [extensions.take(2).readUInt16BE(), extensions.vector(2)]
    if (id !== 0) continue
    const names = new Fields(new Fields(value).vector(2))
    // The kind of name, of which there has only ever been one.
    names.take(1)
    return names.vector(2).toString() || undefined
  }
  return undefined
}

/** Takes a client's first bytes piece by piece, and in the end gives the server name (SNI) of its hello, if it has one. */
export const helloReader = (): ((bytes: Uint8Array) => { readonly name: string | undefined } | undefined) => {
  const reader = new MessageReader()
  return (bytes) => {
    const [hello] = reader.read(bytes)
    const type = hello?.type ?? reader.nextType ?? MessageType.clientHello
    if (type !== MessageType.clientHello) throw malformed("first message is no hello")
    if (hello !== undefined) return { name: serverNameIn(hello) }
    if (reader.otherRecord !== undefined) throw malformed("hello is cut short by another record")
    return undefined
  }
}

/** Whether a CertificateRequest of TLS 1.2 names any authority. */
export const namesAuthorities = ({ body }: Message): boolean => {
  const request = new Fields(body)
  // The kinds of key, and the signature algorithms.
  for (const size of [1, 2]) request.vector(size)
  return request.vector(2).length > 0
}

const fatal = 2

export const plainAlert = (description: number): Uint8Array =>
  Uint8Array.of(ContentType.alert, 3, 3, 0, 2, fatal, description)

/** Whether these bytes are one fatal alert in the clear. An encrypted record is longer. */
export const isPlainAlert = (bytes: Uint8Array): boolean =>
  bytes.length === 7 && asBuffer(bytes).equals(plainAlert(bytes[6]!))

const suites = new Map<string, readonly [cipher: string, keyLength: number, digest: string]>([
  ["TLS_AES_128_GCM_SHA256", ["aes-128-gcm", 16, "sha256"]],
  ["TLS_AES_256_GCM_SHA384", ["aes-256-gcm", 32, "sha384"]],
  ["TLS_CHACHA20_POLY1305_SHA256", ["chacha20-poly1305", 32, "sha256"]]
])

const tagLength = 16

/** An alert as the first record under a traffic secret of TLS 1.3 (RFC 8446, 5.2 and 7.3), if the cipher is at hand. */
export const sealedAlert = (description: number, suite: string, secret: Buffer): Uint8Array | undefined => {
  const { createCipheriv, createHmac, getCiphers } = nodeModules().crypto
  const [name = "", keyLength, digest] = suites.get(suite) ?? []
  if (!getCiphers().includes(name)) return undefined
  // HKDF-Expand-Label with no context, for at most one block of output.
  const expand = (label: string, length: number): Buffer =>
    createHmac(digest!, secret)
      .update(Buffer.from([0, length, label.length, ...Buffer.from(label), 0, 1]))
      .digest()
      .subarray(0, length)
  const content = Uint8Array.of(fatal, description, ContentType.alert)
  const header = Uint8Array.of(ContentType.applicationData, 3, 3, 0, content.length + tagLength)
  const cipher = createCipheriv(name as never, expand("tls13 key", keyLength!), expand("tls13 iv", 12), {
    authTagLength: tagLength
  }) as CipherGCM
  cipher.setAAD(header, { plaintextLength: content.length })
  return Buffer.concat([header, cipher.update(content), cipher.final(), cipher.getAuthTag()])
}
