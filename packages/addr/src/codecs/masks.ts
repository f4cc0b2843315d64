// Routers write a network as an address and a mask, and a mask has the text of an address.
import { mappedIpv4, octetsOf } from "../model/ipValues.js"
import { PrefixValue } from "../model/prefixValues.js"
import type { Ip } from "../model/types.js"
import { readIp } from "./ipText.js"

const bitsOf = (ip: Ip): string =>
  octetsOf(ip)
    .map((octet) => octet.toString(2).padStart(8, "0"))
    .join("")

/** The prefix length that a netmask or a wildcard mask stands for. All ones or all zeros may be either. */
const lengthOf = (mask: string, address: string): number | undefined => {
  const length = /^(1+(?=0+$)|0+(?=1+$))/.exec(mask)?.[0].length
  if (length !== undefined || (mask.includes("0") && mask.includes("1"))) return length
  return address.includes("1") ? mask.length : 0
}

/** Some masks are also plausible hosts, such as 224.0.0.0. They count only after the first address of their network. */
const isMask = (mask: string, address: string): boolean => {
  const length = lengthOf(mask, address)
  const startsNetwork = length !== undefined && !address.includes("1", length)
  if (mask.length === 128) {
    // `::` and `::1` are everyday members of a list.
    if (/^0{127}/.test(mask)) return !(mask + address).includes("1")
    return startsNetwork || (length !== undefined && /^1{16}/.test(mask))
  }
  // So is 0.0.0.0 after a loopback address.
  if (!mask.includes("1")) return !address.startsWith("01111111")
  // No host begins with these octets, so they show a mask even when its bits are not contiguous.
  return startsNetwork || /^(0{8}|1{8}){2}/.test(mask) || (length !== undefined && /^(0{8}|1{4})/.test(mask))
}

const readMask = (word: string): Ip | string => {
  const digits = /^(?:0x)?([\da-f]{8})$/i.exec(word)?.[1]
  return readIp(digits?.replace(/../g, (pair) => `.${Number.parseInt(pair, 16)}`).slice(1) ?? word)
}

/** What to write instead, if the two words are an address and its mask. */
export const adviceOnMask = (first: string, second: string): string | undefined => {
  const [given, mask] = [readIp(first), readMask(second)]
  if (typeof given === "string" || typeof mask === "string") return undefined
  const ip = (given.family === "ipv6" && mask.family === "ipv4" && mappedIpv4(given)) || given
  if (ip.family !== mask.family || !isMask(bitsOf(mask), bitsOf(ip))) return undefined
  const length = lengthOf(bitsOf(mask), bitsOf(ip))
  return length === undefined
    ? "it is an address and a mask whose bits are not contiguous; list the prefixes that it covers"
    : `it is an address and a mask; write "${new PrefixValue(ip, length)}"`
}
