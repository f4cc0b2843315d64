// The client's side of SOCKS 5 (RFC 1928), with a user and a password (RFC 1929).
import { Addr } from "@sockstate/addr"
import * as Effect from "effect/Effect"
import { Buffer } from "node:buffer"
import type { Reason } from "../model/errors.js"
import { type Fault, refuse } from "../model/Fault.js"
import type { ByteStream } from "../model/types.js"
import {
  checkCredentials,
  checkScheme,
  exchange,
  type ExchangeFailure,
  type Parser,
  Refusal
} from "./exchange.js"
import type { Credentials } from "./proxyUrl.js"
import type { Target } from "./target.js"

const version = 5
const loginVersion = 1
const connectCommand = 1
const methods = { none: 0, password: 2, noneAcceptable: 0xff } as const
const addressTypes = { ipv4: 1, name: 3, ipv6: 4 } as const

const replies: { readonly [code: number]: readonly [Reason, string] } = {
  1: ["Unknown", "a general failure"],
  2: ["PermissionDenied", "its rules do not allow the connection"],
  3: ["NetworkUnreachable", "the network is unreachable"],
  4: ["HostUnreachable", "the host is unreachable"],
  5: ["ConnectionRefused", "the target refused the connection"],
  6: ["Timeout", "the TTL expired"],
  7: ["Unsupported", "it does not support CONNECT"],
  8: ["Unsupported", "it does not support this type of address"]
}

const notSocks = (): Fault => refuse("Malformed", "the proxy's answer is not SOCKS 5", checkScheme)

/** The proxy's choice of a method of authentication. */
export const parseChoice =
  (hasCredentials: boolean): Parser =>
  ([first = version, method]) => {
    if (first !== version) throw notSocks()
    if (method === undefined) return undefined
    if (method === methods.none || (method === methods.password && hasCredentials)) return 2
    if (method !== methods.noneAcceptable && method !== methods.password)
      throw refuse("Malformed", `the proxy chose the authentication method ${method}, which was not offered`)
    throw hasCredentials
      ? refuse("Rejected", "the proxy accepts neither a password nor a client without one")
      : refuse("Rejected", "the proxy requires authentication", checkCredentials(false))
  }

/** The verdict on a password. Some proxies give it the version of SOCKS itself. */
export const parseVerdict: Parser = ([first = loginVersion, status]) => {
  if (first !== loginVersion && first !== version) throw notSocks()
  if (status === undefined) return undefined
  if (status === 0) return 2
  throw refuse("Rejected", `the proxy refused the credentials, with status ${status}`, checkCredentials(true))
}

/** The reply to CONNECT. It ends in the address and the port that the proxy bound, which are passed over. */
export const parseReply: Parser = (bytes) => {
  const [first = version, replyCode = 0, , type, nameLength = 0] = bytes
  if (first !== version) throw notSocks()
  if (replyCode !== 0) {
    const [reason, meaning] = replies[replyCode] ?? ["Unknown", "which SOCKS 5 does not define"]
    throw new Refusal([reason, `the proxy answered with reply code ${replyCode}, ${meaning}`], { replyCode })
  }
  if (type === undefined) return undefined
  const sizes = { [addressTypes.ipv4]: 4, [addressTypes.name]: 1 + nameLength, [addressTypes.ipv6]: 16 }
  if (!(type in sizes)) throw notSocks()
  const length = 4 + sizes[type as keyof typeof sizes] + 2
  return bytes.length < length ? undefined : length
}

const counted = (bytes: Uint8Array): Array<number> => [bytes.length, ...bytes]

const requestFor = ({ host, port }: Target): Uint8Array => {
  const address =
    typeof host === "string"
      ? [addressTypes.name, ...counted(Buffer.from(host))]
      : [addressTypes[host.family], ...Addr.ipToBytes(host)]
  return Uint8Array.of(version, connectCommand, 0, ...address, port >> 8, port & 0xff)
}

export const socksHandshake = (
  connection: ByteStream,
  target: Target,
  credentials: Credentials | undefined
): Effect.Effect<unknown, ExchangeFailure> =>
  Effect.gen(function* () {
    const offered = Uint8Array.of(methods.none, ...(credentials === undefined ? [] : [methods.password]))
    const greeting = Uint8Array.of(version, ...counted(offered))
    const [, method] = yield* exchange(connection, greeting, parseChoice(credentials !== undefined))
    if (method === methods.password) {
      const login = Uint8Array.of(
        loginVersion,
        ...counted(credentials!.user),
        ...counted(credentials!.password)
      )
      yield* exchange(connection, login, parseVerdict)
    }
    yield* exchange(connection, requestFor(target), parseReply)
  })
