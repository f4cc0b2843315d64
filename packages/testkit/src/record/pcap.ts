// Writes packets as a file in the classic pcap format, with raw IP as its link type.
import { Addr } from "@sockstate/addr"
import { Buffer } from "node:buffer"
import { isLoopback, isV6 } from "../model/places.js"
import { type Captured, type Datagram, type Segment, tcpFlags } from "./Capture.js"

const [tcp, udp] = [6, 17]
const linkTypeRaw = 101

/** The most that fits in an IP packet of either family, behind the headers. */
const maxSegment = 65_535 - 40 - 20

// The largest window scale, so that no buffer size seems to overrun the window.
const synOptions = Uint8Array.of(2, 4, maxSegment >> 8, maxSegment & 0xff, 1, 3, 3, 14)

/** The Internet checksum. Only the last part may have an odd length. */
const checksum = (...parts: ReadonlyArray<Uint8Array>): number => {
  let sum = 0
  for (const part of parts)
    for (let at = 0; at < part.length; at += 2) sum += (part[at]! << 8) | (part[at + 1] ?? 0)
  while (sum > 0xffff) sum = (sum % 0x10000) + Math.floor(sum / 0x10000)
  return 0xffff - sum
}

/** A TCP or UDP header without its ports and checksum, and the payload behind it. */
type Transport = readonly [header: Buffer, payload: Uint8Array]

function* tcpSegments({ acknowledgement, data, flags, sequence }: Segment): Generator<Transport> {
  for (let start = 0; start === 0 || start < data.length; start += maxSegment) {
    const isSyn = (flags & tcpFlags.SYN) !== 0
    const header = Buffer.alloc(20 + (isSyn ? synOptions.length : 0))
    header.writeUInt32BE((sequence + start) % 2 ** 32, 4)
    header.writeUInt32BE(acknowledgement % 2 ** 32, 8)
    header[12] = (header.length / 4) << 4
    header[13] = start + maxSegment < data.length ? flags & ~tcpFlags.PSH : flags
    header.writeUInt16BE(flags & tcpFlags.RST ? 0 : 0xffff, 14)
    if (isSyn) header.set(synOptions, 20)
    yield [header, data.subarray(start, start + maxSegment)]
  }
}

const udpDatagram = ({ data }: Datagram): Transport => {
  const header = Buffer.alloc(8)
  header.writeUInt16BE(8 + data.length, 4)
  return [header, data]
}

/** `addresses` is the source and then the destination. */
const ipHeader = (packet: Captured, addresses: Uint8Array, length: number, id: number): Buffer => {
  const [protocol, tos, hops] = "flags" in packet ? [tcp, 0, 64] : [udp, packet.tos & 0xff, packet.hops]
  const isShort = addresses.length === 8
  const header = Buffer.alloc(isShort ? 20 : 40)
  header.set(addresses, header.length - addresses.length)
  if (isShort) {
    header.set([0x45, tos])
    header.writeUInt16BE(20 + length, 2)
    header.writeUInt16BE(id & 0xffff, 4)
    header.set([0x40, 0, hops, protocol], 6)
    header.writeUInt16BE(checksum(header), 10)
  } else {
    header.writeUInt16BE(0x6000 | (tos << 4))
    header.writeUInt16BE(length, 4)
    header.set([protocol, hops], 6)
  }
  return header
}

/**
 * Gives the source and destination of each packet. Every host has the same loopback addresses, and a reader would mix
 * up two conversations that also have the same ports. So the nth host to repeat one gets 127.n.0.1, or ::n:1.
 */
const addressBook = (): ((packet: Captured) => Uint8Array) => {
  const parsed = new Map<string, Uint8Array>()
  const users = new Map<string, Array<string>>()
  const bytesOf = (ip: string): Uint8Array =>
    parsed.get(ip) ?? parsed.set(ip, Addr.ipToBytes(Addr.unsafeParseIp(ip))).get(ip)!
  return (packet) => {
    const { from, host, to } = packet
    const addresses = Buffer.concat([bytesOf(from.ip), bytesOf(to.ip)])
    if (!isLoopback(from.ip) || !isLoopback(to.ip)) return addresses
    const key = ["flags" in packet, ...[from, to].map(({ ip, port }) => `${ip} ${port}`).sort()].join()
    const hosts = users.get(key) ?? users.set(key, []).get(key)!
    if (!hosts.includes(host)) hosts.push(host)
    for (const at of isV6(to.ip) ? [13, 29] : [1, 5]) addresses[at]! += hosts.indexOf(host)
    return addresses
  }
}

const littleEndian = (...words: ReadonlyArray<number>): Buffer => {
  const bytes = Buffer.alloc(4 * words.length)
  for (const [index, word] of words.entries()) bytes.writeUInt32LE(word >>> 0, 4 * index)
  return bytes
}

export const pcapOf = (packets: ReadonlyArray<Captured>): Uint8Array => {
  // The magic number for microseconds, version 2.4, two unused fields, and the longest packet.
  const parts: Array<Uint8Array> = [littleEndian(0xa1b2c3d4, 2 | (4 << 16), 0, 0, 262_144, linkTypeRaw)]
  const addressesOf = addressBook()
  let id = 0
  for (const packet of packets) {
    const isTcp = "flags" in packet
    const addresses = addressesOf(packet)
    const micros = Math.round(packet.time * 1000)
    for (const [header, payload] of isTcp ? tcpSegments(packet) : [udpDatagram(packet)]) {
      const length = header.length + payload.length
      header.writeUInt16BE(packet.from.port, 0)
      header.writeUInt16BE(packet.to.port, 2)
      // The pseudo-headers of both families add up to this.
      const sum = checksum(
        addresses,
        Uint8Array.of(0, isTcp ? tcp : udp, length >> 8, length),
        header,
        payload
      )
      // To UDP, zero means that there is no checksum.
      header.writeUInt16BE(isTcp ? sum : sum || 0xffff, isTcp ? 16 : 6)
      const ip = ipHeader(packet, addresses, length, ++id)
      const size = ip.length + length
      parts.push(littleEndian(Math.floor(micros / 1e6), micros % 1e6, size, size), ip, header, payload)
    }
  }
  // Not a Buffer from Node's pool, so that its `buffer` is the file and no more.
  return new Uint8Array(Buffer.concat(parts))
}
