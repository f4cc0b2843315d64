// Decrypts RC2 in CBC mode (RFC 2268). The cipher is long broken and no runtime offers it, but PKCS #12 files from
// OpenSSL before version 3 wrap their certificates in it by default.
import { Buffer } from "node:buffer"

/** The RFC's PITABLE, in hex. */
const permutation =
  "d978f9c419ddb5ed28e9fd794aa0d89dc67e37832b76538e624c6488448bfba2179a59f587b34f1361456d8d09817d32bd8f40eb86b77b0b" +
  "f09521225c6b4e8254d66593ce60b21c7356c014a78cf1dc1275ca1f3bbee4d1423dd430a33cb6266fbf0eda4669075727f21d9bbc944303" +
  "f811c7f690ef3ee706c3d52fc8661ed708e8eade8052eef784aa72ac354d6a2a961ad2715a1549744b9fd05e0418a4ecc2e0416e0f51cbcc" +
  "2491af50a1f47039997c3a8523b8b47afc02365b255597312d5dfa98e38a92ae05df2910676cbac9d300e6cfe19ea82c6316013f58e289a9" +
  "0d38341bab33ffb0bb480c5fb9b1cd2ec5f3db47e5a59c770aa62068fe7fc1ad"

/** The 64 round keys, two bytes each. Every bit of the key is effective, as in PKCS #12. */
const expand = (key: Buffer): Buffer => {
  const table = Buffer.from(permutation, "hex")
  const size = key.length
  const keys = Buffer.concat([key], 128)
  for (let at = size; at < 128; at++) keys[at] = table[(keys[at - 1]! + keys[at - size]!) & 0xff]!
  keys[128 - size] = table[keys[128 - size]!]!
  for (let at = 127 - size; at >= 0; at--) keys[at] = table[keys[at + 1]! ^ keys[at + size]!]!
  return keys
}

const rotations = [1, 2, 3, 5]

/** It throws if the padding is wrong. */
export const decryptRc2 = (key: Buffer, iv: Buffer, encrypted: Buffer): Buffer => {
  const keys = expand(key)
  const previous = Buffer.concat([iv, encrypted])
  const plain = Buffer.alloc(encrypted.length)
  for (let start = 0; start < encrypted.length; start += 8) {
    const words = Uint16Array.from([0, 2, 4, 6], (offset) => encrypted.readUInt16LE(start + offset))
    const before = (index: number, steps: number): number => words[(index - steps) & 3]!
    // Undoes the sixteen mixing rounds, one word and one round key at a time, and the two mashing rounds among them.
    for (let step = 63; step >= 0; step--) {
      const index = step & 3
      const [word, turn, last] = [words[index]!, rotations[index]!, before(index, 1)]
      const mixed = (last & before(index, 2)) + (~last & before(index, 3))
      words[index] = ((word >> turn) | (word << (16 - turn))) - keys.readUInt16LE(2 * step) - mixed
      if (step !== 44 && step !== 20) continue
      for (const each of [3, 2, 1, 0]) words[each]! -= keys.readUInt16LE(2 * (before(each, 1) & 63))
    }
    for (const [index, word] of words.entries())
      plain.writeUInt16LE(word ^ previous.readUInt16LE(start + 2 * index), start + 2 * index)
  }
  const padding = plain.at(-1)!
  if (!plain.subarray(-padding).equals(Buffer.alloc(padding, padding))) throw new Error("bad padding")
  return plain.subarray(0, -padding)
}
