// What a proxy is asked to connect to. Only a checked host name or the text of a parsed address gets into a request.
import { Addr } from "@sockstate/addr"
import { maxPort, readDecimal, type Use } from "@sockstate/addr/siblings"
import { toAddress } from "../abi/address.js"
import { refuse } from "../model/Fault.js"
import { asciiNameOf, splitName } from "../names/hostNames.js"
import { respelled } from "../names/spelled.js"

export interface Target {
  /** A name is in ASCII, and has only letters, digits, dots, hyphens and underscores. */
  readonly host: string | Addr.Ip
  readonly port: number
}

/** With its final dot. */
const longestName = 254

const named = (name: string, portText: string): Target => {
  const port = readDecimal(portText, "port", maxPort)
  if (typeof port === "string") throw refuse("InvalidAddress", port)
  const host = asciiNameOf(name)
  if (host.length > longestName) throw refuse("InvalidAddress", "the name is too long")
  return { host, port }
}

export const literalTarget = (address: Addr.Addr): Target => {
  if (!Addr.isIpSocket(address)) throw refuse("WrongFamily", "it is not an IP address")
  if (address.family === "ipv6" && address.scopeId !== 0)
    throw refuse("InvalidAddress", "a zone means nothing to a proxy")
  return { host: Addr.fromMapped(address.ip), port: address.port }
}

/** Reads an address in any spelling that `Tcp.connect` takes, or throws a fault. */
export const targetOf = (input: unknown, use: Use): Target => {
  if (Array.isArray(input)) throw refuse("InvalidArgument", "a proxy takes one target, not a list")
  const address = respelled(input, use)
  const name = typeof address === "string" ? splitName(address) : undefined
  const target = name === undefined ? literalTarget(toAddress(address)) : named(...name)
  if (target.port === 0) throw refuse("InvalidAddress", "the port must not be 0")
  return target
}

/** As `host:port`, with an IPv6 address in brackets. */
export const authorityOf = ({ host, port }: Target): string =>
  typeof host !== "string" && host.family === "ipv6" ? `[${host}]:${port}` : `${host}:${port}`
