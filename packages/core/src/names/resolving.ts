// Addresses that are not literal: a host name and a port, or an IPv6 zone given by its interface's name.
import { Addr } from "@sockstate/addr"
import { maxPort, readDecimal, socketAddress } from "@sockstate/addr/siblings"
import * as Effect from "effect/Effect"
import { toAddress } from "../abi/address.js"
import { both } from "../effect/race.js"
import type { Contract } from "../engine/Contract.js"
import type { Descriptor } from "../engine/Descriptor.js"
import { Handle } from "../engine/Handle.js"
import { kernelOf } from "../engine/Kernel.js"
import { wholeNumber } from "../model/arguments.js"
import { catchFault, type Fault, refuse } from "../model/Fault.js"
import type { IpFamily } from "../model/types.js"
import { asciiNameOf, splitName } from "./hostNames.js"
import { indexOf } from "./interfaces.js"
import { lookupsOf } from "./resolver.js"

const namedZone = /^(\[[^%]+%)(?!\d+\])([^\]]+)(\].*)$/
const longestName = 260

let lastLiteral: string | undefined

export const needsLookup = (address: unknown): address is string => {
  if (typeof address !== "string" || address === lastLiteral || address.length > longestName) return false
  if (splitName(address) !== undefined || namedZone.test(address)) return true
  lastLiteral = address
  return false
}

/** One lookup, or one literal address. */
export interface Query {
  /** The answer, when it needs no lookup. */
  readonly literal?: Addr.IpSocket
  readonly addresses: Effect.Effect<ReadonlyArray<Addr.IpSocket>, Fault>
}

const literal = (input: unknown): Addr.IpSocket => {
  const address = toAddress(input)
  if (!Addr.isIpSocket(address)) throw refuse("WrongFamily", "it is not an IP address")
  return address
}

/** The queries behind one address. */
export const queriesOf = (
  input: unknown,
  only: IpFamily | undefined
): Effect.Effect<ReadonlyArray<Query>, Fault> =>
  Effect.flatMap(Effect.context<never>(), (context) =>
    catchFault((): ReadonlyArray<Query> => {
      const [host, portText = ""] = (needsLookup(input) && splitName(input)) || []
      if (host === undefined) {
        const zoned = needsLookup(input)
          ? input.replace(
              namedZone,
              (_, before, name, after) => before + indexOf(kernelOf(context), name) + after
            )
          : input
        const address = literal(zoned)
        if (only !== undefined && address.family !== only)
          throw refuse("WrongFamily", `it is not an ${only} address`)
        return [{ literal: address, addresses: Effect.succeed([address]) }]
      }
      const port = readDecimal(portText, "port", maxPort)
      if (typeof port === "string") throw refuse("InvalidAddress", port)
      return lookupsOf(context, host, asciiNameOf(host), only).map((ips) => ({
        addresses: Effect.mapBoth(ips, {
          onFailure: (cause) =>
            refuse(cause.reason, `the name did not resolve`, {
              syscall: "getaddrinfo",
              cause,
              cure: cause.message
            }),
          onSuccess: (found) => found.map((ip) => socketAddress(ip, port))
        })
      }))
    })
  )

export const maxInputs = 1024

/** The addresses that a caller gave, as one or as a list. */
export const inputsOf = (target: unknown): ReadonlyArray<unknown> => {
  if (!Array.isArray(target)) return [target]
  wholeNumber("the number of addresses", target.length, 1, maxInputs)
  return [...target]
}

export const notFound = (family: IpFamily | undefined): Fault =>
  refuse("HostNotFound", `the name has no ${family ?? "IP"} address`, { syscall: "getaddrinfo" })

/** Every address behind one input; at least one. A lookup that fails counts only if no other gives any. */
export const resolveAll = (
  input: unknown,
  family: IpFamily | undefined
): Effect.Effect<ReadonlyArray<Addr.IpSocket>, Fault> =>
  Effect.flatMap(queriesOf(input, family), (queries) => {
    let failure: Fault | undefined
    const orNone = ({ addresses }: Query): Effect.Effect<ReadonlyArray<Addr.IpSocket>> =>
      Effect.match(addresses, {
        onSuccess: (found) => found,
        onFailure: (fault) => {
          failure ??= fault
          return []
        }
      })
    return Effect.flatMap(
      queries.length === 1 ? orNone(queries[0]!) : both(orNone(queries[0]!), orNone(queries[1]!)),
      (found) => (found.length === 0 ? Effect.fail(failure ?? notFound(family)) : Effect.succeed(found))
    )
  })

export const soleOf = (all: ReadonlyArray<Addr.IpSocket>): Effect.Effect<Addr.IpSocket, Fault> =>
  all.length === 1
    ? Effect.succeed(all[0]!)
    : Effect.fail(
        refuse(
          "AmbiguousAddress",
          `the name has ${all.length} addresses (${all.slice(0, 4).join(", ")}), and this needs exactly one`,
          {
            cure: "Give one of them. Tcp.listenAll takes all; Tcp.connect, Tcp.listenFirst and Udp.bindFirst try each in turn."
          }
        )
      )

/** The addresses that a socket could use. One that reaches both families prefers IPv6. */
export const resolveFor = (
  input: unknown,
  family: IpFamily | "both"
): Effect.Effect<ReadonlyArray<Addr.IpSocket>, Fault> =>
  family !== "both"
    ? resolveAll(input, family)
    : Effect.map(resolveAll(input, undefined), (all) => [
        ...all.filter((address) => address.family === "ipv6"),
        ...all.filter((address) => address.family === "ipv4")
      ])

/** Turns the faults of a lookup into a call's error. */
export const lookupFor = <A, E>(
  contract: Contract<E>,
  socket: unknown,
  address: unknown,
  lookup: Effect.Effect<A, Fault>
): Effect.Effect<A, E> =>
  Effect.matchEffect(lookup, {
    onSuccess: Effect.succeed,
    onFailure: (fault) =>
      Effect.flatMap(Effect.context<never>(), (context) =>
        contract.fail(
          fault,
          socket,
          { address },
          typeof fault.why === "number" ? kernelOf(context) : undefined
        )
      )
  })

/** Runs a check of the arguments of a call that has no socket yet, and turns its fault into the call's error. */
export const checkFor = <A, E>(contract: Contract<E>, address: unknown, step: () => A): Effect.Effect<A, E> =>
  lookupFor(contract, undefined, address, catchFault(step))

export const ipFamilyOf = (socket: unknown): IpFamily | undefined =>
  Handle.is(socket) && (socket.family === "ipv4" || socket.family === "ipv6") ? socket.family : undefined

/**
 * Gives `use` the address itself, or the one address of the socket's family that its name has. For a remote
 * address, `reachOf` may allow both families: a name's IPv4 address then serves when it has no other.
 */
export const withResolved = <A, E>(
  contract: Contract<E>,
  socket: unknown,
  address: unknown,
  reachOf: ((descriptor: Descriptor) => IpFamily | "both") | undefined,
  use: (address: unknown) => Effect.Effect<A, E>
): Effect.Effect<A, E> => {
  const family = needsLookup(address) ? ipFamilyOf(socket) : undefined
  if (family === undefined) return use(address)
  const lookUp = (reach: IpFamily | "both"): Effect.Effect<Addr.IpSocket, Fault> =>
    Effect.flatMap(resolveFor(address, reach), (all) =>
      soleOf(all.filter((each) => each.family === all[0]!.family))
    )
  // The socket is checked first, so that a wrong one costs no lookup.
  return contract
    .run(socket, (descriptor) => reachOf?.(descriptor) ?? family, { address })
    .pipe(
      Effect.flatMap((reach) => lookupFor(contract, socket, address, lookUp(reach))),
      Effect.flatMap(use)
    )
}
