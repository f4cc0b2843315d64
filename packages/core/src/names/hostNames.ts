// Which text is a host name.
import { isPrintable, quote } from "@sockstate/addr/siblings"
import { domainToASCII } from "node:url"
import { refuse } from "../model/Fault.js"

// The last label is no number, or getaddrinfo would read "127.1" or "0x7f000001" as an address.
const asciiName = /^(?:[\w-]{1,63}\.)*(?!(?:\d+|0x[\da-f]*)\.?$)[\w-]{1,63}\.?$/i
// A pattern of Unicode's letters takes milliseconds to compile, so this admits all that is not ASCII, to be judged
// once it is mapped.
const otherName = /^[\w.-]*[\xaa-\uffff][\w.\xaa-\uffff-]*$/

const hostAndPort = /^(?!unix:)([^:]+):(\d*)$/i

/** The host and the port of text that looks like a name with a port. */
export const splitName = (text: string): readonly [host: string, port: string] | undefined => {
  const [, host = "", port = ""] = hostAndPort.exec(text) ?? []
  return asciiName.test(host) || (otherName.test(host) && isPrintable(host)) ? [host, port] : undefined
}

/** A name in lower-case ASCII, as IDNA maps it; empty if it has no such form. */
export const mapToAscii = (host: string): string =>
  // With one more label, or the URL parser would turn a name that ends in a number into an address.
  asciiName.test(host) ? host.toLowerCase() : domainToASCII(`${host}.a`).slice(0, -2)

/** The name that a name server would be asked. It throws unless that is a host name too. */
export const asciiNameOf = (host: string): string => {
  if (asciiName.test(host)) return host
  const ascii = mapToAscii(host)
  if (asciiName.test(ascii) && ascii.length <= 254) return ascii
  throw refuse(
    "InvalidAddress",
    ascii === "" ? "the name has no ASCII form" : `in ASCII it is ${quote(ascii)}, which is not a host name`
  )
}
