// Each reader returns a value, or a string that says what is wrong.
import { Ipv4Value, Ipv6Value, segmentsOf, SocketV4Value, SocketV6Value } from "../model/ipValues.js"
import { quote } from "../model/quote.js"
import type { Ip, IpSocket, Ipv4, Ipv6 } from "../model/types.js"

export const maxPort = 0xffff
export const maxUint32 = 0xffff_ffff

export const readDecimal = (text: string, what: string, max: number): number | string => {
  if (text === "") return `the ${what} is missing`
  if (!/^[0-9]+$/.test(text)) return `the ${what} ${quote(text)} is not a decimal number`
  // inet_aton would read it as octal, so two programs could disagree about its meaning.
  if (text.length > 1 && text.startsWith("0")) return `the ${what} ${text} has a leading zero`
  return Number(text) > max ? `the ${what} ${text} is above ${max}` : Number(text)
}

const readIpv4 = (text: string): Ipv4 | string => {
  if (/^[a-z][\w.-]*$/i.test(text)) return `${quote(text)} is a host name, not an IP address`
  const parts = text.split(".")
  if (parts.length !== 4) return `an IPv4 address has 4 octets, not ${parts.length}`
  const octets: Array<number> = []
  for (const part of parts) {
    const octet = readDecimal(part, "octet", 255)
    if (typeof octet === "string") return octet
    octets.push(octet)
  }
  return new Ipv4Value(octets)
}

const readGroups = (text: string, endsAddress: boolean): Array<number> | string => {
  if (text === "") return []
  const parts = text.split(":")
  const segments: Array<number> = []
  for (const [index, part] of parts.entries()) {
    if (part.includes(".")) {
      if (!endsAddress || index < parts.length - 1) return "an embedded IPv4 address must come last"
      const ip = readIpv4(part)
      if (typeof ip === "string") return ip
      segments.push(...segmentsOf(ip.octets))
    } else if (/^[0-9a-f]{1,4}$/i.test(part)) {
      segments.push(Number.parseInt(part, 16))
    } else {
      return part === ""
        ? "it has a stray colon"
        : `the group ${quote(part)} is not 1 to 4 hexadecimal digits`
    }
  }
  return segments
}

const readIpv6 = (text: string): Ipv6 | string => {
  const [before = "", after, extra] = text.split("::")
  if (extra !== undefined) return `"::" may appear only once`
  const head = readGroups(before, after === undefined)
  if (typeof head === "string") return head
  if (after === undefined) {
    return head.length === 8 ? new Ipv6Value(head) : `an IPv6 address has 8 groups, not ${head.length}`
  }
  const tail = readGroups(after, true)
  if (typeof tail === "string") return tail
  const gap = 8 - head.length - tail.length
  if (gap < 1) return `"::" must stand for at least one group, but there are ${8 - gap} others`
  return new Ipv6Value([...head, ...Array.from({ length: gap }, () => 0), ...tail])
}

export const readIp = (text: string): Ip | string => {
  if (text === "") return "it is empty"
  if (text.startsWith("[") || /^[^:]*:[0-9]+$/.test(text)) return "an IP address takes no brackets or port"
  if (text.includes("%")) return `a scope id belongs to a socket address, as in "[fe80::1%2]:80"`
  return text.includes(":") ? readIpv6(text) : readIpv4(text)
}

const readSocketV6 = (text: string): IpSocket | string => {
  const close = text.indexOf("]")
  if (close < 0) return `the closing "]" is missing`
  if (text[close + 1] !== ":") return `the port is missing; ":" and a port must follow "]"`
  const [, host = "", zone = "0"] = /^([^%]*)(?:%(.*))?$/s.exec(text.slice(1, close)) ?? []
  const [, portText = "", flow = "0"] = /^(.*?)(?:;flowinfo=(.*))?$/s.exec(text.slice(close + 2)) ?? []
  if (!host.includes(":")) return "brackets must hold an IPv6 address"
  const ip = readIpv6(host)
  if (typeof ip === "string") return ip
  const scopeId = readDecimal(zone, "scope id", maxUint32)
  if (typeof scopeId === "string") return scopeId
  const port = readDecimal(portText, "port", maxPort)
  if (typeof port === "string") return port
  const flowInfo = readDecimal(flow, "flow info", maxUint32)
  return typeof flowInfo === "string" ? flowInfo : new SocketV6Value(ip, port, scopeId, flowInfo)
}

export const readIpSocket = (text: string): IpSocket | string => {
  if (text === "") return "it is empty"
  if (/\s/.test(text)) return "it contains white space"
  if (text.startsWith("[")) return readSocketV6(text)
  const [host = "", portText, extra] = text.split(":")
  if (extra !== undefined) return `it has several colons; an IPv6 address needs brackets, as in "[::1]:80"`
  if (host === "") return `the IP address is missing; "0.0.0.0" and "[::]" stand for every interface`
  const ip = readIpv4(host)
  if (typeof ip === "string") return ip
  const port = readDecimal(portText ?? "", "port", maxPort)
  return typeof port === "string" ? port : new SocketV4Value(ip, port)
}
