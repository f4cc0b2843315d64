// BSD's layouts to and from Linux's, as pure functions. `darwin/kernel.cc` asserts the former.
import { type AddressLayout, linuxInet6 } from "../plain/addresses.js"
import { intAt, intBytes } from "../plain/options.js"

const [unix, inet, inet6] = [1, 2, 30]

/** A length and a family of one byte each stand where Linux has a family of two. */
export const bsdAddresses: AddressLayout = {
  toNative: (linux) => {
    const family = linux[0]!
    // Abstract and unnamed.
    if (family === unix && !linux[2]) return undefined
    return Uint8Array.of(linux.length, family === linuxInet6 ? inet6 : family, ...linux.subarray(2))
  },
  fromNative: (bsd) => {
    const family = bsd[1]!
    // A path may be padded, and a socket with no name has a path of zeros.
    const end = family === unix ? bsd.indexOf(0, 2) : -1
    return Uint8Array.of(
      family === inet6 ? linuxInet6 : family,
      0,
      ...bsd.subarray(2, end < 0 ? undefined : end)
    )
  }
}

/** The IP address in a native `sockaddr`, of four bytes if it is an IPv4 one or a mapped one. */
export const ipIn = (address: Uint8Array): Uint8Array | undefined => {
  if (address[1] === inet) return address.subarray(4, 8)
  if (address[1] !== inet6) return undefined
  const isMapped = isWildcard(address.subarray(8, 18)) && address[18] === 255 && address[19] === 255
  return address.subarray(isMapped ? 20 : 8, 24)
}

export const isWildcard = (ip: Uint8Array): boolean => ip.every((byte) => byte === 0)

/** A native `sockaddr`. The port is in network order. */
export const inetAddress = (ip: Uint8Array, port: Uint8Array): Uint8Array =>
  ip.length === 4
    ? Uint8Array.of(16, inet, ...port, ...ip, ...new Uint8Array(8))
    : Uint8Array.of(28, inet6, ...port, 0, 0, 0, 0, ...ip, 0, 0, 0, 0)

export interface Control {
  readonly level: number
  readonly type: number
  readonly data: Uint8Array
}

/** A header is a length as wide as the alignment, then a level and a type. */
export interface ControlLayout {
  readonly alignment: 4 | 8
}

export const bsdControl: ControlLayout = { alignment: 4 }
export const linuxControl: ControlLayout = { alignment: 8 }

const spaceOf = ({ alignment }: ControlLayout, length: number): number =>
  alignment + 8 + Math.ceil(length / alignment) * alignment

export const readControl = (layout: ControlLayout, bytes: Uint8Array): Array<Control> => {
  const header = spaceOf(layout, 0)
  const messages: Array<Control> = []
  for (let at = 0; at + header <= bytes.length && intAt(bytes, at) >= header;) {
    const data = bytes.subarray(at + header, at + intAt(bytes, at))
    messages.push({ level: intAt(bytes, at + header - 8), type: intAt(bytes, at + header - 4), data })
    at += spaceOf(layout, data.length)
  }
  return messages
}

export const writeControl = (layout: ControlLayout, messages: ReadonlyArray<Control>): Uint8Array => {
  const header = spaceOf(layout, 0)
  const bytes = new Uint8Array(messages.reduce((sum, { data }) => sum + spaceOf(layout, data.length), 0))
  let at = 0
  for (const { data, level, type } of messages) {
    bytes.set(intBytes(header + data.length), at)
    bytes.set(intBytes(level, type), at + header - 8)
    bytes.set(data, at + header)
    at += spaceOf(layout, data.length)
  }
  return bytes
}

export interface Fitted {
  readonly bytes: Uint8Array
  readonly isCut: boolean
  /** The descriptors for which there was no room. */
  readonly surplus: ReadonlyArray<number>
}

/** What Linux would have delivered with `room` for control data. */
export const fitControl = (
  messages: ReadonlyArray<Control>,
  room: number,
  hasDescriptors: (message: Control) => boolean
): Fitted => {
  const kept: Array<Control> = []
  const surplus: Array<number> = []
  let [left, isCut] = [room, false]
  for (const message of messages) {
    const { data } = message
    const most = left - spaceOf(linuxControl, 0)
    const length = data.length <= most ? data.length : hasDescriptors(message) ? Math.max(most, 0) & ~3 : 0
    const isWhole = length === data.length && most >= 0
    isCut ||= !isWhole
    if (hasDescriptors(message))
      for (let at = length; at + 4 <= data.length; at += 4) surplus.push(intAt(data, at))
    if (!isWhole && length === 0) continue
    kept.push({ ...message, data: data.subarray(0, length) })
    left -= spaceOf(linuxControl, length)
  }
  return { bytes: writeControl(linuxControl, kept).subarray(0, room), isCut, surplus }
}

export const xucredSize = 76

/** The effective group, and then the supplementary ones. */
export const groupsOf = (xucred: Uint8Array): Uint8Array => xucred.subarray(12, 12 + 4 * xucred[8]!)

/** Linux's `ucred`. */
export const ucredOf = (xucred: Uint8Array, pid: number): Uint8Array =>
  intBytes(pid, intAt(xucred, 4), intAt(xucred, 12))

/** A `group_req` or a `group_source_req`, which have no padding here. */
export const groupRequest = (index: number, addresses: ReadonlyArray<Uint8Array>): Uint8Array => {
  const request = new Uint8Array(4 + 128 * addresses.length)
  request.set(intBytes(index))
  for (const [at, address] of addresses.entries()) {
    const length = address[0] === linuxInet6 ? 28 : 16
    request.set(bsdAddresses.toNative(address.subarray(0, length)) ?? [], 4 + 128 * at)
  }
  return request
}
