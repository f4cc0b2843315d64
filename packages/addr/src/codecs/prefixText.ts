// Each reader returns a value, or a string that says what is wrong.
import { PrefixValue, widthOf } from "../model/prefixValues.js"
import type { Prefix } from "../model/types.js"
import { readDecimal, readIp } from "./ipText.js"

export const readPrefix = (text: string): Prefix | string => {
  const [address = "", length, extra] = text.split("/")
  if (extra !== undefined) return `"/" may appear only once`
  const ip = readIp(address)
  if (typeof ip === "string") return ip
  if (length?.includes(".")) return `a mask is written as its number of bits, as in "10.0.0.0/8"`
  const bits = length === undefined ? widthOf(ip) : readDecimal(length, "prefix length", widthOf(ip))
  if (typeof bits === "string") return bits
  const prefix = new PrefixValue(ip, bits)
  return String(prefix.ip) === String(ip)
    ? prefix
    : `it has bits set past the first ${bits}; write "${prefix}" for the network, or "${ip}" for the one address`
}
