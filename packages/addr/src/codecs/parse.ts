import { invalid, type Outcome } from "../model/outcome.js"
import type { Addr, Ip, IpSocket, Prefix, Unix } from "../model/types.js"
import { readIp, readIpSocket } from "./ipText.js"
import { readPrefix } from "./prefixText.js"
import { readOther } from "./sockaddr.js"
import { adviceOn, unquote } from "./spellings.js"
import { isUnixText, readUnix } from "./unixText.js"

export const maxTextLength = 512

export const parser =
  <A extends object>(read: (text: string) => A | string, advise?: (input: unknown) => string | undefined) =>
  (text: unknown): Outcome<A> => {
    if (typeof text !== "string") return invalid(text, advise?.(text) ?? "it is not a string")
    if (text.length > maxTextLength) return invalid(text, `it is longer than ${maxTextLength} characters`)
    const value = read(text)
    return typeof value === "string" ? invalid(text, advise?.(text) ?? value) : value
  }

const adviceOnBare = (input: unknown): string | undefined =>
  typeof input === "string" && unquote(input) !== input && unquote(input) !== "" ? adviceOn(input) : undefined

export const parseIp: (text: unknown) => Outcome<Ip> = parser(readIp, adviceOnBare)
export const parsePrefix: (text: unknown) => Outcome<Prefix> = parser(readPrefix, adviceOnBare)
export const parseIpSocket: (text: unknown) => Outcome<IpSocket> = parser(readIpSocket, adviceOn)
export const parseUnix: (text: unknown) => Outcome<Unix> = parser((text) => readUnix(text, false))

const readOtherText = (text: string): Addr | string => {
  const [, domain, digits] = /^sockaddr:(0|[1-9][0-9]*):((?:[0-9a-f]{2})*)$/i.exec(text) ?? []
  if (digits === undefined) return `it is not "sockaddr:", a family number, ":" and bytes in hexadecimal`
  return readOther(
    Number(domain),
    Uint8Array.from(digits.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16))
  )
}

export const parseAddr: (text: unknown) => Outcome<Addr> = parser((text) => {
  if (isUnixText(text)) return readUnix(text, false)
  if (text.startsWith("sockaddr:")) return readOtherText(text)
  const address = readIpSocket(text)
  return typeof address === "string" && !text.includes(":") && /[^0-9.\s]/.test(text)
    ? `it is neither an IP address with a port nor clearly a path; a relative path needs "./" or "unix:" first`
    : address
}, adviceOn)
