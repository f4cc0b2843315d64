// Reads ASN.1 in DER, and in the looser BER that some PKCS #12 files use. Bad input throws a plain Error.
import { Buffer } from "node:buffer"

export const Tag = {
  boolean: 0x01,
  integer: 0x02,
  bits: 0x03,
  octets: 0x04,
  objectId: 0x06,
  utcTime: 0x17,
  generalizedTime: 0x18,
  sequence: 0x30,
  /** Plus n, the constructed element that ASN.1 writes as `[n]`. */
  explicit: 0xa0
} as const

export interface Element {
  readonly tag: number
  readonly body: Buffer
  /** With its tag and length. */
  readonly whole: Buffer
}

const constructed = 0x20
const indefinite = 0x80

/** The element at the start of `bytes`. */
export const firstElement = (bytes: Buffer): Element => {
  const tag = bytes.readUInt8(0)
  const size = bytes.readUInt8(1)
  if (size === indefinite) {
    let end = 2
    while (bytes.readUInt16BE(end) !== 0) end += firstElement(bytes.subarray(end)).whole.length
    return { tag, body: bytes.subarray(2, end), whole: bytes.subarray(0, end + 2) }
  }
  const start = size < indefinite ? 2 : 2 + size - indefinite
  const end = start + (size < indefinite ? size : bytes.readUIntBE(2, start - 2))
  if (end > bytes.length) throw new Error("it is cut short")
  return { tag, body: bytes.subarray(start, end), whole: bytes.subarray(0, end) }
}

/** All the elements that follow one another in `bytes`. */
export const elementsIn = (bytes: Buffer): Array<Element> => {
  const elements: Array<Element> = []
  for (let start = 0; start < bytes.length; start += elements.at(-1)!.whole.length)
    elements.push(firstElement(bytes.subarray(start)))
  return elements
}

export const childrenOf = (element: Element | undefined): Array<Element> => elementsIn(element!.body)

/** The content of an OCTET STRING, which BER may give in pieces. */
export const octetsOf = (element: Element | undefined): Buffer =>
  element!.tag & constructed ? Buffer.concat(childrenOf(element).map(octetsOf)) : element!.body

/** A small INTEGER that is not negative. */
export const integerOf = (element: Element | undefined): number =>
  element!.body.readUIntBE(0, element!.body.length)

/** An OBJECT IDENTIFIER in dotted form. */
export const objectIdOf = (element: Element | undefined): string => {
  const arcs = [0]
  for (const byte of element!.body) {
    arcs.push(arcs.pop()! * 128 + (byte & 0x7f))
    if (byte < 0x80) arcs.push(0)
  }
  const [joined = 0, ...rest] = arcs.slice(0, -1)
  const first = Math.min(2, Math.floor(joined / 40))
  return [first, joined - 40 * first, ...rest].join(".")
}

export const isTime = (element: Element | undefined): boolean =>
  element?.tag === Tag.utcTime || element?.tag === Tag.generalizedTime

/** Milliseconds since 1970, or NaN for a form that RFC 5280 forbids. Two-digit years run from 1950 to 2049. */
export const timeOf = (element: Element | undefined): number => {
  const text = element!.body.toString("latin1")
  const century = element!.tag !== Tag.utcTime ? "" : text < "50" ? "20" : "19"
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)Z$/.exec(century + text)
  return parts === null ? NaN : Date.parse(`${parts.slice(1, 4).join("-")}T${parts.slice(4).join(":")}Z`)
}

/** How many bytes DER takes for an element with a body of this length. */
export const encodedLength = (length: number): number =>
  2 + length + (length < 0x80 ? 0 : Math.ceil(length.toString(16).length / 2))
