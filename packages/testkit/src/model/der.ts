// As much of ASN.1's distinguished encoding as a certificate needs.
import { Buffer } from "node:buffer"

export const tagged = (tag: number, ...parts: ReadonlyArray<Uint8Array>): Buffer => {
  const body = Buffer.concat(parts)
  const digits: Array<number> = []
  for (let rest = body.length; rest > 0; rest >>>= 8) digits.unshift(rest & 0xff)
  const length = body.length < 0x80 ? [body.length] : [0x80 | digits.length, ...digits]
  return Buffer.concat([Uint8Array.of(tag, ...length), body])
}

export const sequence = (...parts: ReadonlyArray<Uint8Array>): Buffer => tagged(0x30, ...parts)
export const octets = (bytes: Uint8Array): Buffer => tagged(0x04, bytes)
export const bits = (bytes: Uint8Array, unused: number = 0): Buffer =>
  tagged(0x03, Uint8Array.of(unused), bytes)
export const yes = tagged(0x01, Uint8Array.of(0xff))

export const objectId = (dotted: string): Buffer => {
  const [first, second, ...rest] = dotted.split(".").map(Number)
  const bytes = [40 * first! + second!, ...rest].flatMap((arc) => {
    const groups = [arc & 0x7f]
    while ((arc >>>= 7) > 0) groups.unshift(0x80 | (arc & 0x7f))
    return groups
  })
  return tagged(0x06, Uint8Array.from(bytes))
}

/** RFC 5280 wants two digits for the years that they can tell apart, and four for the rest. */
export const time = (date: Date): Buffer => {
  const text = date.toISOString().replace(/[-:T]|\.\d+/g, "")
  const year = date.getUTCFullYear()
  return year >= 1950 && year < 2050
    ? tagged(0x17, Buffer.from(text.slice(2)))
    : tagged(0x18, Buffer.from(text))
}
