// The PROXY protocol's header, as HAProxy's proxy-protocol.txt specifies it: version 1 is a line of text, version 2 is binary.
import { Addr } from "@sockstate/addr"
import {
  Ipv4Value,
  Ipv6Value,
  parseIp,
  segmentsOf,
  socketAddress,
  UnixAbstractValue,
  UnixPathValue
} from "@sockstate/addr/siblings"
import { Buffer } from "node:buffer"
import { invalidArgument, oneOf, wholeNumber } from "../model/arguments.js"
import { type Fault, refuse } from "../model/Fault.js"

/** A type-length-value field of a version 2 header, such as the server name (type 2) that the client asked for. */
export interface Tlv {
  readonly type: number
  readonly value: Uint8Array
}

/** What a proxy says of the connection that it passes on. It has no addresses for a connection of its own, such as a health check. */
export interface ProxyHeader {
  readonly version: 1 | 2
  /** The client's address. */
  readonly source: Addr.Addr | undefined
  /** The address that the client connected to. */
  readonly destination: Addr.Addr | undefined
  readonly tlvs: ReadonlyArray<Tlv>
}

const signatures = { 1: Buffer.from("PROXY "), 2: Buffer.from("\r\n\r\n\0\r\nQUIT\n") }
const longestLine = 107
/** The signature, the command, the family and the length. */
const fixedLength = 16
/** By the family's number: unspecified, IPv4, IPv6 and Unix. */
const addressLengths = [0, 12, 36, 216]
const checksumType = 3

const malformed = (why: string): Fault => refuse("Malformed", `the PROXY header ${why}`)

const crc32c = (bytes: Uint8Array): number => {
  let crc = -1
  for (const byte of bytes) {
    crc ^= byte
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0)
  }
  return ~crc >>> 0
}

const parseLine = (line: string): ProxyHeader => {
  const [, protocol, ...fields] = line.split(" ")
  if (protocol === "UNKNOWN") return { version: 1, source: undefined, destination: undefined, tlvs: [] }
  if ((protocol !== "TCP4" && protocol !== "TCP6") || fields.length !== 4)
    throw malformed("is not TCP4 or TCP6 with two addresses and two ports")
  const end = (text: string, port: string): Addr.Addr => {
    const ip = /^[\da-f.:]+$/i.test(text) ? parseIp(text) : undefined
    if (!Addr.isIp(ip) || ip.family !== `ipv${protocol[3]}`)
      throw malformed(`has an address that is not for ${protocol}`)
    if (!/^(0|[1-9]\d{0,4})$/.test(port) || Number(port) > 0xffff)
      throw malformed("has a port that is not from 0 to 65535")
    return socketAddress(ip, Number(port))
  }
  return {
    version: 1,
    source: end(fields[0]!, fields[2]!),
    destination: end(fields[1]!, fields[3]!),
    tlvs: []
  }
}

/** A name that starts with NUL is abstract, and one of NULs alone is no name. */
const unixIn = (field: Buffer): Addr.Addr => {
  const length = field[0] === 0 ? field.findLastIndex((byte) => byte !== 0) + 1 : field.indexOf(0)
  const name = Uint8Array.from(length < 0 ? field : field.subarray(0, length))
  if (name.length === 0) return Addr.unnamed
  return name[0] === 0 ? new UnixAbstractValue(name.subarray(1)) : new UnixPathValue(name)
}

const ipOf = (bytes: Uint8Array): Addr.Ip =>
  bytes.length === 4 ? new Ipv4Value([...bytes]) : new Ipv6Value(segmentsOf(bytes))

const endsIn = (block: Buffer, family: number): [Addr.Addr, Addr.Addr] => {
  if (family === 3) return [unixIn(block.subarray(0, 108)), unixIn(block.subarray(108))]
  const size = family === 1 ? 4 : 16
  const end = (index: number): Addr.Addr =>
    socketAddress(
      ipOf(block.subarray(index * size, (index + 1) * size)),
      block.readUInt16BE(2 * (size + index))
    )
  return [end(0), end(1)]
}

const tlvsIn = (header: Buffer, start: number): Array<Tlv> => {
  const tlvs: Array<Tlv> = []
  for (let offset = start; offset < header.length;) {
    const end = offset + 3 > header.length ? Infinity : offset + 3 + header.readUInt16BE(offset + 1)
    if (end > header.length) throw malformed("has a field that runs past its end")
    const [type, value] = [header[offset]!, header.subarray(offset + 3, end)]
    // The checksum is that of the whole header, with zeros in its own place.
    if (
      type === checksumType &&
      (value.length !== 4 || value.readUInt32BE() !== crc32c(Buffer.from(header).fill(0, offset + 3, end)))
    )
      throw malformed("has a wrong checksum")
    tlvs.push({ type, value: Uint8Array.from(value) })
    offset = end
  }
  return tlvs
}

const parseBinary = (header: Buffer): ProxyHeader => {
  const [command, family, transport] = [header[12]!, header[13]! >> 4, header[13]! & 0xf]
  if (command !== 0x20 && command !== 0x21) throw malformed("has an unknown version or command")
  if (family > 3 || transport > 2) throw malformed("has an unknown family or transport")
  const end = fixedLength + addressLengths[family]!
  const none = { version: 2, source: undefined, destination: undefined } as const
  // The rest of a LOCAL header, or of one for an unspecified protocol, is to be skipped.
  if (command === 0x20 || family === 0 || transport === 0) return { ...none, tlvs: [] }
  if (end > header.length) throw malformed("is too short for its addresses")
  const [source, destination] = endsIn(header.subarray(fixedLength, end), family)
  return { version: 2, source, destination, tlvs: tlvsIn(header, end) }
}

/** The header at the start of some bytes and its length, or else the most bytes that are worth having before another try. */
export const parseHeader = (
  given: Uint8Array,
  maxBytes: number
): { readonly header: ProxyHeader; readonly length: number } | number => {
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length)
  const begins = (signature: Buffer): boolean =>
    signature.subarray(0, bytes.length).equals(bytes.subarray(0, signature.length))
  const within = (length: number): number => {
    if (length > maxBytes) throw refuse("LimitExceeded", `the PROXY header is longer than ${maxBytes} bytes`)
    return length
  }
  if (begins(signatures[2])) {
    if (bytes.length < fixedLength) return fixedLength
    const length = within(fixedLength + bytes.readUInt16BE(14))
    return bytes.length < length ? length : { header: parseBinary(bytes.subarray(0, length)), length }
  }
  if (!begins(signatures[1]))
    throw refuse("Malformed", "it does not begin with a PROXY header", { cure: "Have the proxy send one." })
  const end = bytes.subarray(0, longestLine).indexOf("\r\n")
  if (end >= 0) return { length: within(end + 2), header: parseLine(bytes.toString("latin1", 0, end)) }
  if (bytes.length >= longestLine) throw malformed(`has no CRLF within ${longestLine} bytes`)
  return longestLine
}

/** What a header is made from. */
export interface OutgoingHeader {
  /** Default 2. */
  readonly version?: 1 | 2 | undefined
  /** Give both addresses, or neither for a connection of the proxy's own. Version 1 cannot hold Unix addresses, and says "unknown". */
  readonly source?: Addr.Addr | undefined
  readonly destination?: Addr.Addr | undefined
  /** For version 2, beside addresses. A checksum, of type 3, is computed whatever its value. */
  readonly tlvs?: ReadonlyArray<Tlv> | undefined
}

/** Both in one family: IPv4 if they can be, and otherwise IPv6. */
const inOneFamily = (ends: ReadonlyArray<Addr.IpSocket>): Array<Addr.Ip> => {
  const plain = ends.map(({ ip }) => Addr.fromMapped(ip))
  return plain.every(({ family }) => family === "ipv4") ? plain : plain.map((ip) => Addr.toMapped(ip))
}

const uint16 = (value: number): Uint8Array => Uint8Array.of(value >> 8, value)

const unixField = (address: Addr.Addr): Buffer => {
  const name =
    address._tag === "UnixPath" ? address.path : address._tag === "UnixAbstract" ? [0, ...address.name] : []
  return Buffer.concat([Uint8Array.from(name)], 108)
}

const tlvBytes = (tlv: Tlv): Buffer => {
  if (!(tlv?.value instanceof Uint8Array)) throw invalidArgument("each TLV's value", "bytes", tlv?.value)
  const value = tlv.type === checksumType ? new Uint8Array(4) : tlv.value
  return Buffer.concat([
    Uint8Array.of(wholeNumber("each TLV's type", tlv.type, 0, 255)),
    uint16(value.length),
    value
  ])
}

export const formatHeader = ({ destination, source, tlvs = [], version = 2 }: OutgoingHeader): Buffer => {
  oneOf("the version", String(version), ["1", "2"])
  const ends = source === undefined && destination === undefined ? [] : [source!, destination!]
  if (!ends.every(Addr.isAddr))
    throw refuse("InvalidArgument", "source and destination must both be addresses, or both be left out")
  const ipEnds = ends.filter(Addr.isIpSocket)
  if (ipEnds.length === 1)
    throw refuse("InvalidArgument", "source and destination must both be IP or both be Unix addresses")
  if (!Array.isArray(tlvs)) throw invalidArgument("tlvs", "an array", tlvs)
  if (tlvs.length > 0 && (version === 1 || ends.length === 0))
    throw refuse("InvalidArgument", "only a header of version 2 with addresses has TLVs")
  const [ips, ports] = [inOneFamily(ipEnds), ipEnds.map(({ port }) => port)]
  const isV4 = ips[0]?.family === "ipv4"
  if (version === 1)
    return Buffer.from(
      `PROXY ${ips.length === 0 ? "UNKNOWN" : [isV4 ? "TCP4" : "TCP6", ...ips, ...ports].join(" ")}\r\n`
    )
  const block = ips.length > 0 ? [...ips.map(Addr.ipToBytes), ...ports.map(uint16)] : ends.map(unixField)
  const fields = tlvs.map(tlvBytes)
  const body = Buffer.concat([...block, ...fields])
  const kind = ends.length === 0 ? [0x20, 0] : [0x21, ips.length === 0 ? 0x31 : isV4 ? 0x11 : 0x21]
  const length = uint16(wholeNumber("the header's length", body.length, 0, 0xffff))
  const header = Buffer.concat([signatures[2], Uint8Array.from(kind), length, body])
  const sums = tlvs.flatMap(({ type }, index) => (type === checksumType ? [index] : []))
  if (sums.length > 1) throw refuse("InvalidArgument", "a header has at most one checksum")
  for (const index of sums)
    header.writeUInt32BE(crc32c(header), header.length - Buffer.concat(fields.slice(index)).length + 3)
  return header
}
