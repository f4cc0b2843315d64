// Addresses that are not literal: a host name and a port, or an IPv6 zone given by its interface's name.
import { Addr } from "@sockstate/addr"
import { maxPort, readDecimal } from "@sockstate/addr/internal/ipText"
import { socketAddress } from "@sockstate/addr/internal/ipValues"
import { isPrintable } from "@sockstate/addr/internal/quote"
import * as Effect from "effect/Effect"
import type { IpFamily } from "../socket/types.js"
import { toAddress } from "./address.js"
import { wholeNumber } from "./arguments.js"
import type { Call } from "./Call.js"
import { attempt, type Fault, refuse } from "./Fault.js"
import { Handle } from "./Handle.js"
import { hostOf } from "./Host.js"
import { indexOf } from "./interfaces.js"
import { lookUp } from "./resolver.js"

// A pattern of Unicode's letters takes milliseconds to compile, so this admits all that is not ASCII, for the
// resolver to judge. The last label is no number, or getaddrinfo would read "127.1" or "0x7f000001" as an address.
const hostAndPort =
  /^(?!unix:)((?:[\w\xaa-\uffff-]{1,63}\.)*(?!(?:\d+|0x[\da-f]*)\.?:)[\w\xaa-\uffff-]{1,63}\.?):(\d*)$/i
const namedZone = /^(\[[^%]+%)(?!\d+\])([^\]]+)(\].*)$/
const longestName = 260

let lastLiteral: string | undefined

export const needsLookup = (address: unknown): address is string => {
  if (typeof address !== "string" || address === lastLiteral || address.length > longestName) return false
  if ((hostAndPort.test(address) && isPrintable(address)) || namedZone.test(address)) return true
  lastLiteral = address
  return false
}

/** One lookup, or one literal address. */
export interface Query {
  /** The family, when this is one of the lookups of a name. */
  readonly family: IpFamily | undefined
  readonly addresses: Effect.Effect<ReadonlyArray<Addr.IpSocket>, Fault>
}

const literal = (input: unknown): Addr.IpSocket => {
  const address = toAddress(input)
  if (!Addr.isIpSocket(address)) throw refuse("WrongFamily", "it is not an IP address")
  return address
}

/** The queries behind one address: for a name, one for each family, IPv6 first. */
export const queriesOf = (
  input: unknown,
  only: IpFamily | undefined
): Effect.Effect<ReadonlyArray<Query>, Fault> =>
  Effect.flatMap(Effect.context<never>(), (context) =>
    attempt((): ReadonlyArray<Query> => {
      const [, host, portText = ""] = (needsLookup(input) && hostAndPort.exec(input)) || []
      if (host === undefined) {
        const zoned = needsLookup(input)
          ? input.replace(
              namedZone,
              (_, before, name, after) => before + indexOf(hostOf(context), name) + after
            )
          : input
        const address = literal(zoned)
        if (only !== undefined && address.family !== only)
          throw refuse("WrongFamily", `it is not an ${only} address`)
        return [{ family: undefined, addresses: Effect.succeed([address]) }]
      }
      const port = readDecimal(portText, "port", maxPort)
      if (typeof port === "string") throw refuse("InvalidAddress", port)
      return (only === undefined ? (["ipv6", "ipv4"] as const) : [only]).map((family) => ({
        family,
        addresses: Effect.mapBoth(lookUp(host, family), {
          onFailure: (cause) =>
            refuse(cause.reason, `the name did not resolve`, {
              syscall: "getaddrinfo",
              cause,
              cure: cause.message
            }),
          onSuccess: (ips) => ips.map((ip) => socketAddress(ip, port))
        })
      }))
    })
  )

const maxInputs = 1024

/** The addresses that a caller gave, as one or as a list. */
export const inputsOf = (target: unknown): ReadonlyArray<unknown> => {
  if (!Array.isArray(target)) return [target]
  wholeNumber("the number of addresses", target.length, 1, maxInputs)
  return [...target]
}

export const notFound = (family: IpFamily | undefined): Fault =>
  refuse("HostNotFound", `the name has no ${family ?? "IP"} address`, { syscall: "getaddrinfo" })

/** Every address behind one input; at least one. */
export const resolveAll = (
  input: unknown,
  family: IpFamily | undefined
): Effect.Effect<ReadonlyArray<Addr.IpSocket>, Fault> =>
  queriesOf(input, family).pipe(
    Effect.flatMap((queries) =>
      Effect.forEach(queries, ({ addresses }) => addresses, { concurrency: queries.length })
    ),
    Effect.flatMap((lists) =>
      lists.flat().length === 0 ? Effect.fail(notFound(family)) : Effect.succeed(lists.flat())
    )
  )

export const resolveOne = (
  input: unknown,
  family: IpFamily | undefined
): Effect.Effect<Addr.IpSocket, Fault> =>
  Effect.flatMap(resolveAll(input, family), (all) =>
    all.length === 1
      ? Effect.succeed(all[0]!)
      : Effect.fail(
          refuse(
            "AmbiguousAddress",
            `the name has ${all.length} addresses (${all.slice(0, 4).join(", ")}), and this needs exactly one`,
            {
              cure: "Give one of them. Tcp.connect, Tcp.listenFirst and Udp.bindFirst try each in turn."
            }
          )
        )
  )

/** Turns the faults of a lookup into a call's error. */
export const lookupFor = <A, E>(
  call: Call<E>,
  socket: unknown,
  address: unknown,
  lookup: Effect.Effect<A, Fault>
): Effect.Effect<A, E> =>
  Effect.matchEffect(lookup, {
    onSuccess: Effect.succeed,
    onFailure: (fault) =>
      Effect.flatMap(Effect.context<never>(), (context) =>
        call.fail(fault, socket, { address }, typeof fault.why === "number" ? hostOf(context) : undefined)
      )
  })

export const ipFamilyOf = (socket: unknown): IpFamily | undefined =>
  Handle.is(socket) && (socket.family === "ipv4" || socket.family === "ipv6") ? socket.family : undefined

/** Gives `use` the address itself, or the one address of the socket's family that its name has. */
export const withResolved = <A, E>(
  call: Call<E>,
  socket: unknown,
  address: unknown,
  use: (address: unknown) => Effect.Effect<A, E>
): Effect.Effect<A, E> => {
  const family = needsLookup(address) ? ipFamilyOf(socket) : undefined
  if (family === undefined) return use(address)
  // The socket is checked first, so that a wrong one costs no lookup.
  return call
    .run(socket, () => {}, { address })
    .pipe(
      Effect.flatMap(() => lookupFor(call, socket, address, resolveOne(address, family))),
      Effect.flatMap(use)
    )
}
