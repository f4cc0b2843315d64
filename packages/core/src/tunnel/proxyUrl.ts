// Reading a proxy's URL. No fault quotes any part of it, since a password may be anywhere in a URL that is malformed.
import { unquote } from "@sockstate/addr/siblings"
import { Buffer } from "node:buffer"
import { type Fault, orElse, refuse } from "../model/Fault.js"
import { uses } from "../names/spelled.js"
import { reveal } from "../tls/terms.js"
import { authorityOf, targetOf } from "./target.js"

const defaultPorts = { socks5: 1080, socks5h: 1080, http: 80, https: 443 } as const

export interface Credentials {
  readonly user: Buffer
  readonly password: Buffer
}

export interface Proxy {
  readonly scheme: keyof typeof defaultPorts
  /** As `host:port`. */
  readonly address: string
  readonly credentials: Credentials | undefined
}

const longestUrl = 16 * 1024
/** SOCKS gives each a length of one byte. */
const longestSocksCredential = 255

const badUrl = (problem: string): Fault =>
  refuse("InvalidArgument", problem, {
    cure: "Write proxy as scheme://user:password@host:port, and percent-encode the user and the password."
  })

/** To bytes, since a password need not be UTF-8. */
const percentDecoded = (text: string): Buffer => {
  if (/%(?![\da-f]{2})/i.test(text)) throw badUrl("the proxy's URL has a % with no two hex digits after it")
  const parts = text.split(/%([\da-f]{2})/i)
  return Buffer.concat(parts.map((part, index) => Buffer.from(part, index % 2 === 0 ? "utf8" : "hex")))
}

const credentialsOf = (userInfo: string, scheme: Proxy["scheme"]): Credentials | undefined => {
  if (userInfo === "" || userInfo === ":") return undefined
  const [first = "", ...rest] = userInfo.split(":")
  const [user, password] = [percentDecoded(first), percentDecoded(rest.join(":"))]
  if (scheme.startsWith("http")) {
    if (user.includes(":")) throw refuse("InvalidArgument", "the user of an HTTP proxy can have no colon")
  } else if (user.length === 0 || Math.max(user.length, password.length) > longestSocksCredential)
    throw refuse("InvalidArgument", "SOCKS takes a user of 1 to 255 bytes, and a password of at most 255")
  return { user, password }
}

const addressOf = (authority: string, scheme: Proxy["scheme"]): string => {
  // A URL object percent-encodes a name that is not ASCII, unless its scheme is http or https.
  const [, host = "", port] = /^(\[[^\]]*\]|[^:]*)(?::(\d*))?$/.exec(authority) ?? []
  const text = `${percentDecoded(host)}:${port || defaultPorts[scheme]}`
  const address = orElse(undefined, () => authorityOf(targetOf(text, uses.tcpPeer)))
  if (address === undefined) throw badUrl("the proxy's URL has no valid host and port")
  return address
}

/** Reads the `proxy` option, or throws a fault. */
export const proxyOf = (given: unknown): Proxy => {
  const value = reveal(given)
  const text: unknown = typeof value === "object" && value !== null ? Reflect.get(value, "href") : value
  if (typeof text !== "string") throw badUrl("proxy must be text or a URL, or either as Redacted")
  if (text.length > longestUrl) throw badUrl("the proxy's URL is too long")
  const [, name = "", rest = ""] = /^(\w+):\/\/(.*?)\/?$/s.exec(unquote(text)) ?? []
  const scheme = name.toLowerCase() as Proxy["scheme"]
  if (!Object.hasOwn(defaultPorts, scheme))
    throw badUrl("the proxy's URL must begin with socks5://, socks5h://, http:// or https://")
  if (/[/?#]/.test(rest)) throw badUrl("the proxy's URL can have no path, query or fragment")
  const at = rest.lastIndexOf("@")
  return {
    scheme,
    address: addressOf(rest.slice(at + 1), scheme),
    credentials: credentialsOf(rest.slice(0, Math.max(at, 0)), scheme)
  }
}
