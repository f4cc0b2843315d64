import type * as Effect from "effect/Effect"
import { maxPort, maxUint32 } from "../codecs/ipText.js"
import type { AddressError } from "../model/AddressError.js"
import { expectedBytes, isBytes } from "../model/bytes.js"
import { isIp } from "../model/guards.js"
import {
  Ipv4Value,
  Ipv6Value,
  octetsOf,
  segmentsOf,
  socketAddress,
  SocketV6Value
} from "../model/ipValues.js"
import { invalid, type Outcome, toEffect } from "../model/outcome.js"
import { describe, hex } from "../model/quote.js"
import type { Ip, IpSocket, OfFamily } from "../model/types.js"

/** The parts that only an IPv6 socket address has. Both default to 0. */
export interface MakeOptions {
  readonly scopeId?: number | undefined
  readonly flowInfo?: number | undefined
}

const rangeProblem = (what: string, value: number, max: number): string | undefined =>
  Number.isInteger(value) && value >= 0 && value <= max
    ? undefined
    : `the ${what} must be a whole number from 0 to ${max}, not ${describe(value)}`

const join = (ip: Ip, port: number, { flowInfo = 0, scopeId = 0 }: MakeOptions): Outcome<IpSocket> => {
  if (!isIp(ip)) return invalid(ip, "it is not an IP address value")
  const problem =
    rangeProblem("port", port, maxPort) ??
    rangeProblem("scope id", scopeId, maxUint32) ??
    rangeProblem("flow info", flowInfo, maxUint32)
  if (problem !== undefined) return invalid(ip.toString(), problem)
  if (ip.family === "ipv6") return new SocketV6Value(ip, port, scopeId, flowInfo)
  return scopeId === 0 && flowInfo === 0
    ? socketAddress(ip, port)
    : invalid(ip.toString(), "only IPv6 has a scope id or flow info")
}

/** Joins an IP address and a port. */
export const make = <I extends Ip>(
  ip: I,
  port: number,
  options?: MakeOptions
): Effect.Effect<OfFamily<I["family"]>, AddressError> =>
  toEffect(() => join(ip, port, options ?? {}) as Outcome<OfFamily<I["family"]>>)

/** An IP address from 4 or 16 bytes in network order. */
export const ipFromBytes = (bytes: Uint8Array): Effect.Effect<Ip, AddressError> =>
  toEffect<Ip>(() => {
    if (!isBytes(bytes)) return invalid(bytes, `it is not ${expectedBytes(bytes)}`)
    if (bytes.length === 4) return new Ipv4Value([...bytes])
    if (bytes.length === 16) return new Ipv6Value(segmentsOf(bytes))
    return invalid(hex(bytes), `an IP address has 4 or 16 bytes, not ${bytes.length}`)
  })

/** A new copy of an IP address's bytes, in network order. */
export const ipToBytes = (ip: Ip): Uint8Array => Uint8Array.from(octetsOf(ip))
