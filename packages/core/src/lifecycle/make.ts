import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { domainNumber, kindOf, protocolNumber } from "../abi/families.js"
import { kinds } from "../model/allowed.js"
import { oneOf } from "../model/arguments.js"
import type { CreateError } from "../model/errors.js"
import { phantom } from "../model/phantom.js"
import type { Domain, Family, Kind, Protocol, Socket, Unbound } from "../model/types.js"
import { open } from "./open.js"

/** The arguments of socket(2), each by name or by number. */
export interface MakeOptions<D extends Domain = Domain, T extends Kind | number = Kind | number> {
  readonly domain: D
  /** One of the four kinds, or its number: 1, 2, 3 or 5. No other type fits the states, and no flags may be added. */
  readonly type: T
  /** Default 0: the usual one for the domain and type. */
  readonly protocol?: Protocol | undefined
}

type Named<Value, Names, Otherwise, Anything> = number extends Value
  ? Anything
  : Value extends keyof Names
    ? Names[Value]
    : Value extends Anything
      ? Value
      : Otherwise

type FamilyOf<D> = Named<D, { 1: "unix"; 2: "ipv4"; 10: "ipv6" }, "other", Family> & Family
type KindOf<T> = Named<T, { 1: "stream"; 2: "datagram"; 3: "raw"; 5: "seqpacket" }, Kind, Kind> & Kind

/**
 * A new socket of any domain, type and protocol, from socket(2), owned by the current scope. A domain that has
 * no address type of its own gives the family `"other"`, whose addresses are `Addr.raw` values.
 *
 * @category constructors
 */
export const make = <const D extends Domain, const T extends Kind | number>(
  options: MakeOptions<D, T>
): Effect.Effect<Socket<Unbound, KindOf<T>, FamilyOf<D>>, CreateError, Scope.Scope> =>
  open(
    (constants) => {
      const type = options?.type
      return {
        kind: oneOf(
          "the type",
          (typeof type === "number" ? kindOf(constants, type) : undefined) ?? type,
          kinds
        ),
        domain: domainNumber(constants, options.domain),
        protocol: protocolNumber(constants, options.protocol ?? 0)
      }
    },
    (socket) => Effect.succeed(phantom(socket))
  )
