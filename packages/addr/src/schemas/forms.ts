// One description of each text form, from which every schema library's schemas are built.
import { maxTextLength, parseAddr, parseIp, parseIpSocket, parsePrefix, parseUnix } from "../codecs/parse.js"
import { parsePrefixes } from "../codecs/prefixList.js"
import { bareSetting, socketSetting } from "../codecs/settings.js"
import { AddressError } from "../model/AddressError.js"
import { isAddr, isIp, isIpSocket, isPrefix, isUnix } from "../model/guards.js"
import { invalid, type Outcome } from "../model/outcome.js"
import type * as Types from "../model/types.js"
import * as arbitraries from "./arbitraries.js"

export interface Form<A> {
  readonly identifier: string
  readonly description: string
  readonly jsonSchema: { readonly [keyword: string]: unknown }
  readonly is: (value: unknown) => value is A
  readonly parse: (text: unknown) => Outcome<A>
  /** Also takes what people write in a variable. */
  readonly parseSetting: (text: string) => Outcome<A>
  readonly arbitrary: arbitraries.Lazy<A>
}

const ofFamily = <A extends { readonly family: string }, B extends A>(
  wide: Form<A>,
  family: B["family"],
  rest: Omit<Form<B>, "is" | "parse" | "parseSetting">,
  everywhere?: string
): Form<B> => {
  const is = (value: unknown): value is B => wide.is(value) && value.family === family
  const parse = (text: unknown): Outcome<B> => {
    const outcome = wide.parse(text)
    return outcome instanceof AddressError || is(outcome)
      ? outcome
      : invalid(text, `expected ${rest.description}`)
  }
  return {
    ...rest,
    is,
    parse,
    parseSetting: everywhere ? socketSetting(parse, everywhere) : bareSetting(parse)
  }
}

const v4Pattern = "[0-9]{1,3}(\\.[0-9]{1,3}){3}:[0-9]{1,5}"
const v6Pattern = "\\[[0-9A-Fa-f:.]+(%[0-9]+)?\\]:[0-9]{1,5}(;flowinfo=[0-9]+)?"

export const Ip: Form<Types.Ip> = {
  identifier: "Ip",
  description: "an IPv4 or IPv6 address",
  jsonSchema: { anyOf: [{ format: "ipv4" }, { format: "ipv6" }] },
  is: isIp,
  parse: parseIp,
  parseSetting: bareSetting(parseIp),
  arbitrary: arbitraries.ip
}

export const Ipv4: Form<Types.Ipv4> = ofFamily(Ip, "ipv4", {
  identifier: "Ipv4",
  description: "an IPv4 address",
  jsonSchema: { format: "ipv4" },
  arbitrary: arbitraries.ipv4
})

export const Ipv6: Form<Types.Ipv6> = ofFamily(Ip, "ipv6", {
  identifier: "Ipv6",
  description: "an IPv6 address",
  jsonSchema: { format: "ipv6" },
  arbitrary: arbitraries.ipv6
})

export const IpSocket: Form<Types.IpSocket> = {
  identifier: "IpSocket",
  description: "an IP address and a port",
  jsonSchema: { pattern: `^(${v4Pattern}|${v6Pattern})$` },
  is: isIpSocket,
  parse: parseIpSocket,
  parseSetting: socketSetting(parseIpSocket, "[::]"),
  arbitrary: arbitraries.ipSocket
}

export const SocketV4: Form<Types.SocketV4> = ofFamily(
  IpSocket,
  "ipv4",
  {
    identifier: "SocketV4",
    description: "an IPv4 address and a port",
    jsonSchema: { pattern: `^${v4Pattern}$` },
    arbitrary: arbitraries.socketV4
  },
  "0.0.0.0"
)

export const SocketV6: Form<Types.SocketV6> = ofFamily(
  IpSocket,
  "ipv6",
  {
    identifier: "SocketV6",
    description: "an IPv6 address in brackets and a port",
    jsonSchema: { pattern: `^${v6Pattern}$` },
    arbitrary: arbitraries.socketV6
  },
  "[::]"
)

export const Unix: Form<Types.Unix> = {
  identifier: "Unix",
  description: "a Unix socket address: a path, or @ and an abstract name",
  jsonSchema: { maxLength: maxTextLength },
  is: isUnix,
  parse: parseUnix,
  parseSetting: socketSetting(parseUnix, "", { schemes: ["unix"], isLocal: false }),
  arbitrary: arbitraries.unix
}

export const Addr: Form<Types.Addr> = {
  identifier: "Addr",
  description: "a socket address",
  jsonSchema: { minLength: 1, maxLength: maxTextLength },
  is: isAddr,
  parse: parseAddr,
  parseSetting: socketSetting(parseAddr, "[::]"),
  arbitrary: arbitraries.addr
}

export const Prefix: Form<Types.Prefix> = {
  identifier: "Prefix",
  description: "an IP prefix, such as 10.0.0.0/8",
  jsonSchema: { pattern: "^[0-9A-Fa-f:.]+(/[0-9]{1,3})?$" },
  is: isPrefix,
  parse: parsePrefix,
  parseSetting: bareSetting(parsePrefix),
  arbitrary: arbitraries.prefix
}

export const Prefixes: Form<ReadonlyArray<Types.Prefix>> = {
  identifier: "Prefixes",
  description: "IP prefixes between commas or spaces",
  jsonSchema: { pattern: "^([0-9A-Fa-f:.,\\s]|/(?!/)|(#|;|//)[^\\r\\n]*(?![^\\r\\n]))*$" },
  is: (value) => Array.isArray(value) && value.every(isPrefix),
  parse: parsePrefixes,
  parseSetting: bareSetting(parsePrefixes),
  arbitrary: (fc) => fc.array(arbitraries.prefix(fc))
}
