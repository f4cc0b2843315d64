// Tells a program's types of message apart, with no knowledge of its protocol.

const sampleBytes = 192
/** A word counts once it has been seen in this many messages, which leaves out random identifiers. */
const commonWord = 3
const maxWords = 5000

const isLetter = (byte: number): boolean => (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a
const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39
const mix = (hash: number, byte: number): number => Math.imul(hash ^ byte, 0x01000193)

export class Shapes {
  /** By their hashes: in how many messages each was seen, and the last of those. */
  readonly #words = new Map<number, { count: number; message: number }>()
  #messages = 0

  /** The names of hosts are no part of a shape. */
  constructor(hosts: ReadonlyArray<string>) {
    for (const name of hosts.flatMap((host) => host.match(/[a-z\d]+/gi) ?? []))
      this.#words.set(
        [...name].reduce((hash, letter) => mix(hash, letter.charCodeAt(0)), 1),
        { count: -Infinity, message: 0 }
      )
  }

  /** Text has the shape of the set of its words, less those with digits. Other bytes have that of their size and tags. */
  of(data: Uint8Array): number {
    const length = Math.min(data.length, sampleBytes)
    let [shape, unprintable, hash, letters] = [0, 0, 1, 0]
    this.#messages++
    // A word that the sample cuts short is left out.
    for (let index = 0; index < length + Number(length === data.length); index++) {
      const byte = data[index] ?? 0x20
      if (isLetter(byte) || isDigit(byte)) {
        hash = mix(hash, byte)
        letters += isDigit(byte) ? -Infinity : 1
        continue
      }
      if (byte < 0x20 || byte > 0x7e) unprintable++
      if (letters > 1 && this.#isCommon(hash)) shape = (shape + hash) | 0
      hash = 1
      letters = 0
    }
    if (unprintable <= 0.3 * length) return shape
    // A type is mostly a small number at the start, or behind a length of two or four bytes.
    const tags = [0, 2, 4].map((index) => Math.min(data[index] ?? 0, 16))
    return tags.reduce(mix, data.length < 32 ? data.length : -Math.clz32(data.length))
  }

  /** It is false for a word's repetitions within one message. */
  #isCommon(hash: number): boolean {
    if (this.#words.size < maxWords && !this.#words.has(hash)) this.#words.set(hash, { count: 0, message: 0 })
    const word = this.#words.get(hash)
    if (word === undefined || word.message === this.#messages) return false
    word.message = this.#messages
    return ++word.count >= commonWord
  }
}
