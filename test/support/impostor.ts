// The first flight of a TLS 1.3 server (RFC 8446), written out. Unlike a real one, it sends any bytes as its certificate
// and signs with any key.
import { Effect } from "effect"
import {
  createCipheriv,
  createHash,
  createHmac,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  type KeyObject,
  randomBytes,
  sign
} from "node:crypto"
import { Socket } from "sockstate"

const join = (...parts: Array<Uint8Array | Array<number> | string>) =>
  Buffer.concat(parts.map((part) => Buffer.from(part as any)))
const vector = (size: number, ...parts: Parameters<typeof join>) => {
  const [length, body] = [Buffer.alloc(size), join(...parts)]
  length.writeUIntBE(body.length, 0, size)
  return join(length, body)
}
const message = (type: number, ...parts: Parameters<typeof join>) => join([type], vector(3, ...parts))
const hash = (...parts: Array<Buffer>) =>
  createHash("sha256")
    .update(join(...parts))
    .digest()
const hmac = (key: Buffer, data: Buffer) => createHmac("sha256", key).update(data).digest()
const expand = (secret: Buffer, label: string, context = join(), length = 32) =>
  hmac(secret, join([0, length], vector(1, `tls13 ${label}`), vector(1, context), [1])).subarray(0, length)

/** The group X25519, and the length of its keys. */
const share = join([0, 0x1d, 0, 32])

export const impersonate = (socket: any, certificate: Buffer, key: KeyObject) =>
  Effect.gen(function* () {
    const hello = Buffer.from(
      yield* Socket.readExact(socket, Buffer.from(yield* Socket.readExact(socket, 5)).readUInt16BE(3))
    )
    const sessionId = hello.subarray(38, 39 + hello[38]!)
    const theirs = hello.subarray(hello.lastIndexOf(share) + 4).subarray(0, 32)
    const { privateKey, publicKey } = generateKeyPairSync("x25519")
    const spki = publicKey.export({ type: "spki", format: "der" })
    const peerKey = createPublicKey({ key: join(spki.subarray(0, -32), theirs), type: "spki", format: "der" })
    const extensions = vector(2, [0, 43], vector(2, [3, 4]), [0, 51], vector(2, share, spki.subarray(-32)))
    const answer = message(2, [3, 3], randomBytes(32), sessionId, [0x13, 1, 0], extensions)

    const zeros = Buffer.alloc(32)
    const shared = hmac(
      expand(hmac(zeros, zeros), "derived", hash()),
      diffieHellman({ privateKey, publicKey: peerKey })
    )
    const secret = expand(shared, "s hs traffic", hash(hello, answer))
    const flight = [message(8, [0, 0]), message(11, [0], vector(3, vector(3, certificate), [0, 0]))]
    const signed = join(
      Buffer.alloc(64, " "),
      "TLS 1.3, server CertificateVerify\0",
      hash(hello, answer, ...flight)
    )
    flight.push(message(15, [4, 3], vector(2, sign("sha256", signed, key))))
    flight.push(message(20, hmac(expand(secret, "finished"), hash(hello, answer, ...flight))))

    const content = join(...flight, [22])
    const header = join([23, 3, 3], vector(2, content, Buffer.alloc(16))).subarray(0, 5)
    const cipher = createCipheriv(
      "aes-128-gcm",
      expand(secret, "key", join(), 16),
      expand(secret, "iv", join(), 12)
    ).setAAD(header)
    yield* Socket.writeAll(socket, [
      join([22, 3, 3], vector(2, answer)),
      header,
      cipher.update(content),
      cipher.final(),
      cipher.getAuthTag()
    ])
  })
