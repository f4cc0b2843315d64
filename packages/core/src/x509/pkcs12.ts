// Unpacks a PKCS #12 file (RFC 7292). node:tls can load one itself, but it then trusts every certificate inside as an
// authority, and on Node 20 it also forgets NODE_EXTRA_CA_CERTS.
import { Buffer } from "node:buffer"
import { Fault } from "../model/Fault.js"
import { nodeModules } from "../model/nodeModules.js"
import { ciphers, digests, hmacDigests } from "./algorithms.js"
import { childrenOf, type Element, firstElement, integerOf, objectIdOf, octetsOf, Tag } from "./der.js"
import { badKey, type Block, locked } from "./pem.js"
import { decryptRc2 } from "./rc2.js"

const ids = {
  data: "1.2.840.113549.1.7.1",
  pbes2: "1.2.840.113549.1.5.13",
  keyBag: "1.2.840.113549.1.12.10.1.1",
  encryptedKeyBag: "1.2.840.113549.1.12.10.1.2",
  certificateBag: "1.2.840.113549.1.12.10.1.3"
}

const Purpose = { key: 1, iv: 2, mac: 3 } as const

/** The key derivation of RFC 7292, appendix B. `password` is in UTF-16, big-endian, with a final zero. */
const derive = (
  digest: string,
  password: Buffer,
  [salt, iterations]: ReadonlyArray<Element | undefined>,
  purpose: number,
  length?: number
): Buffer => {
  const hash = (bytes: Buffer): Buffer => nodeModules().crypto.createHash(digest).update(bytes).digest()
  const size = digest === "sha384" || digest === "sha512" ? 128 : 64
  const stretch = (bytes: Buffer): Buffer =>
    bytes.length === 0 ? bytes : Buffer.alloc(size * Math.ceil(bytes.length / size), bytes)
  const input = Buffer.concat([stretch(octetsOf(salt)), stretch(password)])
  let output = Buffer.alloc(0)
  do {
    let block: Buffer = Buffer.concat([Buffer.alloc(size, purpose), input])
    for (let left = iterations ? integerOf(iterations) : 1; left > 0; left--) block = hash(block)
    output = Buffer.concat([output, block])
    // Adds the block, plus one, to each piece of the input as a big-endian number.
    for (let at = input.length - 1, carry = 0; at >= 0; at--) {
      carry = input[at]! + block[(at % size) % block.length]! + (at % size === size - 1 ? 1 : carry >> 8)
      input[at] = carry & 0xff
    }
  } while (output.length < (length ?? 0))
  return output.subarray(0, length)
}

const decipher = (name: string, key: Buffer, iv: Buffer, bytes: Buffer): Buffer => {
  if (name === "rc2") return decryptRc2(key, iv, bytes)
  const cipher = nodeModules().crypto.createDecipheriv(name, key, iv)
  return Buffer.concat([cipher.update(bytes), cipher.final()])
}

class Unpacker {
  /** Whether the file's MAC has shown the passphrase to be right. */
  private isPassphraseRight = false
  private password: Buffer

  constructor(
    private readonly what: string,
    private readonly passphrase: string
  ) {
    this.password = Buffer.from(`${passphrase}\0`, "utf16le").swap16()
  }

  unpack(bytes: Buffer): Array<Block> {
    const [, safe, mac] = childrenOf(firstElement(bytes))
    const content = octetsOf(childrenOf(childrenOf(safe)[1])[0])
    if (mac !== undefined) this.checkMac(mac, content)
    return childrenOf(firstElement(content)).flatMap((part) => {
      const [type, wrapped] = childrenOf(part)
      const [inner] = childrenOf(wrapped)
      const bags =
        objectIdOf(type) === ids.data
          ? octetsOf(inner)
          : this.decrypt(childrenOf(childrenOf(inner)[1]).slice(1))
      return childrenOf(firstElement(bags)).flatMap((bag) => this.blockIn(bag) ?? [])
    })
  }

  private blockIn(bag: Element): Block | undefined {
    const [type, wrapped] = childrenOf(bag)
    const [value] = childrenOf(wrapped)
    const id = objectIdOf(type)
    if (id === ids.keyBag) return { label: "PRIVATE KEY", der: value!.whole }
    if (id === ids.encryptedKeyBag) return { label: "PRIVATE KEY", der: this.decrypt(childrenOf(value)) }
    if (id !== ids.certificateBag) return undefined
    return { label: "CERTIFICATE", der: octetsOf(childrenOf(childrenOf(value)[1])[0]) }
  }

  /** A MAC of an unknown kind is passed over, since a wrong passphrase also fails to decrypt. */
  private checkMac(mac: Element, content: Buffer): void {
    const [digestInfo, ...parameters] = childrenOf(mac)
    const [algorithm, expected] = childrenOf(digestInfo)
    const digest = digests[objectIdOf(childrenOf(algorithm)[0])]
    if (digest === undefined) return
    const matches = (password: Buffer): boolean => {
      const key = derive(digest, password, parameters, Purpose.mac)
      return nodeModules().crypto.createHmac(digest, key).update(content).digest().equals(expected!.body)
    }
    // Programs disagree on whether an empty passphrase has the final zero.
    const password = [this.password, ...(this.passphrase === "" ? [Buffer.alloc(0)] : [])].find(matches)
    if (password === undefined) throw locked(this.what, this.passphrase !== "")
    this.password = password
    this.isPassphraseRight = true
  }

  private decrypt([algorithm, encrypted]: ReadonlyArray<Element>): Buffer {
    const [name, key, iv] = this.cipherOf(algorithm!)
    try {
      const plain = decipher(name, key, iv, octetsOf(encrypted))
      // One wrong key in 256 leaves valid padding, so without a MAC the content has to show that the key is right.
      const { tag, whole } = firstElement(plain)
      if (this.isPassphraseRight || (tag === Tag.sequence && whole.length === plain.length)) return plain
      throw new RangeError("not one sequence")
    } catch (thrown) {
      throw this.isPassphraseRight ? thrown : locked(this.what, this.passphrase !== "")
    }
  }

  private cipherOf(algorithm: Element): readonly [name: string, key: Buffer, iv: Buffer] {
    const [scheme, parameters] = childrenOf(algorithm)
    if (objectIdOf(scheme) !== ids.pbes2) {
      const [name, length] = this.known(scheme)
      const part = (purpose: number, size: number): Buffer =>
        derive("sha1", this.password, childrenOf(parameters), purpose, size)
      return [name, part(Purpose.key, length), part(Purpose.iv, 8)]
    }
    const [derivation, encryption] = childrenOf(parameters)
    const [salt, iterations, ...rest] = childrenOf(childrenOf(derivation)[1])
    const [cipher, iv] = childrenOf(encryption)
    const [name, length] = this.known(cipher)
    const hmac = rest.find(({ tag }) => tag === Tag.sequence)
    const digest = hmac === undefined ? "sha1" : hmacDigests[objectIdOf(childrenOf(hmac)[0])]!
    const { pbkdf2Sync } = nodeModules().crypto
    return [name, pbkdf2Sync(this.passphrase, salt!.body, integerOf(iterations), length, digest), iv!.body]
  }

  private known(id: Element | undefined): readonly [name: string, keyLength: number] {
    const cipher = ciphers[objectIdOf(id)]
    if (cipher !== undefined && ["rc2", ...nodeModules().crypto.getCiphers()].includes(cipher[0]))
      return cipher
    throw badKey(
      `${this.what} is encrypted with ${cipher?.[0] ?? objectIdOf(id)}, which this runtime lacks`,
      "Export it again with AES-256."
    )
  }
}

/** The private keys and the certificates in a PKCS #12 file. */
export const unpackPkcs12 = (what: string, bytes: Buffer, passphrase: string): Array<Block> => {
  try {
    return new Unpacker(what, passphrase).unpack(bytes)
  } catch (thrown) {
    throw thrown instanceof Fault ? thrown : badKey(`${what} is damaged`, "Check that it is whole.")
  }
}
