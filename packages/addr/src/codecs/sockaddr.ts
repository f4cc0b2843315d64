// Linux's layouts. The addon asserts at compile time that the system headers agree.
import { expectedBytes, isBytes } from "../model/bytes.js"
import { OtherValue } from "../model/byteValues.js"
import {
  Ipv4Value,
  Ipv6Value,
  octetsOf,
  segmentsOf,
  SocketV4Value,
  SocketV6Value
} from "../model/ipValues.js"
import { invalid, type Outcome } from "../model/outcome.js"
import { hex } from "../model/quote.js"
import type { Addr, Other, Unix } from "../model/types.js"
import { readSunPath, sunPathSize } from "./unixText.js"

const inet = { domain: 2, size: 16, port: 2, address: 4 }
const inet6 = { domain: 10, size: 28, port: 2, flowInfo: 4, address: 8, scopeId: 24 }
const unix = { domain: 1 }
const familySize = 2
const storageSize = 128

export const littleEndian: boolean = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1

const start = (domain: number, size: number): [Uint8Array, DataView] => {
  const view = new DataView(new ArrayBuffer(size))
  view.setUint16(0, domain, littleEndian)
  return [new Uint8Array(view.buffer), view]
}

const withData = (domain: number, data: Uint8Array): Uint8Array => {
  const [bytes] = start(domain, familySize + data.length)
  bytes.set(data, familySize)
  return bytes
}

export const sunPathOf = (address: Unix): Uint8Array => {
  if (address._tag === "UnixUnnamed") return new Uint8Array(0)
  if (address._tag === "UnixAbstract") return Uint8Array.of(0, ...address.name)
  return Uint8Array.of(...address.path, 0).slice(0, sunPathSize)
}

export const readOther = (domain: number, data: Uint8Array): Other | string => {
  if (!Number.isInteger(domain) || domain < 0 || domain > 0xffff) return "the family must be from 0 to 65535"
  if ([inet, inet6, unix].some((known) => known.domain === domain))
    return `family ${domain} has a type of its own`
  return familySize + data.length > storageSize
    ? `a sockaddr has at most ${storageSize} bytes`
    : new OtherValue(domain, data)
}

export const encode = (address: Addr): Uint8Array => {
  switch (address._tag) {
    case "SocketV4": {
      const [bytes, view] = start(inet.domain, inet.size)
      view.setUint16(inet.port, address.port)
      bytes.set(address.ip.octets, inet.address)
      return bytes
    }
    case "SocketV6": {
      const [bytes, view] = start(inet6.domain, inet6.size)
      view.setUint16(inet6.port, address.port)
      view.setUint32(inet6.flowInfo, address.flowInfo)
      bytes.set(octetsOf(address.ip), inet6.address)
      view.setUint32(inet6.scopeId, address.scopeId, littleEndian)
      return bytes
    }
    case "Other":
      return withData(address.domain, address.data)
    default:
      return withData(unix.domain, sunPathOf(address))
  }
}

export const decode = (bytes: Uint8Array): Outcome<Addr> => {
  if (!isBytes(bytes)) return invalid(bytes, `it is not ${expectedBytes(bytes)}`)
  const tooShort = (struct: string, size: number): Outcome<never> =>
    invalid(bytes.length === 0 ? "" : hex(bytes), `a ${struct} needs ${size} bytes, not ${bytes.length}`)
  if (bytes.length < familySize) return tooShort("sockaddr", familySize)
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const domain = view.getUint16(0, littleEndian)
  switch (domain) {
    case inet.domain: {
      if (bytes.length < inet.size) return tooShort("sockaddr_in", inet.size)
      const ip = new Ipv4Value([...bytes.subarray(inet.address, inet.address + 4)])
      return new SocketV4Value(ip, view.getUint16(inet.port))
    }
    case inet6.domain: {
      if (bytes.length < inet6.size) return tooShort("sockaddr_in6", inet6.size)
      return new SocketV6Value(
        new Ipv6Value(segmentsOf(bytes.subarray(inet6.address, inet6.address + 16))),
        view.getUint16(inet6.port),
        view.getUint32(inet6.scopeId, littleEndian),
        view.getUint32(inet6.flowInfo)
      )
    }
    default: {
      // For a path that fills sun_path the kernel reports one byte more, its terminator, so none is cut here.
      const data = bytes.subarray(familySize)
      const address = domain === unix.domain ? readSunPath(data) : readOther(domain, data)
      return typeof address === "string" ? invalid(hex(bytes), address) : address
    }
  }
}
